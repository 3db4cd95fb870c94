//! Writes the report as one HTML file that needs no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde_json::{Value, json};
use skewmap_text::{number, printable, short, significant};

use crate::figures::{frequency_curve, running_skew};
use crate::{
    Block, Cell, Page, Section, SiteDetails, StationCard, Svg, Table, Viewer, flow_text, viewer,
};

const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

impl Page {
    /// The file's content.
    pub fn to_html(&self) -> String {
        // Within a script element, only "<" can end the data early.
        let data = self.data().to_string().replace('<', "\\u003c");
        let figures = &FigureNumbers::default();
        let mut style = include_str!("report.css").to_owned();
        let mut script = include_str!("report.js").to_owned();
        if self.viewer().is_some() {
            style += viewer::STYLE;
            script = viewer::library() + &script + viewer::SCRIPT;
        }
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    link rel="icon" href="data:,";
                    title { (self.title) }
                    style { (PreEscaped(style)) }
                }
                body {
                    main {
                        h1 { (self.title) }
                        @for Section(heading, blocks) in &self.sections {
                            @if !blocks.is_empty() {
                                section {
                                    h2 { (heading) }
                                    @for block in blocks { (self.block(block, figures)) "\n" }
                                }
                            }
                        }
                    }
                    div #tip role="status" hidden {}
                    script #data type="application/json" { (PreEscaped(data)) }
                    script { (PreEscaped("\"use strict\";\n")) (PreEscaped(script)) }
                }
            }
        };
        printable(&page.into_string()) + "\n"
    }

    fn viewer(&self) -> Option<&Viewer> {
        let mut blocks = self.sections.iter().flat_map(|Section(_, blocks)| blocks);
        blocks.find_map(
            |block| if let Block::Viewer(viewer) = block { Some(&**viewer) } else { None },
        )
    }

    fn block(&self, block: &Block, numbers: &FigureNumbers) -> Markup {
        match block {
            Block::Lead(text) => html! { p.lead { (text) } },
            Block::Text(text) => html! { p { (text) } },
            Block::Listing(text) => html! { pre { (text) } },
            Block::Table(table) => table_markup(table),
            Block::Facts(facts) => html! {
                dl { @for (label, value) in facts { div { dt { (label) } dd { (value) } } } }
            },
            Block::Warnings(warnings) => warning_list(warnings),
            Block::Figures(figures) => html! {
                div.figures { @for (svg, caption) in figures { figure { (numbers.captioned(svg, caption)) } } }
            },
            Block::Map(svg, caption) => html! { figure.map { (numbers.captioned(svg, caption)) } },
            Block::Viewer(viewer) => html! {
                figure.map.paired[viewer.picture.panels.len() > 1] {
                    (viewer.probe.markup(&viewer.picture))
                    (numbers.captioned(&viewer.drawn.svg, &viewer.caption))
                }
            },
            Block::References(works) => {
                html! { ul.references { @for work in works { li { (work) } } } }
            }
            Block::SiteFloods(site) => html! {
                article.site id={ "site-" (site.number) } {
                    h3 { (site.title) }
                    p { (site.description) }
                    @if !site.warnings.is_empty() { (warning_list(&site.warnings)) }
                    div.beside { figure { (PreEscaped(site.figure.as_str())) } div { (table_markup(&site.table)) } }
                }
                @if let Some(details) = &site.details { (details_markup(details)) }
            },
            Block::Records(first) => self.records(*first, numbers),
        }
    }

    fn records(&self, first: usize, numbers: &FigureNumbers) -> Markup {
        let Some(record) = &self.cards[first].record else { return html! {} };
        let curve = "Systematic peaks at Weibull plotting positions, and the curve with the station's own skew.";
        let running =
            "The plain sample skew as the record grew. The dashed line is the regional skew.";
        html! {
            p.print #chosen { "Station " (self.cards[first].title) }
            p.screen { label {
                "Station "
                select #station {
                    @for (number, card) in self.cards.iter().enumerate() {
                        @if card.record.is_some() {
                            option value=(number) selected[number == first] { (card.title) }
                        }
                    }
                }
            } }
            div.figures {
                figure #curve { (numbers.captioned(&frequency_curve(record), curve)) }
                figure #running { (numbers.captioned(&running_skew(record), running)) }
            }
        }
    }

    fn data(&self) -> Value {
        let rounded = |value: f64| format!("{value:.3e}").parse::<f64>().unwrap_or(value);
        let points = |points: &[(f64, f64)]| {
            points
                .iter()
                .map(|&(x, y)| [(x * 100.0).round() / 100.0, (y * 1000.0).round() / 1000.0])
                .collect::<Vec<_>>()
        };
        let card = |card: &StationCard| {
            let record = card.record.as_ref().map(|record| {
                let series: Vec<_> = record.series.iter().map(|&(year, flow)| (year, number(flow))).collect();
                json!({"peaks": points(&record.peaks), "curve": points(&record.curve), "running": points(&record.running_skew), "regional": rounded(record.regional_skew), "series": series, "unit": record.unit})
            });
            json!({"title": card.title, "lines": card.lines, "record": record})
        };
        let probe = self.viewer().map(|viewer| viewer.probe.data(&viewer.drawn.frames[0]));
        json!({"cards": self.cards.iter().map(card).collect::<Vec<_>>(), "probe": probe})
    }
}

fn details_markup(details: &SiteDetails) -> Markup {
    html! {
        details.record open[details.is_open] {
            summary { (details.title) }
            div.beside { figure { (PreEscaped(details.figure.as_str())) } div { (table_markup(&details.facts)) } }
            @for table in &details.tables { (table_markup(table)) }
        }
    }
}

fn warning_list(warnings: &[String]) -> Markup {
    html! { ul.warnings { @for warning in warnings { li { (warning) } } } }
}

/// How many figures have had their captions.
#[derive(Default)]
struct FigureNumbers(std::cell::Cell<usize>);

impl FigureNumbers {
    fn captioned(&self, svg: &Svg, caption: &str) -> Markup {
        self.0.set(self.0.get() + 1);
        html! { (PreEscaped(svg.as_str())) figcaption { strong { "Figure " (self.0.get()) ". " } (caption) } }
    }
}

fn table_markup(table: &Table) -> Markup {
    let is_numeric = |column: usize| {
        table.rows.first().is_some_and(|row| !matches!(row[column], Cell::Text(_) | Cell::Link(..)))
    };
    html! {
        p.caption {
            (table.caption)
            @if table.rows.len() > 30 { span.screen { " Choose a heading to sort by it." } }
        }
        div.table { table.wide[table.header.len() > 10] {
            thead { tr {
                @for (column, name) in table.header.iter().enumerate() {
                    th class=[is_numeric(column).then_some("n")] {
                        // A real button would be left out of the headings that print repeats.
                        span role="button" tabindex="0" { (name) }
                    }
                }
            } }
            tbody {
                @for (number, cells) in table.rows.iter().enumerate() {
                    tr class=[(Some(number) == table.marked).then_some("marked")] {
                        @for cell in cells { (cell_markup(cell)) }
                    }
                    "\n"
                }
            }
        } }
    }
}

fn cell_markup(cell: &Cell) -> Markup {
    match cell {
        Cell::Text(text) if text.contains('–') && !text.contains(' ') => {
            html! { td.period { (text) } }
        }
        Cell::Text(text) => html! { td { (text) } },
        Cell::Link(text, site) => html! { td { a href={ "#site-" (site) } { (text) } } },
        Cell::Number(value)
        | Cell::Count(value)
        | Cell::Fixed(value, _)
        | Cell::Flow(value)
        | Cell::Exact(value)
            if !value.is_finite() =>
        {
            html! { td.n {} }
        }
        Cell::Number(value) => html! { td.n { (short(*value)) } },
        Cell::Count(value) => html! { td.n { ((value * 100.0).round() / 100.0) } },
        Cell::Fixed(value, decimals) => html! { td.n { (format!("{value:.decimals$}")) } },
        Cell::Exact(value) => html! { td.n { (significant(*value, 7)) } },
        Cell::Flow(value) => html! { td.n { (flow_text(*value)) } },
    }
}
