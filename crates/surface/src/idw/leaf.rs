//! The stations that count at the nodes of a leaf, sixteen nodes at a time.

use super::Idw;
use crate::blocks::Leaf;
use crate::lanes::{Lanes, Places, WIDTH, anchored, any};
use crate::nodes::Nodes;
use crate::ranking::Ranking;

/// Room that one leaf after another can use.
#[derive(Default)]
pub(super) struct LeafScratch {
    ranking: Ranking,
    ring_chords: Vec<Lanes>,
}

/// A leaf's nodes, row by row.
#[inline(always)]
pub(super) fn places_of(nodes: &Nodes, leaf: &Leaf) -> ([usize; WIDTH], Places) {
    let numbers = nodes.lanes_of(leaf.block);
    let places = Places::gather(WIDTH, |lane| nodes.positions[numbers[lane]]);
    (numbers, std::hint::black_box(places))
}

impl Idw {
    /// Visits each station with its squared chords, and with one for each node that has it among its
    /// nearest and zero for the others.
    #[inline(always)]
    pub(super) fn for_each_candidate(
        &self,
        leaf: &Leaf,
        places: &Places,
        LeafScratch { ranking, ring_chords }: &mut LeafScratch,
        mut visit: impl FnMut(usize, Lanes, Lanes),
    ) {
        for &station in leaf.sure {
            let chords = anchored(places.squared_chords(self.index.positions[station]));
            visit(station, chords, [1.0; WIDTH]);
        }
        ring_chords.clear();
        for &station in leaf.ring {
            ring_chords.push(anchored(places.squared_chords(self.index.positions[station])));
        }
        ranking.restart(leaf.wanted);
        if leaf.wanted < leaf.ring.len() {
            ranking.offer(ring_chords);
        }
        let mut cutoff = ranking.cutoff();
        for (&station, chords) in leaf.ring.iter().zip(ring_chords.iter()) {
            let admitted = cutoff.admit(chords);
            if any(|i| admitted[i] > 0.0) {
                visit(station, *chords, admitted);
            }
        }
    }
}
