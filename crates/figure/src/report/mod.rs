//! What the report says, and in what order.

mod answer;
mod cards;
mod comparisons;
mod files;
mod floods;
mod method_tables;
mod probe;
mod regression;
mod station_tables;
mod tables;

use files::Files;
pub(crate) use probe::Rasters;
use skewmap_folder::{MOST_STATIONS, StoredCriterion, StoredFit, StoredMap, StoredStatistics};
use skewmap_report::{Block, Page, Section, StationCard, Viewer, figures};
use skewmap_text::short;

use crate::decoration::Decoration;
use crate::drawing::Picture;
use crate::error::Result;
use crate::{Subject, pictures};

/// The first of the report's files.
pub const REPORT: &str = "report.html";

/// How a map was made, as a publication would say it.
#[derive(Debug, Default)]
pub struct Methods {
    /// In order.
    pub paragraphs: Vec<String>,
    /// The works that they cite.
    pub references: Vec<String>,
}

/// All that a report is made from.
#[derive(Clone, Copy)]
pub(crate) struct Report<'a> {
    pub(crate) subject: Subject<'a>,
    pub(crate) map: &'a StoredMap,
    /// None if the stations have no places.
    pub(crate) decoration: Option<&'a Decoration>,
    pub(crate) warnings: &'a [String],
    pub(crate) methods: &'a Methods,
    pub(crate) rasters: &'a Rasters,
}

impl Report<'_> {
    /// The names and contents of the page and its figures.
    pub(crate) fn compose(
        self,
        picture: Option<&Picture>,
        flood_map: Option<&Picture>,
    ) -> Result<Vec<(String, String)>> {
        let mut files = Files::default();
        let cards = cards::of(self);
        let works = &self.methods.references;
        let references = (!works.is_empty()).then(|| Block::References(works.clone()));
        let sections = vec![
            Section("Result", answer::blocks(self)),
            Section("Map", self.maps(picture, &mut files)?),
            Section("Methods", self.methods.paragraphs.iter().cloned().map(Block::Text).collect()),
            Section("Methods compared", self.ranking(&mut files)),
            Section("Errors", self.errors(&mut files)?),
            Section(
                "Floods at ungauged sites",
                floods::blocks(self, flood_map.map(|own| &own.drawn.svg), &mut files),
            ),
            Section("Regression diagnostics", regression::blocks(self)),
            Section("Variogram", self.variograms(&mut files)),
            Section("Regions", self.regions(&mut files)),
            Section("Covariates", comparisons::against_covariates(self, &mut files)),
            Section("Shared storms", self.shared_storms(&mut files)),
            Section("A station's record", longest_record(&cards, &mut files)),
            Section("Stations", station_tables::used(self)?),
            Section("Left out", station_tables::left_out(self)),
            Section("References", Vec::from_iter(references)),
            Section("Settings and inputs", self.provenance()),
        ];
        let page = Page { title: self.subject.title(), sections, cards };
        files.0.push((REPORT.into(), page.to_html()));
        Ok(files.0)
    }

    fn maps(self, picture: Option<&Picture>, files: &mut Files) -> Result<Vec<Block>> {
        let mut blocks = Vec::new();
        let Some((surface, decoration)) = self.subject.data.surface.as_ref().zip(self.decoration)
        else {
            return Ok(blocks);
        };
        if let Some(picture) = picture {
            let mut caption =
                format!("{}, with the stations that it rests on.", self.subject.quantity());
            if self.subject.data.pattern.is_some() {
                caption += " The kriged pattern is shown for comparison only: no site takes its value from it.";
            }
            let (svg, caption) = files.figure("map", picture.drawn.svg.clone(), &caption);
            blocks.push(match probe::of(self)? {
                Some(probe) => Block::Viewer(Box::new(Viewer {
                    picture: picture.content.clone(),
                    drawn: picture.drawn.clone(),
                    probe,
                    caption,
                })),
                None => Block::Map(svg, caption),
            });
        }
        match &surface.error {
            Some(error) if self.subject.has_error_map() => blocks.push(files.map(
                "error-map",
                &pictures::of_error(self.subject, decoration, surface, error)?,
                "The mean square error that the map states for a new site.",
            )),
            Some(_) => blocks
                .push(Block::Text("This method has one error for each region; see Result.".into())),
            // Without its rasters, such a folder does not say whether it had one.
            None if surface.probe.is_none() => {}
            None => blocks.push(Block::Text(
                "This method has one error for all places, so there is no map of it.".into(),
            )),
        }
        Ok(blocks)
    }

    fn ranking(self, files: &mut Files) -> Vec<Block> {
        let Some(study) = &self.map.study else { return Vec::new() };
        let mut methods = Vec::new();
        for candidate in &study.candidates {
            let [difference, standard_error] = [candidate.difference, candidate.standard_error]
                .map(|value| value.unwrap_or(f64::NAN));
            methods.push((self.subject.title_of(&candidate.name), difference, standard_error));
        }
        let error = match study.criterion {
            StoredCriterion::Mpress => "MPRESS",
            StoredCriterion::MseCorrected => "Corrected error",
        };
        let chart = figures::ranking(&methods, study.adopted_place().unwrap_or(0), error);
        let caption = "Bars reach one standard error of the difference either way, allowing for correlated neighbours. The adopted method is the large red dot.";
        let mut blocks = vec![Block::Figures(vec![files.figure("ranking", chart, caption)])];
        blocks.extend(method_tables::ranking(self.subject, study));
        blocks.extend(method_tables::tuning(self.subject, study));
        blocks.extend(self.subject.data.findings.words.remarks.iter().cloned().map(Block::Text));
        blocks
    }

    fn errors(self, files: &mut Files) -> Result<Vec<Block>> {
        let findings = &self.subject.data.findings;
        let mut blocks = method_tables::errors_by_region(self);
        blocks.extend(comparisons::by_region(self, files));
        blocks.extend(comparisons::observed_against_predicted(&findings.sample, files));
        if let Some((decoration, mpress)) = self.decoration.zip(self.map.mpress)
            && self.map.stations_seen() <= MOST_STATIONS
            && !findings.stations.is_empty()
        {
            let caption = "Each station's residual. Patches of one colour are pattern that the map misses, or errors that the stations share.";
            let picture = pictures::of_residuals(self.subject, decoration, mpress)?;
            blocks.push(files.map("residuals", &picture, caption));
        }
        Ok(blocks)
    }

    fn variograms(self, files: &mut Files) -> Vec<Block> {
        let findings = &self.subject.data.findings;
        let mut blocks = Vec::new();
        let models: Vec<String> =
            self.map.fits.iter().filter_map(StoredFit::variogram_text).collect();
        if !models.is_empty() {
            blocks.push(Block::Text("To steer the surface, change any part of this model and give it to map --method kriging --variogram. What you leave out is estimated.".into()));
            blocks.push(Block::Listing(models.join("\n")));
        }
        let mut charts = Vec::new();
        if findings.variogram.len() > 1 {
            let caption = "The variogram: half the mean squared difference between stations, by their distance, and what kriging's model expects of the same pairs.";
            charts.push(files.figure(
                "variogram",
                figures::variogram(&findings.variogram, self.subject.style.scale_unit),
                caption,
            ));
        }
        if findings.variograms_by_direction.iter().any(|(_, bins)| bins.len() > 1) {
            let caption = "The same for the pairs within 22.5° of each direction, clockwise from north. Dots are the stations, and lines the model. A stretched field rises most slowly along its long axis.";
            let chart = figures::variograms_by_direction(
                &findings.variograms_by_direction,
                self.subject.style.scale_unit,
            );
            charts.push(files.figure("variogram-directions", chart, caption));
        }
        blocks.extend((!charts.is_empty()).then_some(Block::Figures(charts)));
        blocks
    }

    fn regions(self, files: &mut Files) -> Vec<Block> {
        let each = self.map.regions.iter().take(60).map(|region| &region.statistics);
        let mut groups = Vec::new();
        for region in each.chain(&self.map.all_stations) {
            let StoredStatistics { min, lower_quartile, median, upper_quartile, max, .. } = *region;
            let marks = [min, lower_quartile, median, upper_quartile, max];
            groups.push((region.name.as_str(), marks.map(|mark| mark.unwrap_or(f64::NAN))));
        }
        let chart = figures::box_plots(&groups, &self.subject.station_quantity());
        let figure = files.figure("box-plots", chart, "The range, the quartiles and the median.");
        [vec![Block::Figures(vec![figure])], station_tables::regions(self.map)].concat()
    }

    fn shared_storms(self, files: &mut Files) -> Vec<Block> {
        let Some(storms) = &self.subject.data.findings.storms else { return Vec::new() };
        let caption = format!(
            "{} of the {} pairs of gauges with {} or more years in common. The curve is tanh({} + exp({} - {} D)), with D in miles.",
            storms.sample.len(),
            storms.pairs,
            storms.common_years,
            short(storms.model.a),
            short(storms.model.b),
            short(-storms.model.c)
        );
        let why = "Neighbouring gauges see the same floods, so their skews err together, and MPRESS rewards a map for copying that noise.";
        let chart =
            figures::correlation(&storms.sample, &storms.curve, self.subject.style.scale_unit);
        vec![
            Block::Text(why.into()),
            Block::Figures(vec![files.figure("correlation", chart, &caption)]),
        ]
    }

    fn provenance(self) -> Vec<Block> {
        let data = self.subject.data;
        let made = Block::Text(format!("Made by skewmap {}.", self.subject.version));
        let settings = Block::Listing(data.settings.clone());
        if data.findings.is_recovered {
            let limit = "This report is drawn from the folder's summary, rasters and layers, which hold no peaks, covariates or checksums of the inputs. Make the map again for those.";
            return vec![made, Block::Text(limit.into()), settings];
        }
        if !data.findings.has_checksums {
            return vec![made, settings];
        }
        let mut checksums = "SHA-256".to_owned();
        let overlays = data.overlays.iter().map(|overlay| &overlay.file);
        for file in data
            .findings
            .data_files
            .iter()
            .chain(&data.findings.other_files)
            .chain(overlays)
            .chain(data.edited_lines.iter().map(|edited| &edited.file))
        {
            let checksum = file.checksum.as_deref().unwrap_or("not a regular file");
            checksums += &format!("\n{checksum}  {}", file.name);
        }
        vec![made, settings, Block::Listing(checksums)]
    }
}

fn longest_record(cards: &[StationCard], files: &mut Files) -> Vec<Block> {
    let records =
        cards.iter().enumerate().filter_map(|(number, card)| Some((number, card.record.as_ref()?)));
    let Some((number, record)) = records.max_by_key(|(_, record)| record.peaks.len()) else {
        return Vec::new();
    };
    files.figure("frequency-curve", figures::frequency_curve(record), "");
    files.figure("running-skew", figures::running_skew(record), "");
    vec![Block::Records(number)]
}
