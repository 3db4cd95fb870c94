//! The closing summary: what was computed, what could not be, and what needs review.

use std::collections::BTreeMap;

use skewmap_study::SiteEstimate;
use skewmap_text::{counted, first_few};

use crate::Site;
use crate::words::gap_heading;

pub(super) fn lines(sites: &[Site], estimates: &[SiteEstimate], has_values: bool) -> Vec<String> {
    let regional = sites.iter().filter(|site| site.regional_skew.is_some()).count();
    let weighted = sites.iter().filter(|site| site.weighted_skew.is_some()).count();
    let flagged = sites.iter().filter(|site| !site.flags.is_empty()).count();
    let review =
        if flagged > 0 { format!(", {flagged} flagged for review") } else { String::new() };
    let found = if has_values && weighted == 0 {
        format!("{} with a value", sites.iter().filter(|site| site.value.is_some()).count())
    } else {
        format!("{regional} with a regional skew, {weighted} with a weighted skew")
    };
    let mut lines = vec![format!("{}: {found}{review}", counted(sites.len(), "site"))];

    let (mut by_gap, mut by_flag) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for (site, estimate) in sites.iter().zip(estimates) {
        for gap in &estimate.gaps {
            by_gap.entry(format!(", {}", gap_heading(gap))).or_default().push(&site.id);
        }
        for flag in &site.flags {
            by_flag
                .entry(format!(" flagged {} ({})", flag.code, flag.meaning))
                .or_default()
                .push(&site.id);
        }
    }
    for (heading, ids) in by_gap.into_iter().chain(by_flag) {
        lines.push(format!(
            "{}{heading}: {}",
            counted(ids.len(), "site"),
            first_few(ids.into_iter().cloned())
        ));
    }
    lines
}
