//! A table of flows. However they are spread over its rows and columns, each takes this one path.

use std::collections::{BTreeSet, HashMap};

use skewmap_hydro::{Codes, FlowUnit, Unread};

use super::Table;
use super::peak_facts::{cause_of, highest_since};
use super::record::{Reading, Record};
use super::rows::Carried;
use super::stations::RowReader;
use super::values::{Cell, Line};
use super::when::When;
use crate::cells::number::is_marker;
use crate::cells::unit::flow_unit;
use crate::cells::{codes, key};
use crate::error::{list, quoted};
use crate::inventory::Inventory;
use crate::join::absorb;
use crate::layout::{Column, Logarithm};
use crate::limits::Held;
use crate::remarks::Remarks;
use crate::{Error, Role, Season, Station};

/// Starts the key of a record that has no id.
const NO_ID: char = '\0';

/// The stations of one table, as their rows come.
struct Gatherer<'a> {
    table: &'a Table<'a>,
    reader: RowReader,
    records: Vec<Record>,
    /// Each station's records, one for each cause.
    by_key: HashMap<String, Vec<usize>>,
    /// The names of the season that is asked for, and of the rest of the year.
    seasons: [String; 2],
    /// The record that each column last added to.
    last: Vec<usize>,
    /// The columns that describe the station.
    descriptive: Vec<usize>,
    is_row_a_station: bool,
    selects_rows: bool,
    rows: usize,
    rows_not_kept: usize,
    /// What stands in the first rows that were not kept.
    not_kept: BTreeSet<String>,
    held: Held,
    /// The last text that was read as a unit.
    last_unit: (String, Option<FlowUnit>),
}

/// Returns the number of rows. Without ids, a table's one station is called `own_name`.
pub(super) fn read(
    table: &Table,
    own_name: &str,
    inventory: &mut Inventory,
) -> Result<usize, Error> {
    let columns = table.columns();
    let has_times = columns.iter().any(|column| column.role.is_time());
    let is_row_a_station = !has_times && columns.iter().any(|column| column.year.is_some());
    let describes = |&place: &usize| columns[place].role.is_of_station();
    let mut gatherer = Gatherer {
        table,
        reader: RowReader::new(table, is_row_a_station, inventory),
        records: Vec::new(),
        by_key: HashMap::new(),
        seasons: table.options.season.map(Season::names).unwrap_or_default(),
        last: vec![0; columns.len()],
        descriptive: (0..columns.len()).filter(describes).collect(),
        is_row_a_station,
        selects_rows: table.selects_rows(),
        rows: 0,
        rows_not_kept: 0,
        not_kept: BTreeSet::new(),
        held: inventory.held,
        last_unit: (String::new(), None),
    };
    let mut carried = Carried::default();
    let guessed = table.raw.in_parallel(
        |_, is_last| Ok(is_last),
        |sheet, is_last| {
            let take = |row, carried: &Carried, remarks: &mut Remarks| {
                gatherer.add_row(Line::new(table, row, carried), remarks)
            };
            table.each_row((sheet, is_last), &mut carried, &mut inventory.remarks, take)
        },
    )?;
    inventory.remarks.warn_of_encoding(table.name(), guessed);
    inventory.held = gatherer.held;
    gatherer.tell_of_rows_not_kept(&mut inventory.remarks)?;
    gatherer.read_station_rows()?;

    let Gatherer { mut records, rows, .. } = gatherer;
    let is_one_station = records.windows(2).all(|pair| pair[0].key == pair[1].key);
    let has_own_place = is_row_a_station && columns.iter().any(|column| column.role.is_of_place());
    for record in records.iter_mut().filter(|_| is_one_station && !has_own_place) {
        if record.key.starts_with(NO_ID) {
            record.station.id = own_name.into();
        }
    }
    let is_untitled = |record: &&Record| record.key.starts_with(NO_ID) && !is_one_station;
    if let Some(record) =
        records.iter().find(is_untitled).filter(|_| table.layout().facts.contains_key(&Role::Id))
    {
        let problem = "no line above these flows names their station, as others do below; add one";
        return Err(Error::new(&record.station.origin, problem));
    }
    super::record::finish(records, table, inventory)?;
    read_rdb_names(table, inventory)?;
    Ok(rows)
}

impl Gatherer<'_> {
    fn add_row(&mut self, line: Line, remarks: &mut Remarks) -> Result<(), Error> {
        self.rows += 1;
        let Some(choice) = (if self.selects_rows { line.choice() } else { Some(0) }) else {
            self.count_not_kept(line);
            return Ok(());
        };
        let table = self.table;
        for (block, roles) in table.blocks() {
            let line = Line { roles, ..line };
            let places = [roles.of(Role::Peak), roles.of(Role::Flow)];
            let count = places[0].len() + places[1].len();
            if count == 0 || *block > 0 && line.is_blank_in(*block) {
                continue;
            }
            let stated = line.stated_time()?;
            let is_used = line.unused()?.is_none();
            for &place in places.into_iter().flatten() {
                let column = &table.columns()[place];
                let year = line.carried.year(place, column);
                let when = stated.with(column, year, table.first_water_month().unwrap_or(10));
                let number = self.record_of(line, place, when, remarks)?;
                let (flow, unit, mut codes) = self.flow(line, column, line.at(place))?;
                // In a grid of flows, an empty cell is no peak without a discharge.
                if flow.is_none() && (count > 1 || column.station.is_some()) {
                    continue;
                }
                let record = &mut self.records[number];
                let Some(when) = when else {
                    record.leave_out_undated(line, remarks);
                    continue;
                };
                if !when.is_on_the_calendar() {
                    if flow.is_some_and(|flow| flow > 0.0) {
                        let problem = "is on a day that its month lacks; correct the date";
                        return Err(line.fault(line.at(place), problem));
                    }
                    continue;
                }
                let mut since = None;
                if !record.is_series() {
                    codes = codes | record.check_as_peak(line, place, flow);
                    since = highest_since(line, when, remarks);
                }
                let flow = record
                    .in_own_unit(flow, unit)
                    .map_err(|problem| line.fault(line.at(place), &problem))?;
                let reading =
                    Reading { when, flow, codes, since, is_used, line: line.row.number() as u32 };
                let choice = 2 * choice + usize::from(column.spare);
                let held_before = record.held();
                record.add(choice, reading, column.role == Role::Flow, table.window());
                self.held.peaks = self.held.peaks + record.held() - held_before;
            }
        }
        self.held.check_flows(line.row)
    }

    /// The number of the record that a cell of flow belongs to. Its row describes the station too.
    fn record_of(
        &mut self,
        line: Line,
        place: usize,
        when: Option<When>,
        remarks: &mut Remarks,
    ) -> Result<usize, Error> {
        let column = &self.table.columns()[place];
        let made_up;
        let key = match self.id_of(line, column)? {
            Some(id) => id,
            None => {
                made_up = self.key_without_id(line);
                &made_up
            }
        };
        let cause = cause_of(line, when, &self.seasons);
        let is_another = |record: &Record| record.key != key || record.cause.as_deref() != cause;
        let mut number = self.last[place];
        if self.records.get(number).is_none_or(is_another) {
            let mut own = self.by_key.get(key).into_iter().flatten().copied();
            let of_cause = own.find(|&own| self.records[own].cause.as_deref() == cause);
            number = of_cause.unwrap_or(self.records.len());
            self.last[place] = number;
        }
        let edition = (line.carried.edition(), self.fingerprint(line));
        if number == self.records.len() {
            self.held.gauges += 1;
            let mut station = self.reader.station(line)?;
            station.id = match key.strip_prefix(NO_ID) {
                None => key.into(),
                Some(_) if self.is_row_a_station => self.reader.made_up_id(&station, line),
                Some(_) => crate::made_up_id::made_up_id(&station, [].into_iter()),
            };
            station.details_mut().among_peaks = true;
            self.by_key.entry(key.to_owned()).or_default().push(number);
            let mut record = Record::new(key.to_owned(), station, edition);
            record.cause = cause.map(str::to_owned);
            self.records.push(record);
        } else if self.records[number].edition != edition {
            let record = &mut self.records[number];
            record.edition = edition;
            if let Some(field) = absorb(&mut record.station, self.reader.station(line)?) {
                let warning = format!(
                    "{}: the {field} differs from that at {}, which is kept",
                    line.row.origin(),
                    record.station.origin
                );
                remarks.warn("conflicts", warning);
            }
        }
        Ok(number)
    }

    /// Describes the station of each column by the rows that the layout names.
    fn read_station_rows(&mut self) -> Result<(), Error> {
        let table = self.table;
        let mut rows = Vec::new();
        for (&role, label) in &table.layout().station_rows {
            let mut all = table.raw.head.rows();
            let Some(row) = all.find(|row| row.filled().next() == Some(label)) else {
                let problem = format!("no row starts with {}; correct the layout", quoted(label));
                return Err(Error::new(table.name(), problem));
            };
            rows.push((role, row));
        }
        let Some(&(_, first)) = rows.first() else { return Ok(()) };
        for (place, column) in table.columns().iter().enumerate() {
            if let Some(own) = column.station.as_ref().and_then(|id| self.by_key.get(id)) {
                let carried = Carried::of_column(&rows, place);
                let described = self.reader.station(Line::new(table, first, &carried))?;
                absorb(&mut self.records[own[0]].station, described);
            }
        }
        Ok(())
    }

    fn id_of<'l>(&self, line: Line<'l>, column: &'l Column) -> Result<Option<&'l str>, Error> {
        if let Some(id) = column.station.as_deref().or_else(|| line.id()) {
            return Ok(Some(id));
        }
        match (line.roles.of(Role::Id), line.roles.of(Role::Name)) {
            _ if self.is_row_a_station => Ok(None),
            ([ids, ..], _) => {
                Err(line.fault(line.at(*ids), "is empty; give every peak its station's id"))
            }
            (_, []) => Ok(None),
            _ => Ok(line.text(Role::Name)),
        }
    }

    /// Without an id, the rows of one place are one station's.
    fn key_without_id(&self, line: Line) -> String {
        let mut key = String::from(NO_ID);
        if self.is_row_a_station {
            return key + &line.carried.rows.to_string();
        }
        for &place in &self.descriptive {
            if self.table.columns()[place].role.is_of_place() && !line.row.cell(place).is_empty() {
                key.extend([line.row.cell(place), " "]);
            }
        }
        if let Some(shape) = line.row.shape() {
            key += &format!("{shape:?}");
        }
        key
    }

    /// Changes where a row says something else of its station.
    fn fingerprint(&self, line: Line) -> u64 {
        let mut sum = 0u64;
        if self.reader.has_attributes() || self.table.has_column(Role::Value) {
            return line.row.number() as u64;
        }
        for byte in self.descriptive.iter().flat_map(|&place| line.row.cell(place).bytes()) {
            sum = sum.wrapping_mul(257).wrapping_add(byte.into());
        }
        sum
    }

    /// `<120` and `>900` are read as USGS codes 4 and 8.
    fn flow(
        &mut self,
        line: Line,
        column: &Column,
        cell: Cell,
    ) -> Result<(Option<f64>, Option<FlowUnit>, Codes), Error> {
        let (codes, text) = match cell.text.split_at_checked(1) {
            _ if self.table.is_missing(cell.text) => return Ok((None, None, Codes::default())),
            Some(("<", rest)) if !rest.is_empty() => (Codes::LESS_THAN, rest.trim()),
            Some((">", rest)) if !rest.is_empty() => (Codes::GREATER_THAN, rest.trim()),
            _ => (Codes::default(), cell.text),
        };
        let measure = line.measure(cell, text)?.filter(|&(value, _)| !is_marker(value));
        let Some((value, typed)) = measure else { return Ok((None, None, codes)) };
        let flow = match column.logarithm {
            // As a negative number, it would pass for a missing day.
            None if text.starts_with('(') && value < 0.0 => {
                let problem = "may be an estimate or a footnote's number; remove the brackets, or \
                               leave the cell empty";
                return Err(line.fault(cell, problem));
            }
            Some(_) if value.abs() > 18.0 => {
                return Err(line.fault(cell, "is too large for a flow's logarithm; correct it"));
            }
            Some(Logarithm::Log10) => 10f64.powf(value),
            Some(Logarithm::Ln) => value.exp(),
            None => value,
        };
        let unit = match (typed, line.present(Role::FlowUnit)) {
            (Some(typed), _) => Some(self.unit(line, cell, typed)?),
            (None, Some(stated)) if stated.column().is_some() || column.unit.is_none() => {
                Some(self.unit(line, stated, stated.text)?)
            }
            (None, _) => column.unit,
        };
        Ok((Some(flow), unit, codes))
    }

    fn unit(&mut self, line: Line, cell: Cell, text: &str) -> Result<FlowUnit, Error> {
        if self.last_unit.0 != text {
            self.last_unit = (text.to_owned(), flow_unit(&key(text)));
        }
        self.last_unit.1.ok_or_else(|| {
            let units = list(FlowUnit::ALL.map(FlowUnit::name));
            line.fault(
                cell,
                &format!("is not in a unit of flow; give discharges, in one of {units}"),
            )
        })
    }

    fn count_not_kept(&mut self, line: Line) {
        self.rows_not_kept += 1;
        for (column, cell) in self.table.columns().iter().zip(line.row.cells()) {
            let kept =
                column.keep.as_ref().or((!column.prefer.is_empty()).then_some(&column.prefer));
            if self.not_kept.len() < 8
                && kept
                    .is_some_and(|kept| !kept.iter().any(|value| value.eq_ignore_ascii_case(cell)))
            {
                self.not_kept.insert(format!("{} under {}", quoted(cell), quoted(&column.header)));
            }
        }
    }

    fn tell_of_rows_not_kept(&self, remarks: &mut Remarks) -> Result<(), Error> {
        if self.rows_not_kept == 0 {
            return Ok(());
        }
        let name = self.table.name();
        let marks = Vec::from_iter(self.not_kept.iter().cloned()).join(" or ");
        if self.rows_not_kept == self.rows {
            let problem = format!(
                "its rows are not peak discharges, as {marks} shows; export the maximum discharges"
            );
            return Err(Error::foreign(name, problem));
        }
        let count = self.rows_not_kept;
        remarks.note(format!(
            "{name}: {count} rows with {marks} are not peak discharges, and are left out"
        ));
        Ok(())
    }
}

impl Record {
    fn leave_out_undated(&mut self, line: Line, remarks: &mut Remarks) {
        let origin = line.row.origin();
        let entry = (Unread::Undated, origin.number as i32);
        let unread = &mut self.station.details_mut().unread;
        if unread.len() < 1000 {
            unread.push(entry);
        }
        let warning = format!("{origin}: the peak has no year or date, and is left out");
        remarks.warn("peaks without a year", warning);
    }

    /// Keeps what would be wrong with an annual peak, and is not with a day of a series. Returns
    /// its codes.
    fn check_as_peak(&mut self, line: Line, place: usize, flow: Option<f64>) -> Codes {
        if flow.is_some_and(|flow| flow < 0.0) && self.negative.is_none() {
            let problem = "is negative; leave the cell empty if the peak is missing";
            self.negative = Some(line.fault(line.at(place), problem).into());
        }
        let (codes, unknown) = codes::parse(line.text(Role::Codes).unwrap_or_default());
        if let Some(unknown) = unknown.filter(|_| self.unknown_code.is_none()) {
            self.unknown_code = Some(format!(
                "{}: {} is not a USGS peak code, and has no effect",
                line.row.origin(),
                quoted(unknown)
            ));
        }
        codes
    }
}

/// An NWIS file names its stations only in comments: `#  USGS 01594440 PATUXENT RIVER`.
fn read_rdb_names(table: &Table, inventory: &mut Inventory) -> Result<(), Error> {
    for row in table.raw.head.rows().filter(|row| row.is_comment() && row.width() == 1) {
        let site = row.cell(0).strip_prefix("USGS ").and_then(|site| site.split_once(' '));
        let is_number = |id: &str| id.len() >= 8 && id.bytes().all(|digit| digit.is_ascii_digit());
        if let Some((id, name)) = site.filter(|(id, _)| is_number(id)) {
            let mut station = Station::new(id, row.origin());
            station.details_mut().name = Some(name.trim().to_owned());
            station.details_mut().among_peaks = true;
            inventory.add(station)?;
        }
    }
    Ok(())
}
