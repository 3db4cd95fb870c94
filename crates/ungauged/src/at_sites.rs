//! All that a model gives a site: the region's floods, and what a gauge there or on its stream adds.

use geo::Coord;
use skewmap_study::{Flag, Outline};
use skewmap_surface::{Neighbourhood, Space, StationIndex};

use crate::stream::{SameStream, Transfer};
use crate::support::FloodSupport;
use crate::{
    DESIGN_PERIOD, FloodModel, FloodSite, LogCurve, LogFlood, Periods, Query, RegionalFloods,
};

/// A gauge's flood and the region's are flagged if they are more standard errors apart than this.
const FLOODS_DIFFER: f64 = 3.0;

/// A site, with all flows in the model's unit.
pub struct AskedSite<'a> {
    /// Its id.
    pub id: &'a str,
    /// Its basin.
    pub site: FloodSite,
    /// That basin's outline.
    pub outline: Option<&'a Outline>,
    /// The floods of its own record.
    pub own: Option<LogCurve>,
    /// The number of the model's gauge that it is.
    pub gauge: Option<usize>,
    /// Which gauge is on its stream.
    pub stream: StreamGauge,
}

/// What is said of a gauge on a site's stream.
#[derive(Debug, Clone, PartialEq)]
pub enum StreamGauge {
    /// Nothing, so one is looked for.
    Unknown,
    /// There is none.
    None,
    /// It has this id.
    Named(String),
}

/// The site of this number names a gauge that has no floods.
#[derive(Debug)]
pub struct UnknownGauge {
    /// The site's.
    pub site: usize,
    /// What it names.
    pub id: String,
}

/// What comes of an [`AskedSite`].
#[derive(Debug, Clone)]
pub struct FloodsAtSite {
    /// Made without any gauge at the site.
    pub regional: RegionalFloods,
    /// At a gauge: its own floods, weighted with those.
    pub weighted: Option<LogCurve>,
    /// On a gauged stream.
    pub carried: Option<Carried>,
    /// What to review.
    pub flags: Vec<Flag>,
}

/// A gauge's weighted floods, carried to a site.
#[derive(Debug, Clone)]
pub struct Carried {
    /// The gauge's id.
    pub gauge: String,
    /// The site's area over the gauge's.
    pub area_ratio: f64,
    /// That of the region's floods in the result.
    pub regional_share: f64,
    /// The result.
    pub curve: LogCurve,
}

/// A gauge that can give a stream its floods: a site with a record, or one of the model's.
struct Source<'a> {
    id: &'a str,
    query: Query,
    outline: Option<&'a Outline>,
    own: LogCurve,
}

struct Sources<'a> {
    all: Vec<Source<'a>>,
    index: StationIndex,
}

impl FloodModel {
    /// One for each site.
    pub fn at_sites(
        &self,
        sites: &[AskedSite],
        periods: &Periods,
    ) -> Result<Vec<FloodsAtSite>, UnknownGauge> {
        let sources = Sources::new(self, sites, periods);
        let support = FloodSupport::of(self);
        let mut queries: Vec<Query> = sites.iter().map(AskedSite::query).collect();
        let mut streams = Vec::new();
        for (number, asked) in sites.iter().enumerate() {
            let mut flags =
                if asked.gauge.is_some() { Vec::new() } else { support.flags(&asked.site) };
            let stream = sources
                .on_stream_of(asked, &mut flags)
                .map_err(|id| UnknownGauge { site: number, id })?;
            if let Some((source, _)) = stream {
                queries.push(source.query.clone());
                let others = Transfer::sites_for_exponent(&asked.site);
                queries.extend(others.map(|site| Query { site, without: None }));
            }
            streams.push((stream, flags));
        }

        let mut of_sites = self.estimate(&queries, periods);
        let for_streams = of_sites.split_off(sites.len());
        let mut for_streams = for_streams.chunks(3);
        let mut found = Vec::new();
        for ((asked, regional), (stream, mut flags)) in sites.iter().zip(of_sites).zip(streams) {
            let mut carried = None;
            if let Some((source, transfer)) = stream
                && let Some([at_gauge, smaller, larger]) = for_streams.next()
            {
                let at_gauge = source.own.weighted_with(&at_gauge.curve, periods);
                carried = Some(Carried {
                    gauge: source.id.to_owned(),
                    area_ratio: transfer.area_ratio,
                    regional_share: transfer.regional_share(),
                    curve: transfer.carry(
                        &at_gauge,
                        &regional.curve,
                        [&smaller.curve, &larger.curve],
                        periods,
                    ),
                });
            }
            let own = asked.own_floods(self, periods);
            let design = periods.place(DESIGN_PERIOD);
            flags.extend(
                own.as_ref().and_then(|own| differ(own.0[design], regional.curve.0[design])),
            );
            let weighted = own.map(|own| own.weighted_with(&regional.curve, periods));
            found.push(FloodsAtSite { regional, weighted, carried, flags });
        }
        Ok(found)
    }
}

impl FloodsAtSite {
    /// The same in another unit.
    pub fn times(mut self, factor: f64) -> Self {
        self.regional.curve = self.regional.curve.times(factor);
        if let Some(moments) = &mut self.regional.moments {
            moments.mean += factor.log10();
        }
        self.weighted = self.weighted.map(|curve| curve.times(factor));
        self.carried = self.carried.map(|own| Carried { curve: own.curve.times(factor), ..own });
        self
    }
}

fn differ(own: LogFlood, regional: LogFlood) -> Option<Flag> {
    let apart = own.log - regional.log;
    (apart.abs() > FLOODS_DIFFER * (own.variance + regional.variance).sqrt())
        .then(|| Flag::FloodsDiffer { times: 10f64.powf(apart) })
}

impl AskedSite<'_> {
    fn query(&self) -> Query {
        Query { site: self.site.clone(), without: self.gauge }
    }

    /// The model knows those of its gauges, even if they come without their peaks.
    fn own_floods(&self, model: &FloodModel, periods: &Periods) -> Option<LogCurve> {
        self.own.clone().or_else(|| Some(model.network.gauges[self.gauge?].floods(periods)))
    }
}

impl<'a> Sources<'a> {
    fn new(model: &'a FloodModel, sites: &'a [AskedSite], periods: &Periods) -> Self {
        let mut all = Vec::new();
        let mut is_among_sites = vec![false; model.network.gauges.len()];
        for asked in sites {
            if let Some(own) = asked.own_floods(model, periods) {
                all.push(Source {
                    id: asked.id,
                    query: asked.query(),
                    outline: asked.outline,
                    own,
                });
            }
            if let Some(gauge) = asked.gauge {
                is_among_sites[gauge] = true;
            }
        }
        for (number, gauge) in model.network.gauges.iter().enumerate() {
            if !is_among_sites[number] {
                let query = Query { site: gauge.site.clone(), without: Some(number) };
                all.push(Source {
                    id: &gauge.id,
                    query,
                    outline: None,
                    own: gauge.floods(periods),
                });
            }
        }
        let places: Vec<Coord> = all.iter().map(|source| source.query.site.place()).collect();
        Self { all, index: StationIndex::new(Space::Sphere, &places) }
    }

    /// Fails with the id that the site names, if no gauge has it.
    fn on_stream_of(
        &self,
        asked: &AskedSite,
        flags: &mut Vec<Flag>,
    ) -> Result<Option<(&Source<'a>, Transfer)>, String> {
        if asked.own.is_some() || asked.gauge.is_some() {
            return Ok(None);
        }
        let id = match &asked.stream {
            StreamGauge::None => return Ok(None),
            StreamGauge::Unknown => return Ok(self.find(asked, flags)),
            StreamGauge::Named(id) => id,
        };
        // A spreadsheet drops the leading zero of a gauge's number.
        let is_named =
            |source: &&Source| source.id.trim_start_matches('0') == id.trim_start_matches('0');
        let exact = self.all.iter().find(|source| source.id == id);
        let source = exact.or_else(|| self.all.iter().find(is_named)).ok_or_else(|| id.clone())?;
        let gauge = &source.query.site;
        let transfer = Transfer::between(&asked.site, gauge);
        let distance_km = Space::Sphere.distance_km(asked.site.place(), gauge.place());
        if transfer.is_none() || distance_km > SameStream::reach_km(&asked.site) {
            let area_ratio = asked.site.area_km2 / gauge.area_km2;
            let is_carried = transfer.is_some();
            flags.push(Flag::DistantStreamGauge {
                gauge: source.id.to_owned(),
                area_ratio,
                distance_km,
                is_carried,
            });
        }
        Ok(transfer.map(|transfer| (source, transfer)))
    }

    /// Of those that are most surely on its stream, the nearest in area.
    fn find(&self, asked: &AskedSite, flags: &mut Vec<Flag>) -> Option<(&Source<'a>, Transfer)> {
        let reach =
            Neighbourhood { count: None, radius_km: Some(SameStream::reach_km(&asked.site)) };
        let mut found = Vec::new();
        for number in self.index.search(asked.site.place(), reach) {
            let source = &self.all[number];
            let gauge = &source.query.site;
            if let Some(transfer) = Transfer::between(&asked.site, gauge)
                && let Some(sureness) =
                    SameStream::of((&asked.site, asked.outline), (gauge, source.outline))
            {
                found.push((sureness, transfer, source));
            }
        }
        let (sureness, transfer, source) = found.into_iter().min_by(|a, b| {
            a.0.cmp(&b.0).then(a.1.regional_share().total_cmp(&b.1.regional_share()))
        })?;
        if sureness == SameStream::Assumed {
            let distance_km =
                Space::Sphere.distance_km(asked.site.place(), source.query.site.place());
            flags.push(Flag::AssumedStream { gauge: source.id.to_owned(), distance_km });
        }
        Some((source, transfer))
    }
}
