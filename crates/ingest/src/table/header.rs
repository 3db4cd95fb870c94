//! Finds a table's header, and what each column means.

use skewmap_text::closest;

use super::roles::{Keys, NAMES, key};
use super::vocabulary::{has_unit_of_level, names_a_flow, says_greatest};
use crate::error::quoted;
use crate::inventory::Inventory;
use crate::sheet::Row;
use crate::{Error, Options, Role, Sheet};

/// Rows of titles and notes that may stand above the header, comments aside.
pub(crate) const SEARCHED_ROWS: usize = 60;
/// Headers beyond this many are not compared with the known names.
const NAMED_COLUMNS: usize = 2_000;

/// The column of each role that the table has.
pub(crate) struct Columns {
    of_role: [Option<usize>; NAMES.len()],
    /// The roles whose columns the user has named.
    named: Vec<Role>,
}

impl Columns {
    pub(crate) fn of(header: Row, options: &Options) -> Self {
        let keys: Vec<Keys> = header.cells().take(NAMED_COLUMNS).map(Keys::of).collect();
        let mut columns = Self { of_role: [None; NAMES.len()], named: Vec::new() };
        for (role, name) in &options.columns {
            let exact = header.cells().position(|cell| cell == name);
            columns.of_role[*role as usize] = exact.or_else(|| {
                keys.iter().position(|keys| !keys.whole.is_empty() && keys.whole == key(name))
            });
        }
        columns.named = columns.roles().collect();
        // A column that the user has named displaces its rivals too.
        let rivals = [
            (Role::Skew, Role::UnbiasedSkew),
            (Role::Years, Role::EffectiveYears),
            (Role::Date, Role::WaterYear),
            (Role::Area, Role::AreaKm2),
            (Role::Area, Role::AreaMi2),
        ];
        let displaced: Vec<Role> = rivals
            .iter()
            .filter(|(named, _)| columns.has(*named))
            .map(|&(_, rival)| rival)
            .collect();
        for (role, _) in NAMES {
            if !columns.has(role) && !displaced.contains(&role) {
                let free = (0..keys.len()).filter(|&column| columns.role_of(column).is_none());
                let ranked = free.filter_map(|column| Some((role.rank(&keys[column])?, column)));
                columns.of_role[role as usize] = ranked.min().map(|(_, column)| column);
            }
        }
        columns.prefer_station_skew(&keys);
        columns.guess_peak(header, &keys);
        // These services call their longitude and latitude x and y.
        if !columns.has(Role::Lon)
            && keys
                .iter()
                .any(|keys| ["monitoringlocationid", "datatypeen"].contains(&keys.whole.as_str()))
        {
            for (plain, degrees) in [(Role::X, Role::Lon), (Role::Y, Role::Lat)] {
                if !columns.was_named(plain) {
                    columns.of_role.swap(plain as usize, degrees as usize);
                }
            }
        }
        columns
    }

    /// Beside `AtSiteSkew`, a plain `Skew` is the weighted one.
    fn prefer_station_skew(&mut self, keys: &[Keys]) {
        let own = keys.iter().position(|keys| {
            ["atsiteskew", "stationskew", "sampleskew"].contains(&keys.without_unit.as_str())
        });
        if own.is_some() && !self.was_named(Role::Skew) {
            self.set(Role::Skew, own);
        }
    }

    /// Where there are years, the peak is the one column that speaks of a flow, or else `value`.
    fn guess_peak(&mut self, header: Row, keys: &[Keys]) {
        if self.get(Role::Peak).is_some_and(|column| has_unit_of_level(header.cell(column)))
            && !self.was_named(Role::Peak)
        {
            self.set(Role::Peak, None);
        }
        if self.has(Role::Peak) || !self.has_time() || self.has(Role::Value) {
            return;
        }
        let free = || (0..keys.len()).filter(|&column| self.role_of(column).is_none());
        let mut flows: Vec<usize> =
            free().filter(|&column| names_a_flow(header.cell(column))).collect();
        if flows.len() > 1 {
            flows.retain(|&column| says_greatest(header.cell(column)));
        }
        let peak = match flows[..] {
            [only] => Some(only),
            _ => free().find(|&column| {
                keys[column].without_unit == "value" && !has_unit_of_level(header.cell(column))
            }),
        };
        self.set(Role::Peak, peak);
    }

    pub(crate) fn set(&mut self, role: Role, column: Option<usize>) {
        self.of_role[role as usize] = column;
    }

    pub(crate) fn was_named(&self, role: Role) -> bool {
        self.named.contains(&role)
    }

    pub(crate) fn get(&self, role: Role) -> Option<usize> {
        self.of_role[role as usize]
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        self.get(role).is_some()
    }

    pub(crate) fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.has(role))
    }

    pub(crate) fn has_time(&self) -> bool {
        self.has_any(&[Role::WaterYear, Role::Date, Role::Year])
    }

    pub(crate) fn roles(&self) -> impl Iterator<Item = Role> + '_ {
        NAMES.iter().map(|&(role, _)| role).filter(|&role| self.has(role))
    }

    /// The value and weight columns may be any column, so they do not count here.
    pub(crate) fn role_of(&self, column: usize) -> Option<Role> {
        self.roles().find(|&role| {
            self.get(role) == Some(column) && !matches!(role, Role::Value | Role::Weight)
        })
    }

    /// Refuses what would be a guess: two columns of one name, or half of a pair.
    pub(crate) fn check(&self, header: Row) -> Result<(), Error> {
        for (role, column) in self
            .roles()
            .filter(|&role| role != Role::Month)
            .filter_map(|role| Some((role, self.get(role)?)))
        {
            let name = header.cell(column);
            if header.cells().filter(|other| other.to_lowercase() == name.to_lowercase()).count()
                > 1
            {
                return Err(Error::new(
                    header.origin(),
                    format!(
                        "two columns are named {}; rename the one that is not the {}",
                        quoted(name),
                        role.name()
                    ),
                ));
            }
        }
        for pair in [[Role::Lon, Role::Lat], [Role::CentroidLon, Role::CentroidLat]] {
            if let (Some(found), Some(lacking)) = (
                pair.into_iter().find(|&role| self.has(role)),
                pair.into_iter().find(|&role| !self.has(role)),
            ) {
                let hint = closest(lacking.name(), self.unknown(header))
                    .or_else(|| closest(&format!("{}itude", lacking.name()), self.unknown(header)));
                let example = hint.map_or(String::new(), |name| format!(" {}", quoted(name)));
                let problem = format!(
                    "there is a {} column but no {}; name it with {}{example}",
                    found.name(),
                    lacking.name(),
                    lacking.flag()
                );
                return Err(Error::new(header.origin(), problem));
            }
        }
        Ok(())
    }

    fn unknown<'a>(&self, header: Row<'a>) -> impl Iterator<Item = &'a str> {
        header
            .cells()
            .enumerate()
            .filter(|&(column, _)| self.role_of(column).is_none())
            .map(|(_, name)| name)
    }
}

/// The row with the most known names, then the most cells; with those two counts.
pub(crate) fn find<'a>(sheet: &'a Sheet, options: &Options) -> Option<(Row<'a>, (usize, usize))> {
    if sheet.shapes.is_some() {
        return sheet.rows().next().map(|row| (row, (0, 0)));
    }
    let last = sheet
        .rows()
        .filter(|row| !row.is_comment())
        .nth(SEARCHED_ROWS)
        .map_or(usize::MAX, |row| row.index);
    let candidates = sheet
        .rows()
        .take(last)
        .filter(|row| !row.is_comment() || row.width() > 1)
        .take(10 * SEARCHED_ROWS);
    let worded =
        candidates.filter(|row| row.cells().any(|cell| cell.starts_with(char::is_alphabetic)));
    let scored =
        worded.map(|row| (row, (Columns::of(row, options).roles().count(), row.filled().count())));
    scored.filter(|(_, (roles, _))| *roles > 0).min_by_key(|&(row, (roles, cells))| {
        (std::cmp::Reverse((roles, !row.is_comment(), cells)), row.index)
    })
}

/// A column that the user named must be in at least one table.
pub(crate) fn check_named_columns(options: &Options, inventory: &Inventory) -> Result<(), Error> {
    let is_seen = |name: &str| inventory.headers.iter().any(|header| key(header) == key(name));
    let Some((role, name)) = options.columns.iter().find(|(_, name)| !is_seen(name)) else {
        return Ok(());
    };
    let remedy = match closest(name, inventory.headers.iter().map(String::as_str)) {
        Some(similar) => format!("did you mean {}?", quoted(similar)),
        None => format!("the columns are {}", list(inventory.headers.iter().map(String::as_str))),
    };
    Err(Error::new(role.flag(), format!("no input has a column {}; {remedy}", quoted(name))))
}

pub(crate) fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.take(25).map(quoted).collect::<Vec<_>>().join(", ")
}
