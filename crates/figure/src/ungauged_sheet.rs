//! What the page of floods shows of the region's estimate at a site.

use geo::{Coord, Simplify};
use skewmap_geometry::wrapped_longitude;
use skewmap_hydro::{KM2_PER_MI2, normal};
use skewmap_report::{BasinPlot, Cell, FloodPlot, SiteDetails, Table, flow_text};
use skewmap_surface::Space;
use skewmap_text::{percent, short};
use skewmap_ungauged::{DESIGN_PERIOD, FloodEstimate, FloodGauge, FloodSite, percent_error};

use crate::ShownSite;
use crate::flood_page::flow_cell;
use crate::flood_record::table;
use crate::flood_sheet::chance_cells;

/// What a study's model of floods says of a site.
pub struct ShownRegion<'a> {
    /// Where that comes from, in sentences.
    pub source: &'a str,
    /// The basin that it was asked about.
    pub site: &'a FloodSite,
    /// The floods that the site has without a record, each after its return period.
    pub curve: Vec<(f64, FloodEstimate)>,
    /// Those that count most, with their weights.
    pub gauges: Vec<(&'a FloodGauge, f64)>,
}

pub(crate) fn plot(site: &ShownSite, region: &ShownRegion) -> FloodPlot {
    let points =
        region.curve.iter().map(|(years, flood)| (-normal::quantile(years.recip()), flood));
    FloodPlot {
        curve: (
            "Estimated curve".into(),
            points.clone().map(|(z, flood)| (z, flood.flow)).collect(),
        ),
        station_curve: Vec::new(),
        limits_name: format!("{} prediction limits", percent(site.confidence.unwrap_or_default())),
        limits: points.map(|(z, flood)| (z, (flood.lower, flood.upper))).collect(),
        floods: Vec::new(),
        thresholds: Vec::new(),
        low_threshold: None,
        unit: site.unit.clone(),
    }
}

/// Its basin, and the gauges that count.
pub(crate) fn details(site: &ShownSite, region: &ShownRegion, is_open: bool) -> SiteDetails {
    let origin = region.site.place();
    let [east, north] = Space::Sphere.km_per_units(origin);
    let in_km = |at: Coord| (east * wrapped_longitude(at.x - origin.x), north * (at.y - origin.y));
    let mut rings = Vec::new();
    if let Some(basin) = &site.gauge.basin {
        // An outline from terrain has a corner at every cell.
        for polygon in basin.polygons().simplify(basin.span().height() / 500.0) {
            rings.push(polygon.exterior().coords().copied().map(in_km).collect());
        }
    }
    let gauges =
        region.gauges.iter().map(|(gauge, _)| (in_km(gauge.site.place()), gauge.id.clone()));
    let plot = BasinPlot { rings, area_km2: region.site.area_km2, gauges: gauges.collect() };
    SiteDetails {
        title: "The basin, and the gauges that count",
        is_open,
        figure: plot.to_svg(),
        facts: facts(region),
        tables: vec![gauge_table(region)],
    }
}

fn facts(region: &ShownRegion) -> Table {
    let site = region.site;
    let place = |at: Coord| format!("{:.5}, {:.5}", at.x, at.y);
    let [km2, mi2] = [site.area_km2, site.area_km2 / KM2_PER_MI2].map(flow_text);
    let mut facts = vec![("Drainage area", format!("{km2} km², {mi2} mi²"))];
    facts.extend(site.outlet.map(|at| ("Longitude and latitude", place(at))));
    facts.extend(site.centroid.map(|at| ("The basin's centroid", place(at))));
    facts.push(("Regional skew", short(site.skew.skew)));
    for (_, flood) in region.curve.iter().filter(|(years, _)| *years == DESIGN_PERIOD) {
        let error = percent_error(flood.variance.sqrt());
        facts.push(("Standard error of the 100-year flood", format!("{error:.0}%")));
    }
    let row = |(name, value): (&str, String)| vec![Cell::Text(name.into()), Cell::Text(value)];
    table("The site", &["Quantity", "Value"], facts.into_iter().map(row).collect())
}

pub(crate) fn gauge_table(region: &ShownRegion) -> Table {
    let row = |&(gauge, weight): &(&FloodGauge, f64)| {
        vec![
            Cell::Text(gauge.id.clone()),
            Cell::Text(gauge.name.clone().unwrap_or_default()),
            Cell::Fixed(Space::Sphere.distance_km(region.site.place(), gauge.site.place()), 1),
            Cell::Flow(gauge.site.area_km2),
            Cell::Count(gauge.years),
            Cell::Fixed(weight, 3),
        ]
    };
    table(
        "The gauges that count most in the region's estimate. With those of all its other gauges, the weights sum to one.",
        &["Gauge", "Name", "Distance, km", "Area, km²", "Years", "Weight"],
        region.gauges.iter().map(row).collect(),
    )
}

/// For a gauge: its own floods, the region's without it, and the two weighted.
pub(crate) fn weighted_table(site: &ShownSite, region: &ShownRegion, periods: &[f64]) -> Table {
    let mut rows = Vec::new();
    for (flood, &years) in site.floods.iter().zip(periods) {
        let mut row = chance_cells(years);
        row.push(flow_cell(flood.flow.or(flood.by_station_skew)));
        row.push(flow_cell(flood.ungauged.map(|own| own.flow)));
        let weighted = flood.weighted.map(|own| [own.flow, own.lower, own.upper]);
        row.extend(weighted.unwrap_or([f64::NAN; 3]).map(Cell::Flow));
        rows.push(row);
    }
    table(
        format!(
            "The gauge's floods weighted with the region's, which are made without it (Bulletin 17C, appendix 9). {}",
            region.source
        ),
        &["Years", "Annual chance, %", "Gauge", "Region", "Weighted", "Lower", "Upper"],
        rows,
    )
}
