//! The report: one HTML file that needs no network.

use serde_json::{Value, json};

use crate::map::Frame;
use crate::svg::escape;
use crate::{MapPicture, Svg, short};

/// A whole report.
#[derive(Debug, Clone, Default)]
pub struct Page {
    /// The heading.
    pub title: String,
    /// In order.
    pub sections: Vec<Section>,
    /// What pointing at each station shows.
    pub cards: Vec<StationCard>,
    /// What pointing at the maps shows.
    pub probe: Option<Probe>,
}

/// A heading and what stands under it. One without blocks is left out.
#[derive(Debug, Clone)]
pub struct Section(pub &'static str, pub Vec<Block>);

/// A part of a section.
#[derive(Debug, Clone)]
pub enum Block {
    /// A paragraph.
    Text(String),
    /// Labels with their values, set large.
    Facts(Vec<(String, String)>),
    /// A list that asks for attention.
    Warnings(Vec<String>),
    /// Sortable by any column.
    Table(Table),
    /// Figures side by side, with captions.
    Figures(Vec<(Svg, String)>),
    /// A map that answers the pointer, with its caption.
    Map(Box<MapPicture>, String),
    /// A choice of station with its two figures, first showing this card.
    Records(usize),
    /// Text as it is in a file.
    Listing(String),
}

/// Rows under a header.
#[derive(Debug, Clone, Default)]
pub struct Table {
    /// What it shows.
    pub caption: String,
    /// The columns' names.
    pub header: Vec<String>,
    /// The cells.
    pub rows: Vec<Vec<Cell>>,
    /// The row to stress.
    pub marked: Option<usize>,
}

/// One cell of a table.
#[derive(Debug, Clone)]
pub enum Cell {
    /// Sorted as text.
    Text(String),
    /// Shown short; empty if it is not finite.
    Number(f64),
    /// Shown without decimals.
    Count(f64),
}

/// What is said of a station.
#[derive(Debug, Clone)]
pub struct StationCard {
    /// Its id and name.
    pub title: String,
    /// A line for each fact.
    pub lines: Vec<String>,
    /// Its peaks, if it has any.
    pub record: Option<Record>,
}

/// A station's peaks, ready to plot.
#[derive(Debug, Clone)]
pub struct Record {
    /// The normal deviate of each peak's plotting position, and its logarithm.
    pub peaks: Vec<(f64, f64)>,
    /// The fitted curve, in the same terms.
    pub curve: Vec<(f64, f64)>,
    /// The sample skew after each number of years.
    pub running_skew: Vec<(f64, f64)>,
    /// The regional skew at the station; NaN if there is none.
    pub regional_skew: f64,
}

/// Coarse copies of the map's rasters.
#[derive(Debug, Clone)]
pub struct Probe {
    /// Where the cells lie, in GDAL's order; north up.
    pub geotransform: [f64; 6],
    /// The length of a row.
    pub cols: usize,
    /// Each raster's name and values. A single value stands for all cells.
    pub layers: Vec<(String, Vec<f32>)>,
}

impl Page {
    /// The file's content.
    pub fn to_html(&self) -> String {
        let section = |Section(heading, blocks): &Section| {
            format!(
                "<section>\n<h2>{heading}</h2>\n{}</section>\n",
                blocks.iter().map(|block| self.block(block)).collect::<String>()
            )
        };
        let sections: String =
            self.sections.iter().filter(|section| !section.1.is_empty()).map(section).collect();
        // Within a script element, only "<" can end the data early.
        let data = self.data().to_string().replace('<', "\\u003c");
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<main>
<h1>{title}</h1>
{sections}</main>
<div id="tip" role="status" hidden></div>
<script type="application/json" id="data">{data}</script>
<script>
{script}</script>
</body>
</html>
"#,
            title = escape(&self.title),
            style = include_str!("report.css"),
            script = include_str!("report.js"),
        )
    }

    fn block(&self, block: &Block) -> String {
        let figure = |svg: &Svg, attributes: &str, caption: &str| {
            format!(
                "<figure {attributes}>{}<figcaption>{}</figcaption></figure>\n",
                svg.as_str(),
                escape(caption)
            )
        };
        match block {
            Block::Text(text) => format!("<p>{}</p>\n", escape(text)),
            Block::Listing(text) => format!("<pre>{}</pre>\n", escape(text)),
            Block::Table(table) => table.to_html(),
            Block::Facts(facts) => {
                let fact = |(label, value): &(String, String)| {
                    format!("<div><dt>{}</dt><dd>{}</dd></div>", escape(label), escape(value))
                };
                format!("<dl>{}</dl>\n", facts.iter().map(fact).collect::<String>())
            }
            Block::Warnings(warnings) => {
                format!(
                    "<ul class=\"warnings\">{}</ul>\n",
                    warnings
                        .iter()
                        .map(|warning| format!("<li>{}</li>", escape(warning)))
                        .collect::<String>()
                )
            }
            Block::Figures(figures) => {
                format!(
                    "<div class=\"figures\">{}</div>\n",
                    figures
                        .iter()
                        .map(|(svg, caption)| figure(svg, "", caption))
                        .collect::<String>()
                )
            }
            Block::Map(map, caption) => {
                let view = Frame::of(map).view;
                let edges = format!(
                    "class=\"map\" data-view=\"{} {} {} {}\"",
                    view.min().x,
                    view.max().y,
                    view.width(),
                    view.height()
                );
                figure(&map.to_svg(), &edges, caption)
            }
            Block::Records(first) => {
                let Some(record) = &self.cards[*first].record else { return String::new() };
                let option = |(number, card): (usize, &StationCard)| {
                    format!(
                        "<option value=\"{number}\"{}>{}</option>",
                        if number == *first { " selected" } else { "" },
                        escape(&card.title)
                    )
                };
                let options: String = self
                    .cards
                    .iter()
                    .enumerate()
                    .filter(|(_, card)| card.record.is_some())
                    .map(option)
                    .collect();
                let curve = "Systematic peaks at Weibull plotting positions, and the curve with the station's own skew.";
                let running = "The plain sample skew as the record grew. The dashed line is the regional skew.";
                format!(
                    "<p><label>Station <select id=\"station\">{options}</select></label></p>\n<div class=\"figures\">{}{}</div>\n",
                    figure(&crate::figures::frequency_curve(record), "id=\"curve\"", curve),
                    figure(&crate::figures::running_skew(record), "id=\"running\"", running),
                )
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
                json!({"peaks": points(&record.peaks), "curve": points(&record.curve), "running": points(&record.running_skew), "regional": rounded(record.regional_skew)})
            });
            json!({"title": card.title, "lines": card.lines, "record": record})
        };
        let probe = self.probe.as_ref().map(|probe| {
            let layer = |(name, values): &(String, Vec<f32>)| json!([name, values.iter().map(|&value| rounded(value.into())).collect::<Vec<_>>()]);
            json!({"geotransform": probe.geotransform, "cols": probe.cols, "layers": probe.layers.iter().map(layer).collect::<Vec<_>>()})
        });
        json!({"cards": self.cards.iter().map(card).collect::<Vec<_>>(), "probe": probe})
    }
}

impl Table {
    fn to_html(&self) -> String {
        let is_text = |column: usize| {
            self.rows.first().is_none_or(|row| matches!(row[column], Cell::Text(_)))
        };
        let heading = |(column, name): (usize, &String)| {
            format!(
                "<th{}><button>{}</button></th>",
                if is_text(column) { "" } else { " class=\"n\"" },
                escape(name)
            )
        };
        let cell = |cell: &Cell| match cell {
            Cell::Text(text) => format!("<td>{}</td>", escape(text)),
            Cell::Number(value) | Cell::Count(value) if !value.is_finite() => {
                "<td class=\"n\"></td>".to_owned()
            }
            Cell::Number(value) => format!("<td class=\"n\">{}</td>", short(*value)),
            Cell::Count(value) => format!("<td class=\"n\">{value:.0}</td>"),
        };
        let row = |(number, cells): (usize, &Vec<Cell>)| {
            format!(
                "<tr{}>{}</tr>\n",
                if Some(number) == self.marked { " class=\"marked\"" } else { "" },
                cells.iter().map(cell).collect::<String>()
            )
        };
        format!(
            "<p class=\"caption\">{}</p>\n<div class=\"table\"><table>\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody></table></div>\n",
            escape(&self.caption),
            self.header.iter().enumerate().map(heading).collect::<String>(),
            self.rows.iter().enumerate().map(row).collect::<String>()
        )
    }
}
