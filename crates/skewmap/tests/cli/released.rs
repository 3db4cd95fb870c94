//! All that release 0.1.0 offered to programs. These tests stay for good: mend the code, not them.

use std::collections::BTreeSet;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::process::ExitCode;

use serde_json::Value;
use skewmap::{Error, Job, Summary, write_examples};

use crate::support::{Number, Scratch, repository, rows};

fn released(name: &str) -> Value {
    let text = std::fs::read_to_string(repository("fixtures/release-0.1").join(name)).unwrap();
    serde_json::from_str(&text).unwrap()
}

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

#[test]
fn the_types_keep_their_traits() {
    fn is_plain<T: std::fmt::Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    fn is_error<T: std::error::Error + 'static>() {}
    is_plain::<Job>();
    is_plain::<Summary>();
    is_plain::<Error>();
    is_error::<Error>();
    let _: fn() -> ExitCode = skewmap::run_command_line;
    assert!(Job::default().clone().stations().unwrap_err().is_usage());
}

#[test]
fn a_job_runs_all_five_commands_as_the_command_does() {
    let scratch = Scratch::new();
    write_examples(scratch.path("examples")).unwrap();
    let dez = Job::new([scratch.path("examples/dez.csv")]);
    assert_eq!(dez.stations().unwrap(), scratch.ok("stations examples/dez.csv").out);

    let job = dez.clone().option("cell", "2km").option("neighbors", "8").option("threads", "1");
    let summary: Summary = job.map(scratch.path("m")).unwrap();
    scratch.ok("map examples/dez.csv --cell 2km --neighbours 8 --out n");
    assert!(scratch.snapshot("m") == scratch.snapshot("n"));
    let stored = scratch.json("m/summary.json");
    let Summary { method, adopted, stations_used, regional_mse_kind, warnings, .. } =
        summary.clone();
    assert_eq!((method.as_str(), adopted, stations_used), ("idw", None, 23));
    assert_eq!(regional_mse_kind, "mpress");
    assert_eq!(warnings, texts(&stored["warnings"]));
    assert_eq!(
        [summary.mse_fitted, summary.mpress, summary.regional_mse],
        ["mse_fitted", "mpress", "regional_mse"].map(|field| Some(stored[field].number()))
    );
    let again = Job::default().option("config", scratch.path("m/settings.toml"));
    assert_eq!(again.map(scratch.path("again")).unwrap(), summary);

    let study = dez.clone().option("cell", "5km").study(scratch.path("s")).unwrap();
    assert_eq!(study.adopted.unwrap(), scratch.json("s/summary.json")["adopted"]);

    let contour = Job::new([scratch.path("m/skew.tif")]).option("levels", "-0.1,0");
    let () = contour.contour(scratch.path("c")).unwrap();
    assert_eq!(scratch.json("c/summary.json")["levels"], serde_json::json!([-0.1, 0.0]));

    let floods = dez.option("map", scratch.path("m")).option("point", "49,33.3").apply().unwrap();
    assert_eq!(floods, scratch.ok("apply examples/dez.csv --map m --point 49,33.3").out);
    assert_eq!(rows(&floods).len(), 25);
}

#[test]
fn an_error_tells_wrong_options_from_wrong_data() {
    let scratch = Scratch::with_examples();
    let dez = Job::new([scratch.path("examples/dez.csv")]);
    for (name, value) in [("cell", "5"), ("method", "magic"), ("metod", "idw"), ("map", "m")] {
        let error = dez.clone().option(name, value).map(scratch.path("m")).unwrap_err();
        assert!(error.is_usage() && error.to_string().contains(name), "{error}");
    }
    let error = Job::new([scratch.path("none.csv")]).stations().unwrap_err();
    assert!(!error.is_usage() && error.to_string().contains("none.csv"));
    let error = dez.option("by-region", "true").map(scratch.path("m")).unwrap_err();
    assert!(!error.is_usage() && error.to_string().contains("needs regions"));
}

#[test]
fn every_command_keeps_its_flags_and_their_choices() {
    let scratch = Scratch::new();
    for (command, words) in released("flags.json").as_object().unwrap() {
        let help = scratch.ok(&format!("{command} --help")).out;
        let found: BTreeSet<&str> =
            help.split(|c: char| !c.is_alphanumeric() && c != '-').collect();
        for word in texts(words) {
            assert!(found.contains(word), "{command} has lost {word}");
        }
    }
}

/// Adds each field's path and type, as in `fits[].mean: number`. Null stands for any type.
fn collect_fields(value: &Value, path: &str, fields: &mut BTreeSet<String>) {
    fields.insert(path.to_owned());
    let kind = match value {
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "text",
        Value::Array(items) => {
            for item in items {
                collect_fields(item, &format!("{path}[]"), fields);
            }
            return;
        }
        Value::Object(entries) => {
            for (key, item) in entries {
                collect_fields(item, &format!("{path}.{key}"), fields);
            }
            return;
        }
    };
    fields.insert(format!("{path}: {kind}"));
}

#[test]
fn tables_keep_their_columns_in_order_and_json_its_fields() {
    let scratch = Scratch::with_examples();
    for run in released("outputs.json").as_array().unwrap() {
        scratch.ok(run["command"].as_str().unwrap());
        for (file, names) in run["files"].as_object().unwrap() {
            if file.ends_with(".csv") {
                let table = scratch.text(file);
                let header: Vec<&str> = table.lines().next().unwrap().split(',').collect();
                assert!(header.starts_with(&texts(names)), "{file}: {header:?}");
                continue;
            }
            let mut fields = BTreeSet::new();
            collect_fields(&scratch.json(file), "", &mut fields);
            for name in texts(names) {
                assert!(fields.contains(name), "{file} has lost {name}");
            }
        }
    }
}
