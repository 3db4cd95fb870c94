//! Opens local files, and only with drivers that cannot be sent elsewhere.

use std::io::Read;
use std::path::{Path, PathBuf};

use gdal::{Dataset, DatasetOptions, GdalOpenFlags};

use crate::{Error, optional_drivers, runtime};

const RASTER_DRIVERS: [&str; 24] = [
    "GTiff",
    "AAIGrid",
    "GRASSASCIIGrid",
    "AIG",
    "HFA",
    "EHdr",
    "ENVI",
    "GSAG",
    "GSBG",
    "GS7BG",
    "SAGA",
    "RST",
    "XYZ",
    "netCDF",
    "GMT",
    "GPKG",
    "PNG",
    "JP2OpenJPEG",
    "SRTMHGT",
    "USGSDEM",
    "DTED",
    "GRIB",
    "ZMap",
    "VRT",
];
const VECTOR_DRIVERS: [&str; 9] = [
    "GPKG",
    "ESRI Shapefile",
    "GeoJSON",
    "GeoJSONSeq",
    "ESRIJSON",
    "FlatGeobuf",
    "OpenFileGDB",
    "MapInfo File",
    "GPX",
];

/// An absolute path cannot be taken for a URL, a connection string or one of GDAL's `/vsi` handlers.
pub(crate) fn local(path: &Path) -> Result<PathBuf, Error> {
    let exists = path.try_exists().is_ok_and(|exists| exists);
    let absolute = std::path::absolute(path).ok().filter(|_| exists);
    absolute.ok_or_else(|| Error::in_file(path, "no such file; give the path of a local file"))
}

fn open(path: &Path, open_flags: GdalOpenFlags, drivers: &[&str]) -> Result<Dataset, String> {
    runtime::start();
    // A GeoTIFF opened after this unpacks its tiles on all threads.
    let threads = rayon::current_num_threads().to_string();
    let _ = gdal::config::set_thread_local_config_option("GDAL_NUM_THREADS", &threads);
    let opened = Dataset::open_ex(
        path,
        DatasetOptions { open_flags, allowed_drivers: Some(drivers), ..Default::default() },
    );
    opened.map_err(|error| match error {
        gdal::errors::GdalError::NullPointer { msg, .. } => msg.trim().to_owned(),
        other => other.to_string(),
    })
}

/// None if the file is of no kind that holds layers. Messages call it `path`.
pub(crate) fn vector(path: &Path, local: &Path) -> Result<Option<Dataset>, Error> {
    // Unless it is asked to be verbose, GDAL reports a failure only for a file that a driver knows.
    let mut dataset = None;
    let reported = runtime::watched(|| {
        dataset = open(local, GdalOpenFlags::GDAL_OF_VECTOR, &VECTOR_DRIVERS).ok();
        Ok(())
    });
    match (dataset, reported) {
        (None, Err(cause)) => {
            Err(Error::in_file(path, format!("the layer cannot be read ({cause}); save it again")))
        }
        (dataset, _) => Ok(dataset),
    }
}

pub(crate) fn raster(path: &Path) -> Result<Dataset, Error> {
    open_vetted(path, 0)
}

/// GDAL opens a VRT's sources, and a raster's mask and overview files, with any driver at all.
/// So each must first pass as a local raster itself.
fn open_vetted(path: &Path, depth: usize) -> Result<Dataset, Error> {
    let local = local(path)?;
    if depth > 8 {
        return Err(Error::in_file(
            path,
            "the virtual rasters refer to each other in a circle; convert one to GeoTIFF",
        ));
    }
    let sidecars = ["msk", "ovr", "MSK", "OVR"]
        .map(|ending| PathBuf::from(format!("{}.{ending}", local.display())));
    for part in virtual_sources(path, &local)?
        .into_iter()
        .chain(sidecars.into_iter().filter(|file| file.exists()))
    {
        open_vetted(&part, depth + 1)
            .map_err(|cause| Error::in_file(path, format!("it refers to {cause}")))?;
    }
    let flags = GdalOpenFlags::GDAL_OF_RASTER | GdalOpenFlags::GDAL_OF_VERBOSE_ERROR;
    let opened = open(&local, flags, &RASTER_DRIVERS);
    opened.map_err(|cause| {
        let problem = match optional_drivers::lacking_for(&start_of(&local)) {
            Some(format) => format!(
                "the GDAL of this skewmap has no driver for {format}; convert it to GeoTIFF, in QGIS with Raster > Conversion > Translate"
            ),
            None => format!("not a raster that can be read ({cause}); convert it to GeoTIFF"),
        };
        Error::in_file(path, problem)
    })
}

/// Empty if it cannot be read.
fn start_of(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    let _ = std::fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start));
    start
}

/// The files that a VRT draws on; none for any other file.
fn virtual_sources(path: &Path, local: &Path) -> Result<Vec<PathBuf>, Error> {
    let refuse = |why: &str| {
        Error::in_file(path, format!("{why}; convert it to GeoTIFF with gdal_translate"))
    };
    if !String::from_utf8_lossy(&start_of(local)).contains("<VRTDataset")
        && !local.to_string_lossy().contains("<VRTDataset")
    {
        return Ok(Vec::new());
    }
    let text = std::fs::read_to_string(local).map_err(|_| refuse("the VRT is not UTF-8 text"))?;
    let document =
        roxmltree::Document::parse(&text).map_err(|_| refuse("the VRT is not well-formed XML"))?;
    // GDAL matches names without regard to case, and takes an attribute for an element.
    let named = |name: &str, wanted: &str| name.eq_ignore_ascii_case(wanted);
    let mut sources = Vec::new();
    for node in document.descendants().filter(roxmltree::Node::is_element) {
        let name = node.tag_name().name();
        let special = |name: &str| named(name, "subClass") || named(name, "OpenOptions");
        if special(name)
            || node.attributes().any(|a| {
                special(a.name()) && !named(a.value(), "VRTSourcedRasterBand")
                    || named(a.name(), "SourceFilename")
            })
        {
            return Err(refuse("only a VRT that is a plain mosaic of local rasters is read"));
        }
        if named(name, "SourceFilename") {
            let source = node.text().filter(|_| node.children().count() == 1).unwrap_or_default();
            if source.is_empty()
                || source.starts_with("/vsi")
                || source.get(2..).is_some_and(|rest| rest.contains([':', '<']))
            {
                return Err(refuse(&format!(
                    "the VRT's source {source:?} is not a local file, and skewmap makes no network requests"
                )));
            }
            let relative = node
                .attributes()
                .any(|a| named(a.name(), "relativeToVRT") && a.value().trim() == "1");
            sources.push(
                local
                    .parent()
                    .filter(|_| relative)
                    .map_or_else(|| source.into(), |folder| folder.join(source)),
            );
        }
    }
    Ok(sources)
}
