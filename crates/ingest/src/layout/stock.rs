//! The layouts of agencies' formats.

use std::sync::LazyLock;

use super::pattern::is_named;
use super::{Layout, Layouts};

pub(crate) fn layouts() -> &'static [Layout] {
    static STOCK: LazyLock<Vec<Layout>> = LazyLock::new(|| {
        let stock = Layouts::parse("stock.toml", include_str!("stock.toml").into());
        stock.expect("every test reads the stock layouts").tables
    });
    &STOCK
}

/// Whether an agency gives this name to a layer of stations or basins.
pub fn is_stock_layer(name: &str) -> bool {
    layouts().iter().any(|layout| layout.sheet.as_ref().is_some_and(|sheet| is_named(name, sheet)))
}
