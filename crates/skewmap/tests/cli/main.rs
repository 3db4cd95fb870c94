//! The command as users run it, in scratch folders.

mod agencies;
mod apply;
mod cases;
mod draw;
mod engine;
mod fetch;
mod figure;
mod flags;
mod formats;
mod grids;
mod habits;
mod hand_over;
mod large_tables;
mod lasting_ids;
mod layers;
mod layouts;
mod library;
mod limits;
mod losing_nothing;
mod options;
mod papers;
mod peakfq;
mod peaks;
mod peers;
mod released;
mod signing;
mod simulated;
#[path = "../../../../tests/skipping.rs"]
mod skipping;
mod storms;
mod study;
mod support;
mod surfaces;
mod tables;
mod values;
mod workbook;
