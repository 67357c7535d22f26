//! Assigns a role to each column of a sheet, and reads the values in their cells.

use std::fmt::Display;

use super::headings::{self, Certainty, HeadingMatch};
use super::units::{LOADS, Unit, normalised};
use super::{clock, degrees};
use crate::allocation::formats::error::{OptionsError, ReadError};
use crate::allocation::formats::options::{ColumnRole, SheetOptions};
use crate::allocation::formats::tokens::quoted;
use crate::input::sheet::{Row, Sheet, column_letters};
use crate::input::{InputError, single_line};

/// A column that has a role.
pub struct Column {
    pub index: usize,
    /// The unit that its heading names, as it is written there. It is empty if there is none.
    pub unit: String,
}

/// A sheet, and the column that has each role.
pub struct Columns<'a> {
    /// What error messages call the file.
    file: &'a str,
    pub sheet: &'a Sheet,
    /// Indexed by `ColumnRole`.
    by_role: Vec<Option<Column>>,
}

/// Whether a cell is empty, or holds a dash that stands for "nothing".
pub fn is_blank(cell: &str) -> bool {
    ["", "-", "–", "—"].contains(&cell)
}

/// Whether a column's cells confirm a role that its heading only suggests.
fn cells_suit(role: ColumnRole, cells: &[&str]) -> bool {
    let begins_as_number = |cell: &&str| {
        cell.trim_start_matches(['-', '+', '−', '.', ',', '(', '['])
            .starts_with(|first: char| first.is_ascii_digit() || first == '=')
    };
    match role {
        ColumnRole::Id => {
            let mut seen = std::collections::HashSet::new();
            cells.iter().all(|cell| seen.insert(cell.to_lowercase()))
        }
        ColumnRole::Name => !cells.iter().all(|cell| degrees::pair(cell).is_some()),
        ColumnRole::RowType | ColumnRole::Window => true,
        ColumnRole::DemandUnit => {
            cells.iter().any(|cell| Unit::named(cell, LOADS).is_some() && !begins_as_number(cell))
        }
        ColumnRole::IsDepot => cells.iter().all(|cell| parse_bool(cell).is_some()),
        ColumnRole::Position => cells.iter().any(|cell| degrees::pair(cell).is_some()),
        ColumnRole::Date => {
            cells.iter().any(|cell| clock::timestamp(cell).is_some_and(|timestamp| timestamp.day.is_some()))
        }
        _ => cells.iter().any(|cell| begins_as_number(cell) || clock::timestamp(cell).is_some()),
    }
}

pub fn parse_bool(cell: &str) -> Option<bool> {
    match &*cell.to_lowercase() {
        "1" | "true" | "yes" | "y" | "x" => Some(true),
        "0" | "false" | "no" | "n" => Some(false),
        _ => None,
    }
}

impl<'a> Columns<'a> {
    /// Assigns the roles: first those that `options` give, and then those that the headings suggest.
    /// `has_capacity` says whether the caller gives a capacity, so that the choice of a demand column
    /// matters even if the sheet has none.
    pub fn assign(
        file: &'a str,
        sheet: &'a Sheet,
        options: &SheetOptions,
        has_capacity: bool,
    ) -> Result<Self, ReadError> {
        let mut columns = Self { file, sheet, by_role: ColumnRole::ALL.iter().map(|_| None).collect() };
        let mut unassigned: Vec<usize> = (0..sheet.header.cells.len()).collect();
        for heading in &options.ignored {
            let index = columns.index_of(heading)?;
            unassigned.retain(|&other| other != index);
        }
        for choice in &options.columns {
            let index = columns.index_of(&choice.heading)?;
            let unit = headings::unit_as(sheet.header.cell(index), choice.role);
            columns.by_role[choice.role as usize] = Some(Column { index, unit });
            unassigned.retain(|&other| other != index);
        }
        unassigned.retain(|&index| !sheet.header.cell(index).starts_with('#'));
        let mut matches: Vec<(usize, HeadingMatch)> = unassigned
            .iter()
            .flat_map(|&index| {
                headings::matches(sheet.header.cell(index)).into_iter().map(move |found| (index, found))
            })
            .filter(|(index, found)| columns.is_confirmed_by_cells(*index, found))
            .collect();
        columns.find_dates_beside_times(&mut matches);
        // The capacity goes first, since its unit may tell which of two columns is the demand.
        for &role in [ColumnRole::Capacity].iter().chain(ColumnRole::ALL) {
            let candidates =
                matches.iter().filter(|(index, found)| found.role == role && !columns.is_used(*index));
            if !columns.has(role) {
                columns.by_role[role as usize] = columns.choose(candidates.collect(), has_capacity)?;
            }
        }
        columns.drop_redundant_columns(options);
        unassigned
            .into_iter()
            .filter(|&index| !columns.is_used(index))
            .try_for_each(|index| columns.check_unused(index))?;
        Ok(columns)
    }

    /// Finds a column by its heading, with or without the unit, or else by its letters, such as `C`.
    fn index_of(&self, name: &str) -> Result<usize, ReadError> {
        let headings = &self.sheet.header.cells;
        let find = |is_it: &dyn Fn(&str) -> bool| headings.iter().position(|heading| is_it(heading));
        let found = find(&|heading| heading == name)
            .or_else(|| find(&|heading| normalised(heading) == normalised(name)))
            .or_else(|| {
                find(&|heading| heading.split(['(', '[']).next().map(normalised) == Some(normalised(name)))
            })
            .or_else(|| (0..headings.len()).find(|&index| column_letters(index) == name));
        found.ok_or_else(|| {
            let all: Vec<String> = self.sheet.header.filled().take(40).map(quoted).collect();
            self.header_error(format!(
                "there is no column {}; the headings are {}",
                quoted(name),
                all.join(", ")
            ))
        })
    }

    /// The cells of a column that are not blank.
    pub fn cells_at(&self, index: usize) -> Vec<&'a str> {
        self.sheet.rows.iter().map(|row| row.cell(index)).filter(|cell| !is_blank(cell)).collect()
    }

    /// If some columns hold times of day, a column such as `Due date` that holds only dates gives the day
    /// for those times, and is not an end of the window itself.
    fn find_dates_beside_times(&self, matches: &mut [(usize, HeadingMatch)]) {
        let is_time = |found: &HeadingMatch| {
            matches!(found.role, ColumnRole::Window | ColumnRole::Ready | ColumnRole::Due)
        };
        let has_only_dates = |index: usize| {
            let cells = self.cells_at(index);
            !cells.is_empty()
                && cells
                    .iter()
                    .all(|cell| clock::timestamp(cell).is_some_and(|timestamp| timestamp.minutes.is_none()))
        };
        let has_times = |index: usize| self.cells_at(index).iter().any(|cell| cell.contains(':'));
        if matches.iter().any(|(index, found)| is_time(found) && has_times(*index)) {
            let dates = matches.iter_mut().filter(|(index, found)| is_time(found) && has_only_dates(*index));
            dates.for_each(|(_, found)| found.role = ColumnRole::Date);
        }
    }

    /// Whether a column may take the role that its heading matches. A doubtful match needs cells that suit
    /// it.
    fn is_confirmed_by_cells(&self, index: usize, found: &HeadingMatch) -> bool {
        let cells = self.cells_at(index);
        // Some headings are doubtful even as exact matches. Carriers call a kind of delivery `service`, for
        // one.
        let is_sure = found.certainty != Certainty::Likely
            && !matches!(found.role, ColumnRole::Service | ColumnRole::Position | ColumnRole::Date);
        is_sure
            || cells.is_empty() && found.certainty != Certainty::Likely
            || !cells.is_empty() && cells_suit(found.role, &cells)
    }

    /// Chooses among the columns that match one role. It fails if two are equally likely and the choice
    /// would change the plan.
    fn choose(
        &self,
        mut candidates: Vec<&(usize, HeadingMatch)>,
        has_capacity: bool,
    ) -> Result<Option<Column>, ReadError> {
        candidates.sort_by_key(|(index, found)| (self.cells_at(*index).is_empty(), found.certainty));
        let Some(&(first, found)) = candidates.first() else { return Ok(None) };
        let role = found.role;
        candidates.retain(|(index, _)| index == first || !self.cells_at(*index).is_empty());
        if role.is_label() {
            candidates.truncate(1);
        } else if found.certainty == Certainty::Exact {
            candidates.retain(|(_, found)| found.certainty == Certainty::Exact);
        } else if role == ColumnRole::Demand {
            let capacity = self.unit(ColumnRole::Capacity);
            let suits = |found: &HeadingMatch| {
                Unit::named(&found.unit, role.dimensions())
                    .zip(capacity)
                    .and_then(|(own, its)| own.in_terms_of(its))
                    .is_some()
            };
            if candidates.iter().any(|(_, found)| suits(found)) {
                candidates.retain(|(_, found)| suits(found));
            } else if !has_capacity && !self.has(ColumnRole::Capacity) {
                // With no capacity, the choice changes no route.
                candidates.truncate(1);
            }
        }
        match candidates[..] {
            [(one, _), (other, _), ..] => {
                let [first, second] = [one, other].map(|&index| self.sheet.header.cell(index).to_owned());
                Err(self.options_error(
                    Some(self.sheet.header.line),
                    OptionsError::AmbiguousColumn { role, first, second },
                ))
            }
            _ => Ok(candidates
                .first()
                .map(|(index, found)| Column { index: *index, unit: found.unit.clone() })),
        }
    }

    /// Where a sheet gives the same thing twice, such as a position in two cells and in one, the plainer
    /// form is kept, unless the options name the other.
    fn drop_redundant_columns(&mut self, options: &SheetOptions) {
        use ColumnRole::{Due, Latitude, Longitude, Position, Ready, Window, X, Y};
        let alternatives: [(&[ColumnRole], &[ColumnRole]); 4] = [
            (&[Latitude, Longitude], &[Position]),
            (&[Latitude, Longitude], &[X, Y]),
            (&[X, Y], &[Position]),
            (&[Ready, Due], &[Window]),
        ];
        for (first, second) in alternatives {
            let is_asked = options.columns.iter().any(|choice| second.contains(&choice.role));
            let (kept, dropped) = if is_asked { (second, first) } else { (first, second) };
            let is_filled = |&role: &ColumnRole| {
                self.get(role).is_some_and(|column| !self.cells_at(column.index).is_empty())
            };
            if kept.iter().all(is_filled) {
                dropped.iter().for_each(|&role| self.by_role[role as usize] = None);
            }
        }
    }

    /// A column without a role is skipped, unless it asks for something that cannot be planned or its
    /// heading is a misspelling of a role that no column has.
    fn check_unused(&self, index: usize) -> Result<(), ReadError> {
        let heading = self.sheet.header.cell(index);
        let asks = |row: &&Row| !is_blank(row.cell(index)) && parse_bool(row.cell(index)) != Some(false);
        if let Some((what, row)) = headings::unsupported(heading).zip(self.sheet.rows.iter().find(asks)) {
            return Err(self.error_at(
                row.line,
                format!("the column {} asks for {what}, which Treewright cannot plan for", quoted(heading)),
            ));
        }
        let is_lacking = |(role, _): &(ColumnRole, &str)| {
            !self.has(*role) && headings::matches(heading).is_empty() && {
                let cells = self.cells_at(index);
                role.is_label() || cells.is_empty() || cells_suit(*role, &cells)
            }
        };
        headings::misspelt(heading).filter(is_lacking).map_or(Ok(()), |(_, known)| {
            let cause = OptionsError::MisspeltHeading { heading: heading.to_owned(), known };
            Err(self.options_error(Some(self.sheet.header.line), cause))
        })
    }

    pub fn get(&self, role: ColumnRole) -> Option<&Column> {
        self.by_role[role as usize].as_ref()
    }

    pub fn has(&self, role: ColumnRole) -> bool {
        self.get(role).is_some()
    }

    pub fn role_at(&self, index: usize) -> Option<ColumnRole> {
        ColumnRole::ALL
            .iter()
            .copied()
            .find(|&role| self.get(role).is_some_and(|column| column.index == index))
    }

    pub fn is_used(&self, index: usize) -> bool {
        self.role_at(index).is_some()
    }

    /// The columns that an exported schedule repeats. The schedule has its own column for the name, and the
    /// robots' figures belong to no task.
    pub fn exported(&self) -> Vec<usize> {
        let is_exported = |&index: &usize| match self.role_at(index) {
            Some(role) => !matches!(
                role,
                ColumnRole::Name | ColumnRole::Capacity | ColumnRole::Robots | ColumnRole::Speed
            ),
            None => !self.sheet.header.cell(index).is_empty() || !self.cells_at(index).is_empty(),
        };
        let widest = self.sheet.rows.iter().chain([&self.sheet.header]).map(|row| row.cells.len()).max();
        (0..widest.unwrap_or(0)).filter(is_exported).collect()
    }

    pub fn heading(&self, role: ColumnRole) -> &'a str {
        self.get(role).map_or("", |column| self.sheet.header.cell(column.index))
    }

    /// Gives the columns whose headings name no unit the units in `row`, which is just below the header.
    pub fn take_units_from(&mut self, row: &Row) {
        for column in self.by_role.iter_mut().flatten().filter(|column| column.unit.is_empty()) {
            column.unit =
                Some(row.cell(column.index)).filter(|cell| !is_blank(cell)).unwrap_or_default().to_owned();
        }
    }

    pub fn unit(&self, role: ColumnRole) -> Option<&'static Unit> {
        Unit::named(&self.get(role)?.unit, role.dimensions())
    }

    /// The row's cell for a role. `None` if no column has the role, or the cell is blank.
    pub fn cell<'r>(&self, row: &'r Row, role: ColumnRole) -> Option<&'r str> {
        Some(row.cell(self.get(role)?.index)).filter(|cell| !is_blank(cell))
    }

    pub fn error_at(&self, line: usize, cause: String) -> ReadError {
        InputError::new(self.file, Some(line), cause).into()
    }

    pub fn header_error(&self, cause: String) -> ReadError {
        self.error_at(self.sheet.header.line, cause)
    }

    /// An error about one cell, which is named by its line and its column's heading.
    pub fn cell_error(&self, row: &Row, role: ColumnRole, cause: impl Display) -> ReadError {
        self.error_at(row.line, format!("{}: {cause}", single_line(self.heading(role))))
    }

    pub fn options_error(&self, line: Option<usize>, cause: OptionsError) -> ReadError {
        ReadError::options(self.file, line, cause)
    }

    /// A cell's number and its unit. The unit comes from the cell itself, or else from the row's unit
    /// column, or else from the heading.
    pub fn quantity(
        &self,
        row: &Row,
        role: ColumnRole,
    ) -> Result<Option<(f64, Option<&'static Unit>)>, ReadError> {
        let Some(cell) = self.cell(row, role) else { return Ok(None) };
        let (digits, word) = cell.split_at(cell.find(char::is_alphabetic).unwrap_or(0));
        let own = Unit::named(&normalised(word), role.dimensions()).filter(|_| !digits.is_empty());
        let of_row = || {
            Unit::named(self.cell(row, ColumnRole::DemandUnit).filter(|_| role == ColumnRole::Demand)?, LOADS)
        };
        let value = self.sheet.number(if own.is_some() { digits.trim_end() } else { cell });
        Ok(Some((
            value.map_err(|cause| self.cell_error(row, role, cause))?,
            own.or_else(of_row).or(self.unit(role)),
        )))
    }

    /// A cell's number, converted to the unit `wanted`. It is not converted if either unit is unknown.
    pub fn number_in(
        &self,
        row: &Row,
        role: ColumnRole,
        wanted: Option<&Unit>,
    ) -> Result<Option<f64>, ReadError> {
        let converted = |(value, unit): (f64, Option<&Unit>)| {
            let Some((unit, wanted)) = unit.zip(wanted).filter(|(unit, wanted)| unit != wanted) else {
                return Ok(value);
            };
            let factor = unit.in_terms_of(wanted).ok_or_else(|| {
                let cause = format!(
                    "it is in {}, which cannot be compared with loads in {}",
                    unit.symbol, wanted.symbol
                );
                self.cell_error(row, role, cause)
            })?;
            Ok(value * factor)
        };
        self.quantity(row, role)?.map(converted).transpose()
    }

    /// The unit of a column's heading, or else the first that one of these rows names.
    pub fn unit_among(&self, rows: &[&Row], role: ColumnRole) -> Option<&'static Unit> {
        self.unit(role).or_else(|| rows.iter().find_map(|row| self.quantity(row, role).ok()??.1))
    }
}
