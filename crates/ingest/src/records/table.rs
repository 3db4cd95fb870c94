//! A table whose layout is known.

use std::collections::HashSet;

use super::conventions::Conventions;
use super::days::Window;
use crate::cells::is_missing;
use crate::error::quoted;
use crate::layout::binding::Binding;
use crate::layout::pattern::Pattern;
use crate::layout::{Column, Layout};
use crate::raw_table::RawTable;
use crate::sheet::Row;
use crate::{Error, Options, Role, Sheet};

/// The columns of each role. Where there are several, a row's first filled cell counts.
#[derive(Clone)]
pub(crate) struct Roles(Vec<Vec<usize>>);

impl Roles {
    pub(crate) fn of(&self, role: Role) -> &[usize] {
        &self.0[role as usize]
    }
}

/// Finds the rows that are no data in a part of a long text, which may be its last: each
/// with the label that shows it.
pub(crate) type LateRows<'a> = dyn Fn(&Sheet, bool) -> Vec<(usize, String)> + Sync + 'a;

pub(crate) struct Table<'a> {
    pub(crate) raw: RawTable<'a>,
    pub(crate) binding: &'a Binding,
    pub(crate) options: &'a Options,
    /// Set where the layout was guessed from the head of a long text.
    pub(super) late_rows: Option<&'a LateRows<'a>>,
    /// Those of no block, and then those of each block.
    blocks: Vec<(usize, Roles)>,
    pub(super) facts: Vec<(Role, Pattern)>,
    pub(super) skipped: HashSet<&'a str>,
    /// The columns in which a row may have one of `skipped`, beside its first.
    pub(super) key_columns: Vec<usize>,
    missing_numbers: Vec<f64>,
    /// The last line above the data.
    pub(super) last_header_line: Option<usize>,
    pub(super) has_details: bool,
    pub(super) conventions: Conventions,
}

impl<'a> Table<'a> {
    pub(crate) fn new(
        raw: RawTable<'a>,
        binding: &'a Binding,
        options: &'a Options,
        late_rows: Option<&'a LateRows<'a>>,
    ) -> Self {
        let Binding { layout, columns, header } = binding;
        let mut numbers: Vec<usize> = columns.iter().map(|column| column.block).collect();
        numbers.push(0);
        numbers.sort_unstable();
        numbers.dedup();
        let is_key =
            |&place: &usize| columns[place].role == Role::Id || columns[place].role.is_time();
        let skipped = layout.skip_rows.iter().chain(layout.station_rows.values());
        let mut table = Self {
            raw,
            binding,
            options,
            late_rows,
            blocks: numbers
                .iter()
                .map(|&block| (block, roles_of(binding, block, options)))
                .collect(),
            facts: layout.facts.iter().map(|(role, text)| (*role, Pattern::new(text))).collect(),
            skipped: skipped.map(String::as_str).collect(),
            key_columns: (0..columns.len()).filter(is_key).take(4).collect(),
            missing_numbers: layout.missing.iter().filter_map(|mark| mark.parse().ok()).collect(),
            last_header_line: header.end.checked_sub(1).map(|last| raw.head.row(last).number()),
            has_details: false,
            conventions: Conventions::new(columns.len()),
        };
        let is_detail = |role: Role| role > Role::Id && role <= Role::Reason && !role.is_of_place();
        table.has_details = table.has(Role::CentroidLon)
            || table.has(Role::FlowUnit)
            || Role::all().any(|role| is_detail(role) && table.has(role));
        table
    }

    pub(crate) fn name(&self) -> &'a str {
        &self.raw.head.name
    }

    pub(crate) fn layout(&self) -> &'a Layout {
        &self.binding.layout
    }

    pub(crate) fn columns(&self) -> &'a [Column] {
        &self.binding.columns
    }

    /// Each block's number and roles, with the columns of no block among them.
    pub(super) fn blocks(&self) -> &[(usize, Roles)] {
        &self.blocks
    }

    pub(crate) fn has_column(&self, role: Role) -> bool {
        self.blocks.iter().any(|(_, roles)| !roles.of(role).is_empty())
    }

    /// As a column, a fact or a row.
    pub(crate) fn has(&self, role: Role) -> bool {
        let Layout { facts, station_rows, .. } = self.layout();
        self.has_column(role) || facts.contains_key(&role) || station_rows.contains_key(&role)
    }

    pub(crate) fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.has(role))
    }

    pub(crate) fn has_flows(&self) -> bool {
        self.columns().iter().any(|column| column.role.is_flow())
    }

    /// Whether it holds the flows of one station, and gives no id.
    pub(crate) fn is_one_record(&self) -> bool {
        let is_nameless = |column: &Column| column.role.is_flow() && column.station.is_none();
        self.columns().iter().any(is_nameless) && !self.has(Role::Id)
    }

    /// Whether a row's meaning depends on those above it.
    pub(super) fn carries_down(&self) -> bool {
        !self.facts.is_empty()
            || self.layout().end_before.is_some()
            || self.columns().iter().any(|column| column.fill_down)
    }

    pub(super) fn first_water_month(&self) -> Option<u32> {
        self.options.water_year_start.or(self.layout().water_year_start)
    }

    /// None for annual peaks.
    pub(super) fn window(&self) -> Option<Window> {
        let first_month = self.first_water_month().unwrap_or(10) as usize;
        Some(Window { days: self.options.duration_days? as usize, first_month })
    }

    #[inline]
    pub(super) fn is_missing(&self, text: &str) -> bool {
        is_missing(text) || self.layout().missing.iter().any(|mark| mark.eq_ignore_ascii_case(text))
    }

    pub(super) fn is_missing_number(&self, value: f64) -> bool {
        self.missing_numbers.contains(&value)
    }

    pub(super) fn header_row(&self) -> Option<Row<'a>> {
        let header = &self.binding.header;
        (!header.is_empty()).then(|| self.raw.head.row(header.start))
    }

    /// Refuses a layout by which nothing sound can be read.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let place = self.header_row().map_or(self.name().into(), |row| row.origin().to_string());
        let fault = |problem: String| Err(Error::new(&place, problem));
        if let Some(column) = self.columns().iter().find(|column| column.role == Role::Undecided) {
            let header = quoted(&column.header);
            return fault(format!(
                "the column {header} has no role; give it one in the layout, or \"unused\""
            ));
        }
        for pair in [[Role::Lon, Role::Lat], [Role::CentroidLon, Role::CentroidLat]] {
            if self.has(pair[0]) != self.has(pair[1]) {
                let [lon, lat] = pair.map(Role::name);
                return fault(format!("the layout has only one of {lon} and {lat}; give both"));
            }
        }
        for column in self.columns().iter().filter(|column| column.role.is_flow()) {
            let own = self.blocks.iter().find(|(block, _)| *block == column.block);
            let has_year = |role: &Role| {
                own.is_some_and(|(_, roles)| !roles.of(*role).is_empty())
                    || self.layout().facts.contains_key(role)
            };
            if column.year.is_none() && !Role::YEARS.iter().any(has_year) {
                let header = quoted(&column.header);
                return fault(format!(
                    "the flows of {header} have no years; in the layout, give a column the role \
                     year, water_year or date"
                ));
            }
        }
        let says_something = self.has_flows()
            || self.raw.head.shapes.is_some()
            || self.has_any(&Role::PLACES)
            || self.has_any(&[Role::Id, Role::Skew, Role::UnbiasedSkew, Role::Value]);
        if !says_something || self.has_any(&Role::YEARS) && !self.has_flows() {
            return fault(
                "the layout gives no stations; give a column the role peak, or else id, lon or skew \
                 and none a year or date"
                    .into(),
            );
        }
        Ok(())
    }
}

fn roles_of(binding: &Binding, block: usize, options: &Options) -> Roles {
    let mut roles = vec![Vec::new(); Role::COUNT];
    for (place, column) in binding.columns.iter().enumerate() {
        if column.block == block || column.block == 0 && !column.role.is_flow() {
            roles[column.role as usize].push(place);
        }
    }
    // Of two columns of one role, the layout's order says which comes first.
    let listed = &binding.layout.columns;
    roles[Role::Id as usize].sort_by_key(|&place| {
        listed.iter().position(|column| column.header == binding.columns[place].header)
    });
    for (role, name) in options.columns.iter().filter(|(role, _)| *role >= Role::Value) {
        roles[*role as usize].extend(binding.position(name));
    }
    Roles(roles)
}
