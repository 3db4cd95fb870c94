//! The command as users run it, in scratch folders.

mod apply;
mod cases;
mod fetch;
mod figure;
mod flags;
mod formats;
mod grids;
mod hand_over;
mod large_tables;
mod layers;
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
mod storms;
mod study;
mod support;
mod tables;
mod workbook;
