//! A site's sheet on the page of floods: its curve beside its floods, and what was fitted.

use skewmap_hydro::{AtSite, Mixing, RecordSummary};
use skewmap_report::{Cell, CurvesPlot, SiteFloods, Table, flow_text};
use skewmap_study::{Mixture, RegionalFrom};
use skewmap_text::{counted, percent, short};

use crate::flood_page::{flow_cell, names};
use crate::flood_plot::{named_curve, plot};
use crate::subject::known;
use crate::{FloodPage, ShownSite, flood_record, ungauged_sheet};

/// Those of one gauge, whose rows have these `numbers`. Several curves first have a sheet together.
pub(crate) fn sheets_of(page: &FloodPage, numbers: &[usize], is_open: bool) -> Vec<SiteFloods> {
    let mut sheets = Vec::from_iter(together(page, numbers));
    for &number in numbers {
        let site = &page.sites[number];
        sheets.extend(match site.record {
            Some(_) => of_one_curve(number, site, page.return_periods, is_open),
            None => of_ungauged(number, site, page.return_periods, is_open),
        });
    }
    sheets
}

fn of_one_curve(
    number: usize,
    site: &ShownSite,
    return_periods: &[f64],
    is_open: bool,
) -> Option<SiteFloods> {
    let record = site.record?;
    let method = site.gauge.analysis().peaks.as_ref()?.method;
    let plot = plot(site.gauge, site.estimate, site.confidence.unwrap_or_default())?;
    let mut details = flood_record::details(site, record, return_periods, is_open);
    if let Some((details, region)) = details.as_mut().zip(site.region.as_ref()) {
        let weighted = ungauged_sheet::weighted_table(site, region, return_periods);
        details.tables.splice(..0, [weighted, ungauged_sheet::gauge_table(region)]);
    }
    Some(SiteFloods {
        number,
        title: title(site),
        description: description(site, record, method),
        warnings: warnings(site),
        figure: plot.to_svg(),
        table: flood_table(site, return_periods),
        details,
    })
}

fn of_ungauged(
    number: usize,
    site: &ShownSite,
    return_periods: &[f64],
    is_open: bool,
) -> Option<SiteFloods> {
    let region = site.region.as_ref().filter(|_| !site.floods.is_empty())?;
    Some(SiteFloods {
        number,
        title: title(site),
        description: region.source.to_owned(),
        warnings: warnings(site),
        figure: ungauged_sheet::plot(site, region).to_svg(),
        table: flood_table(site, return_periods),
        details: Some(ungauged_sheet::details(site, region, is_open)),
    })
}

fn title(site: &ShownSite) -> String {
    format!("{} {}", site.gauge.station.id, site.name()).trim_end().to_owned()
}

fn warnings(site: &ShownSite) -> Vec<String> {
    let flags = site.flags.iter().map(|flag| flag.text.to_owned());
    flags.chain(site.reasons.iter().cloned()).collect()
}

/// The first cells of a row of floods.
pub(crate) fn chance_cells(return_period: f64) -> Vec<Cell> {
    vec![Cell::Count(return_period), Cell::Exact((1e6 / return_period).round() / 1e4)]
}

fn flood_table(site: &ShownSite, return_periods: &[f64]) -> Table {
    let mut header = names(&["Years", "Annual chance, %", "Flood", "Lower", "Upper"]);
    if let Some(unit) = &site.unit {
        header[2] = format!("Flood, {unit}");
    }
    let mut rows = Vec::new();
    for (flood, &years) in site.floods.iter().zip(return_periods) {
        let mut row = chance_cells(years);
        row.extend([flood.flow.or(flood.by_station_skew), flood.lower, flood.upper].map(flow_cell));
        rows.push(row);
    }
    let limits =
        site.confidence.map_or(String::new(), |level| format!(", with {} limits", percent(level)));
    Table { caption: format!("Floods by return period{limits}"), header, rows, marked: None }
}

fn description(site: &ShownSite, record: RecordSummary, method: AtSite) -> String {
    let ShownSite { gauge, estimate, .. } = site;
    let method = match method {
        AtSite::B17c => "Bulletin 17C",
        AtSite::B17b => "Bulletin 17B",
        AtSite::Moments => "Plain moments",
    };
    let mut peaks = counted(record.gauged_peaks, "gauged peak");
    for (count, thing) in [
        (record.added_years, "added year"),
        (record.historic_peaks, "historic peak"),
        (record.interval_years, "interval"),
    ] {
        if count > 0 {
            peaks += &format!(", {}", counted(count, thing));
        }
    }
    let (first_year, last_year) = gauge.span();
    let years = format!("{} to {}", first_year.unwrap_or_default(), last_year.unwrap_or_default());
    let mut text = format!("{method}, with {peaks}, over the years {years}.");
    if let Some(flow) = record.low_outlier_threshold.filter(|_| record.low_outliers > 0) {
        let all = record.gauged_peaks + record.added_years;
        text += &format!(
            " Censored as low outliers: {} of {all} peaks, below {}.",
            record.low_outliers,
            flow_text(flow)
        );
    }
    text += &format!(
        " Station skew {} (MSE {})",
        known(gauge.analysis().skew),
        known(gauge.analysis().skew_mse)
    );
    if let Some(regional) = estimate.regional {
        let is_left_out = estimate.regional_from == Some(RegionalFrom::LeftOut);
        let without = if is_left_out { ", predicted without this gauge" } else { "" };
        let source = site.source.map_or(String::new(), |source| format!("; {source}"));
        text += &format!(
            "; regional skew {} (MSE {}{without}{source})",
            short(regional.skew),
            short(regional.mse)
        );
    }
    match estimate.weighted_skew.filter(|_| estimate.regional.is_some()) {
        Some(skew) => {
            text +=
                &format!(". The floods use the {} skew, {}.", estimate.option.name(), short(skew))
        }
        None => text += ". No regional skew was used: the floods use the station skew alone.",
    }
    if let Some(peaks) = site.peaks_left_out {
        text += &format!(" Peaks left out: {peaks}.");
    }
    text
}

/// None for a gauge with one curve.
fn together(page: &FloodPage, numbers: &[usize]) -> Option<SiteFloods> {
    let mut sites: Vec<&ShownSite> = numbers.iter().map(|&number| &page.sites[number]).collect();
    sites.retain(|site| !site.floods.is_empty());
    let [first, _, ..] = sites[..] else { return None };
    let has_peaks = |site: &ShownSite| first.mixture.is_none() || site.mixture.is_some();
    let curves = sites.iter().filter_map(|site| named_curve(site, has_peaks(site))).collect();
    let figure = CurvesPlot { curves, unit: first.unit.clone() }.to_svg();
    let Some(mixture) = first.mixture else {
        let name = first.gauge.station.details().name.as_deref().unwrap_or_default();
        let crossings =
            sites.iter().flat_map(|site| &site.flags).filter(|flag| flag.code == "curves-cross");
        return Some(SiteFloods {
            // No row leads to it.
            number: page.sites.len() + numbers[0],
            title: format!("{} {name}", first.gauge.station.id).trim_end().to_owned(),
            description: "Each duration is fitted on its own.".into(),
            warnings: crossings.map(|flag| flag.text.to_owned()).collect(),
            figure,
            table: duration_table(&sites, page.return_periods),
            details: None,
        });
    };
    Some(SiteFloods {
        number: numbers[0],
        title: title(first),
        description: mixture_text(mixture, first.peaks_left_out),
        warnings: warnings(first),
        figure,
        table: flood_table(first, page.return_periods),
        details: None,
    })
}

fn duration_table(sites: &[&ShownSite], return_periods: &[f64]) -> Table {
    let mut header = names(&["Years"]);
    header.extend(sites.iter().filter_map(|site| Some(site.kind.as_ref()?.replace(" floods", ""))));
    let mut rows = Vec::new();
    for (place, &years) in return_periods.iter().enumerate() {
        let floods =
            sites.iter().map(|site| site.floods[place].flow.or(site.floods[place].by_station_skew));
        rows.push([Cell::Count(years)].into_iter().chain(floods.map(flow_cell)).collect());
    }
    let unit = sites[0].unit.as_ref().map_or(String::new(), |unit| format!(", in {unit}"));
    Table {
        caption: format!("Floods by return period and duration{unit}"),
        header,
        rows,
        marked: None,
    }
}

fn mixture_text(mixture: &Mixture, left_out: Option<&str>) -> String {
    let causes = mixture.causes.iter().zip(&mixture.combination.causes);
    let each = causes.map(|(cause, curve)| format!("{} ({} years)", cause.name, curve.years));
    let rule = match mixture.combination.mixing {
        Mixing::Independent => {
            "Each cause has a largest flood every year, and they are taken as independent: P = P₁ + P₂ − P₁ P₂"
        }
        Mixing::OneCause => {
            "Each year's peak has one cause, so their chances are weighted by their shares of the years"
        }
    };
    let left_out = left_out.map_or(String::new(), |years| format!(" Peaks left out: {years}."));
    let each = Vec::from_iter(each).join(", ");
    format!("{each}. {rule}. The dots are each year's largest flood.{left_out}")
}
