//! As much of the gauges' records as gives the errors of their skews, for `model.json`.

use serde::{Deserialize, Serialize};
use skewmap_study::{Bias, Network, RecordFacts};

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredRecords {
    bias: StoredBias,
    gauges: Vec<StoredYears>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredBias {
    Tasker,
    Hardison,
    None,
}

#[derive(Debug, Serialize, Deserialize)]
struct StoredYears {
    /// What its skew is worth.
    effective: Option<f64>,
    span: Option<(i32, i32)>,
    /// The first and last of each unbroken run of peaks.
    runs: Vec<(i32, i32)>,
}

impl StoredRecords {
    pub(crate) fn of(network: &Network, stations: &[usize]) -> Self {
        let mut gauges = Vec::new();
        for &station in stations {
            let facts = network.records[station].facts();
            let runs = facts.peaks.chunk_by(|a, b| a.0 + 1 == b.0);
            gauges.push(StoredYears {
                effective: facts.years,
                span: facts.span,
                runs: runs.map(|run| (run[0].0, run[run.len() - 1].0)).collect(),
            });
        }
        let bias = match network.bias {
            Bias::Tasker => StoredBias::Tasker,
            Bias::Hardison => StoredBias::Hardison,
            _ => StoredBias::None,
        };
        Self { bias, gauges }
    }

    /// The peaks get their years and no flows, since only the years in common matter.
    pub(crate) fn restore(&self, network: &mut Network) {
        network.bias = match self.bias {
            StoredBias::Tasker => Bias::Tasker,
            StoredBias::Hardison => Bias::Hardison,
            StoredBias::None => Bias::None,
        };
        for (record, stored) in network.records.iter_mut().zip(&self.gauges) {
            let years = stored.runs.iter().flat_map(|&(first, last)| first..=last);
            *record.facts_mut() = RecordFacts {
                years: stored.effective,
                span: stored.span,
                peaks: years.map(|year| (year, f64::NAN)).collect(),
                ..RecordFacts::default()
            };
        }
    }
}
