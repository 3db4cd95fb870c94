//! Maps the Dez basin through the library: `cargo run --example map_dez`.

use skewmap::{Event, Length, LengthUnit, Settings};

fn main() -> Result<(), skewmap::Error> {
    let show_warning = |event: Event| {
        if let Event::Warning(warning) = event {
            eprintln!("warning: {warning}");
        }
    };
    let mut settings = Settings::new(["examples/dez.csv"]);
    settings.grid.cell = Some(Length::new(1.0, LengthUnit::Kilometres));
    settings.output.folder = Some("out/dez".into());
    let summary = skewmap::map(&settings, show_warning)?.summary;
    println!("{} stations, MPRESS {:?}", summary.stations_used, summary.mpress);

    settings.apply.map = Some("out/dez".into());
    for site in skewmap::apply(&settings, show_warning)?.sites {
        if let Some(skew) = site.weighted_skew {
            println!("{}: weighted skew {skew:.3}", site.id);
        }
    }
    Ok(())
}
