//! One surface for each region, joined into one.

use crate::{Samples, Surface, Target, Terrain, Tile, Weights};

struct Part {
    surface: Box<dyn Surface>,
    /// The region's stations, as numbered in the whole.
    stations: Vec<usize>,
}

/// Each region's own surface, within that region. Places and stations in no region, or in a
/// region without stations, have no estimate.
pub struct Mosaic {
    samples: Samples,
    parts: Vec<Option<Part>>,
}

impl Mosaic {
    /// Calls `fit` with each region that has stations, and their numbers.
    pub fn new<E>(
        samples: Samples,
        mut fit: impl FnMut(usize, &[usize]) -> Result<Box<dyn Surface>, E>,
    ) -> Result<Self, E> {
        let count = samples.regions.iter().flatten().max().map_or(0, |last| last + 1);
        let mut members = vec![Vec::new(); count];
        for (station, region) in samples.regions.iter().enumerate() {
            region.iter().for_each(|&region| members[region].push(station));
        }
        let mut parts = Vec::new();
        for (region, stations) in members.into_iter().enumerate() {
            let surface = (!stations.is_empty()).then(|| fit(region, &stations)).transpose()?;
            parts.push(surface.map(|surface| Part { surface, stations }));
        }
        Ok(Self { samples, parts })
    }

    fn part(&self, region: Option<usize>) -> Option<&Part> {
        self.parts.get(region?)?.as_ref()
    }

    fn by_station(&self, estimates: impl Fn(&dyn Surface) -> Vec<f64>) -> Vec<f64> {
        let mut all = vec![f64::NAN; self.samples.count()];
        for part in self.parts.iter().flatten() {
            part.stations
                .iter()
                .zip(estimates(part.surface.as_ref()))
                .for_each(|(&i, v)| all[i] = v);
        }
        all
    }

    fn by_cell(
        &self,
        tile: &Tile,
        terrain: &dyn Terrain,
        fill: impl Fn(&dyn Surface) -> Option<Vec<f32>>,
    ) -> Option<Vec<f32>> {
        let regions: Vec<Option<usize>> = tile.centres().map(|at| terrain.region(at)).collect();
        let mut values = vec![f32::NAN; regions.len()];
        for (region, part) in self.parts.iter().enumerate() {
            let Some(part) = part.as_ref().filter(|_| regions.contains(&Some(region))) else {
                continue;
            };
            for ((value, own), of_cell) in
                values.iter_mut().zip(fill(part.surface.as_ref())?).zip(&regions)
            {
                if *of_cell == Some(region) {
                    *value = own;
                }
            }
        }
        Some(values)
    }
}

impl Surface for Mosaic {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Target) -> f64 {
        self.part(site.region).map_or(f64::NAN, |part| part.surface.predict(site))
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        let Some(part) = self.part(self.samples.site(station).region) else {
            return Weights::new();
        };
        let weights =
            part.surface.left_out_weights(part.stations.partition_point(|&other| other < station));
        weights.into_iter().map(|(member, weight)| (part.stations[member], weight)).collect()
    }

    fn left_out_weights_of(&self, stations: &[usize]) -> Vec<Weights> {
        let mut all = vec![Weights::new(); stations.len()];
        for part in self.parts.iter().flatten() {
            let own = |(place, station): (usize, &usize)| {
                Some((place, part.stations.binary_search(station).ok()?))
            };
            let (places, members): (Vec<usize>, Vec<usize>) =
                stations.iter().enumerate().filter_map(own).unzip();
            for (place, weights) in
                places.into_iter().zip(part.surface.left_out_weights_of(&members))
            {
                all[place] = weights
                    .into_iter()
                    .map(|(member, weight)| (part.stations[member], weight))
                    .collect();
            }
        }
        all
    }

    fn fill(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f32> {
        self.by_cell(tile, terrain, |part| Some(part.fill(tile, terrain))).unwrap_or_default()
    }

    fn fill_variance(&self, tile: &Tile, terrain: &dyn Terrain) -> Option<Vec<f32>> {
        self.by_cell(tile, terrain, |part| part.fill_variance(tile, terrain))
    }

    fn fitted(&self) -> Vec<f64> {
        self.by_station(|part| part.fitted())
    }

    fn left_out(&self) -> Vec<f64> {
        self.by_station(|part| part.left_out())
    }

    fn left_out_variances(&self) -> Option<Vec<f64>> {
        let variances = self.by_station(|part| part.left_out_variances().unwrap_or_default());
        variances.iter().any(|variance| variance.is_finite()).then_some(variances)
    }
}
