//! Reads a table in three steps: its cells, then its layout, then its records.

use std::path::Path;

use crate::advice::with_tried_advice;
use crate::cells::grid_reference;
use crate::choice::choose;
use crate::delimited::{DELIMITERS, Part, split, whole_rows};
use crate::guess::{self, Company, RowRule};
use crate::inventory::Inventory;
use crate::layout::Layout;
use crate::layout::binding::{Binding, SEARCHED_ROWS};
use crate::layout::pattern::Pattern;
use crate::raw_table::{LongText, RawTable};
use crate::records::{self, Setting, Table};
use crate::{Error, Gis, Options, Outcome, Role, Sheet};

const BY_LAYOUT: &str = "`skewmap inspect --write-layout FILE` writes what was understood, to edit";

/// The tables of one file.
pub(crate) struct Tables<'a> {
    pub(crate) path: &'a Path,
    pub(crate) options: &'a Options,
    /// Whether the file was found in a folder, rather than named.
    pub(crate) in_folder: bool,
}

/// A table with its layout.
struct Understood<'a> {
    raw: RawTable<'a>,
    binding: Binding,
    /// What came of guessing, if the layout was guessed.
    rule: Option<RowRule>,
    stop: Option<Error>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Tables<'_> {
    /// `head` is the whole text, unless it is the start of a `long_text`.
    pub(crate) fn read_text(
        &self,
        head: &str,
        long_text: Option<LongText>,
        gis: &mut dyn Gis,
        inventory: &mut Inventory,
    ) -> Result<(), Error> {
        let name = self.path.display().to_string();
        let top = |delimiter| {
            split(&name, Part { text: head, lines_before: 0 }, delimiter, SEARCHED_ROWS + 50).0
        };
        let splits = DELIMITERS.map(top);
        let chosen = choose(self.path, &splits, self.options)?;
        let best =
            chosen.map_or_else(|| guess::best_split(&splits, self.options), |(_, sheet)| sheet);
        let delimiter = best.delimiter.unwrap_or(',');
        let end = if long_text.is_some() { whole_rows(head, delimiter) } else { head.len() };
        let text = if end > 0 { &head[..end] } else { head };
        let layout = chosen.map(|(layout, _)| layout);
        let (sheet, fault) = split(&name, Part { text, lines_before: 0 }, delimiter, usize::MAX);
        let mut understood =
            self.understand(RawTable { head: &sheet, long_text }, layout, self.options);
        if understood.stop.as_ref().is_none_or(|stop| !stop.is_foreign() || stop.is_empty()) {
            understood.stop = fault.or(understood.stop);
        }
        self.read(understood, &self.stem(), self.in_folder, gis, inventory)
    }

    /// Of several sheets or layers, those that hold no table are passed over.
    pub(crate) fn read_sheets(
        &self,
        mut sheets: Vec<Sheet>,
        gis: &mut dyn Gis,
        inventory: &mut Inventory,
    ) -> Result<(), Error> {
        sheets.retain(|sheet| sheet.rows().len() > 0);
        let mut all = Vec::new();
        for sheet in &sheets {
            let chosen = choose(self.path, std::slice::from_ref(sheet), self.options);
            let raw = RawTable { head: sheet, long_text: None };
            all.push(chosen.map(|chosen| {
                self.understand(raw, chosen.map(|(layout, _)| layout), self.options)
            }));
        }
        let is_one_record = |understood: &&Understood| {
            understood.stop.is_none()
                && Table::new(understood.raw, &understood.binding, self.options, None)
                    .is_one_record()
        };
        let records = all.iter().flatten().filter(is_one_record).count();
        let mut faults = Vec::new();
        for (sheet, understood) in sheets.iter().zip(all) {
            let station = if records > 1 { sheet.title.clone() } else { self.stem() };
            let among_others = self.in_folder || sheets.len() > 1;
            let outcome = understood.and_then(|understood| {
                self.read(understood, &station, among_others, gis, inventory)
            });
            faults.extend(outcome.err());
        }
        let is_all_foreign = faults.len() == sheets.len();
        if let Some(first) = faults
            .iter()
            .find(|fault| !fault.is_foreign())
            .or(faults.first().filter(|_| is_all_foreign))
        {
            for fault in faults.iter().filter(|fault| !std::ptr::eq(*fault, first)) {
                inventory.settle(
                    fault,
                    if fault.is_foreign() { Outcome::PassedOver } else { Outcome::Refused },
                );
            }
            return Err(first.clone());
        }
        if sheets.is_empty() {
            return Err(Error::empty(
                self.path.display(),
                "the file holds no rows; export it again",
            ));
        }
        for fault in &faults {
            inventory.pass_over(fault);
        }
        Ok(())
    }

    fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn company(&self, sheet: &Sheet) -> Company {
        if self.in_folder {
            Company::InFolder
        } else if sheet.is_among_several(self.path) && self.options.sheet.is_none() {
            Company::InFile
        } else {
            Company::Alone
        }
    }

    fn understand<'a>(
        &self,
        raw: RawTable<'a>,
        layout: Option<&Layout>,
        options: &Options,
    ) -> Understood<'a> {
        let Some(layout) = layout else {
            let guess =
                guess::guess(raw.head, raw.long_text.is_none(), self.company(raw.head), options);
            let guess::Guess { binding, stop, rule, notes, warnings } = guess;
            return Understood { raw, binding, rule: Some(rule), stop, notes, warnings };
        };
        let what = layout.name.as_ref().map_or("the layout says not to read it".into(), |name| {
            format!("it holds {name}, which are not read")
        });
        let found = if layout.read { Binding::find(layout, raw.head) } else { Err(what) };
        let stop = found.as_ref().err().map(|why| Error::foreign(&raw.head.name, why));
        let mut binding =
            found.unwrap_or(Binding { layout: layout.clone(), columns: Vec::new(), header: 0..0 });
        binding.obey(options);
        let notes = Vec::from_iter(layout.name.iter().map(|name| format!("it is read as {name}")));
        Understood { raw, binding, rule: None, stop, notes, warnings: Vec::new() }
    }

    fn read(
        &self,
        mut understood: Understood,
        stem: &str,
        among_others: bool,
        gis: &mut dyn Gis,
        inventory: &mut Inventory,
    ) -> Result<(), Error> {
        let head = understood.raw.head;
        let first = inventory.inputs.stations.len();
        let in_name = understood
            .binding
            .layout
            .id_in_file_name
            .as_deref()
            .and_then(|pattern| Pattern::new(pattern).take(stem));
        let setting = Setting { station: in_name.unwrap_or(stem), among_others };
        let outcome = records_of(&understood, setting, self.options, inventory);
        let late_labels = inventory.remarks.take_labels_of_rows();
        understood.binding.layout.skip_rows.extend(late_labels);
        let reading = inventory.begin(&head.name, kind_of(&understood.binding));
        reading.first_record = first;
        reading.path = self.path.to_owned();
        reading.describe(&understood.binding, head);
        match outcome {
            Ok(rows) => reading.rows = rows,
            Err(fault) => {
                let fault = self.advised(fault, &understood, setting);
                reading.outcome = Outcome::Refused(fault.to_string());
                inventory.inputs.stations.truncate(first);
                return Err(fault);
            }
        }
        let headers = understood.binding.columns.iter().map(|column| column.header.clone());
        inventory.headers.extend(headers.filter(|header| !header.is_empty()).take(500));
        for note in understood.notes {
            inventory.remarks.note_on(&head.name, note);
        }
        for warning in understood.warnings {
            inventory.remarks.warn("doubtful rows and marks", format!("{}: {warning}", head.name));
        }
        if understood.binding.layout.facts.contains_key(&Role::GridReference)
            || understood.binding.columns.iter().any(|column| column.role == Role::GridReference)
        {
            place_by_grid_references(first, gis, inventory);
        }
        Ok(())
    }

    fn advised(&self, fault: Error, understood: &Understood, setting: Setting) -> Error {
        let raw = RawTable { long_text: None, ..understood.raw };
        let is_guessed = understood.rule.is_some();
        let trial = |options: &Options| {
            let layout = (!is_guessed).then_some(&understood.binding.layout);
            let mut scratch = Inventory::default();
            records_of(&self.understand(raw, layout, options), setting, options, &mut scratch)?;
            scratch.finish(options).map(drop)
        };
        let is_of_layout = is_guessed
            && (understood.stop.is_some() || !fault.advice.is_empty())
            && !fault.is_empty()
            && !(setting.among_others && fault.is_foreign());
        let fault = with_tried_advice(fault, raw.head, &understood.binding, self.options, &trial);
        if is_of_layout { fault.with_remedy(BY_LAYOUT) } else { fault }
    }
}

fn records_of(
    understood: &Understood,
    setting: Setting,
    options: &Options,
    inventory: &mut Inventory,
) -> Result<usize, Error> {
    if let Some(stop) = &understood.stop {
        return Err(stop.clone());
    }
    let rule = understood.rule.as_ref().filter(|_| understood.raw.long_text.is_some());
    let late_rows =
        rule.map(|rule| move |sheet: &Sheet, is_last: bool| rule.late_rows(sheet, is_last));
    let table = Table::new(
        understood.raw,
        &understood.binding,
        options,
        late_rows.as_ref().map(|find| find as _),
    );
    table.check()?;
    records::read(&table, setting, inventory)
}

fn kind_of(binding: &Binding) -> String {
    let mut flows = binding.columns.iter().filter(|column| column.role.is_flow());
    let kind = match flows.next() {
        _ if binding.layout.name.is_some() => binding.layout.name.as_deref().unwrap_or_default(),
        None => "a table of stations",
        Some(column) if column.year.is_some() => "a table of peaks with a column for each year",
        Some(column) if column.month.is_some() => "a table of flows with a column for each month",
        Some(column) if column.day.is_some() => "a table of flows with a column for each day",
        Some(column) if column.station.is_some() => {
            "a table of peaks with a column for each station"
        }
        Some(_) => "a table with a row for each peak or flow",
    };
    kind.to_owned()
}

/// Places the stations from the `first` on.
fn place_by_grid_references(first: usize, gis: &mut dyn Gis, inventory: &mut Inventory) {
    for station in &mut inventory.inputs.stations[first..] {
        let Some(reference) = station.details_mut().grid_reference.take() else { continue };
        let Some((crs, x, y)) = grid_reference::parse(&reference) else {
            let reference = crate::error::quoted(&reference);
            let warning =
                format!("{}: {reference} is no grid reference, and gives no place", station.origin);
            inventory.remarks.warn("unread grid references", warning);
            continue;
        };
        station.gauge = station.gauge.or_else(|| gis.lon_lat(crs, x, y));
    }
}
