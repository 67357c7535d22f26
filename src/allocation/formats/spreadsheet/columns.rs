//! Which column of a sheet has which meaning, and the values in their cells.

use super::headings::{self, Certainty, Heading, Meaning};
use super::units::{LOADS, Unit, folded};
use super::{SheetOptions, clock, position};
use crate::allocation::model::instance::Fault;
use crate::input::sheet::{Row, Sheet, column_letters};
use crate::input::{head, single_line};

pub struct Column {
    pub index: usize,
    /// As it was written.
    pub unit: String,
}

pub struct Columns<'a> {
    pub sheet: &'a Sheet,
    by_meaning: Vec<Option<Column>>,
}

/// A text of the user's, as a message shows it.
pub fn quoted(text: &str) -> String {
    format!("`{}`", head(&single_line(text), 40))
}

/// A heading as it is typed after a flag.
pub fn typed(heading: &str) -> String {
    let heading = single_line(heading);
    if heading.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
        heading
    } else {
        format!("\"{heading}\"")
    }
}

/// What stands in a cell for "nothing".
pub fn is_blank(cell: &str) -> bool {
    ["", "-", "–", "—"].contains(&cell)
}

/// Whether a column's cells bear out a meaning that its heading only suggests.
fn cells_suit(meaning: Meaning, cells: &[&str]) -> bool {
    let begins_as_number = |cell: &&str| {
        cell.trim_start_matches(['-', '+', '−', '.', ',', '(', '['])
            .starts_with(|first: char| first.is_ascii_digit() || first == '=')
    };
    match meaning {
        Meaning::Id => {
            let mut seen = std::collections::HashSet::new();
            cells.iter().all(|cell| seen.insert(cell.to_lowercase()))
        }
        Meaning::Name => !cells.iter().all(|cell| position::pair(cell).is_some()),
        Meaning::Kind | Meaning::Window => true,
        Meaning::DemandUnit => {
            cells.iter().any(|cell| Unit::named(cell, LOADS).is_some() && !begins_as_number(cell))
        }
        Meaning::IsDepot => cells.iter().all(|cell| truth(cell).is_some()),
        Meaning::Position => cells.iter().any(|cell| position::pair(cell).is_some()),
        Meaning::Date => cells.iter().any(|cell| clock::stamp(cell).is_some_and(|stamp| stamp.day.is_some())),
        _ => cells.iter().any(|cell| begins_as_number(cell) || clock::stamp(cell).is_some()),
    }
}

pub fn truth(cell: &str) -> Option<bool> {
    match &*cell.to_lowercase() {
        "1" | "true" | "yes" | "y" | "x" => Some(true),
        "0" | "false" | "no" | "n" => Some(false),
        _ => None,
    }
}

impl<'a> Columns<'a> {
    /// `has_capacity` says that the command line gives one.
    pub fn assign(sheet: &'a Sheet, options: &SheetOptions, has_capacity: bool) -> Result<Self, Fault> {
        let mut columns = Self { sheet, by_meaning: Meaning::ALL.iter().map(|_| None).collect() };
        let mut open: Vec<usize> = (0..sheet.header.cells.len()).collect();
        for heading in &options.ignored {
            let index = columns.index_of(heading)?;
            open.retain(|&other| other != index);
        }
        for choice in &options.columns {
            let index = columns.index_of(&choice.heading)?;
            let unit = headings::unit_as(sheet.header.cell(index), choice.meaning);
            columns.by_meaning[choice.meaning as usize] = Some(Column { index, unit });
            open.retain(|&other| other != index);
        }
        open.retain(|&index| !sheet.header.cell(index).starts_with('#'));
        let mut readings: Vec<(usize, Heading)> = open
            .iter()
            .flat_map(|&index| {
                headings::readings(sheet.header.cell(index)).into_iter().map(move |read| (index, read))
            })
            .filter(|(index, read)| columns.is_borne_out(*index, read))
            .collect();
        columns.find_dates_beside_times(&mut readings);
        // The capacity goes first, since its unit may tell which of two columns is the demand.
        for &meaning in [Meaning::Capacity].iter().chain(Meaning::ALL) {
            let rivals =
                readings.iter().filter(|(index, read)| read.meaning == meaning && !columns.is_used(*index));
            if !columns.has(meaning) {
                columns.by_meaning[meaning as usize] = columns.choose(rivals.collect(), has_capacity)?;
            }
        }
        columns.drop_second_ways(options);
        open.into_iter()
            .filter(|&index| !columns.is_used(index))
            .try_for_each(|index| columns.check_unused(index))?;
        Ok(columns)
    }

    /// A column by its heading, with or without the unit, or else by its letters.
    fn index_of(&self, name: &str) -> Result<usize, Fault> {
        let headings = &self.sheet.header.cells;
        let find = |is_it: &dyn Fn(&str) -> bool| headings.iter().position(|heading| is_it(heading));
        let found = find(&|heading| heading == name)
            .or_else(|| find(&|heading| folded(heading) == folded(name)))
            .or_else(|| find(&|heading| heading.split(['(', '[']).next().map(folded) == Some(folded(name))))
            .or_else(|| (0..headings.len()).find(|&index| column_letters(index) == name));
        found.ok_or_else(|| {
            let all: Vec<String> = self.sheet.header.filled().take(40).map(quoted).collect();
            self.header_fault(format!(
                "there is no column {}; the headings are {}",
                quoted(name),
                all.join(", ")
            ))
        })
    }

    pub fn cells_at(&self, index: usize) -> Vec<&'a str> {
        self.sheet.rows.iter().map(|row| row.cell(index)).filter(|cell| !is_blank(cell)).collect()
    }

    /// Beside columns with times of day, one such as `Due date` that has only dates gives their day.
    fn find_dates_beside_times(&self, readings: &mut [(usize, Heading)]) {
        let is_time =
            |read: &Heading| matches!(read.meaning, Meaning::Window | Meaning::Ready | Meaning::Due);
        let has_only_dates = |index: usize| {
            let cells = self.cells_at(index);
            !cells.is_empty()
                && cells.iter().all(|cell| clock::stamp(cell).is_some_and(|stamp| stamp.minutes.is_none()))
        };
        let has_times = |index: usize| self.cells_at(index).iter().any(|cell| cell.contains(':'));
        if readings.iter().any(|(index, read)| is_time(read) && has_times(*index)) {
            let dates = readings.iter_mut().filter(|(index, read)| is_time(read) && has_only_dates(*index));
            dates.for_each(|(_, read)| read.meaning = Meaning::Date);
        }
    }

    fn is_borne_out(&self, index: usize, read: &Heading) -> bool {
        let cells = self.cells_at(index);
        // Carriers call their kinds of delivery `service` too.
        let is_sure = read.certainty != Certainty::Likely
            && !matches!(read.meaning, Meaning::Service | Meaning::Position | Meaning::Date);
        is_sure
            || cells.is_empty() && read.certainty != Certainty::Likely
            || !cells.is_empty() && cells_suit(read.meaning, &cells)
    }

    fn choose(
        &self,
        mut rivals: Vec<&(usize, Heading)>,
        has_capacity: bool,
    ) -> Result<Option<Column>, Fault> {
        rivals.sort_by_key(|(index, read)| (self.cells_at(*index).is_empty(), read.certainty));
        let Some(&(first, read)) = rivals.first() else { return Ok(None) };
        let meaning = read.meaning;
        rivals.retain(|(index, _)| index == first || !self.cells_at(*index).is_empty());
        if meaning.is_label() {
            rivals.truncate(1);
        } else if read.certainty == Certainty::Usual {
            rivals.retain(|(_, read)| read.certainty == Certainty::Usual);
        } else if meaning == Meaning::Demand {
            let capacity = self.unit(Meaning::Capacity);
            let suits = |read: &Heading| {
                Unit::named(&read.unit, meaning.dimensions())
                    .zip(capacity)
                    .and_then(|(own, its)| own.in_terms_of(its))
                    .is_some()
            };
            if rivals.iter().any(|(_, read)| suits(read)) {
                rivals.retain(|(_, read)| suits(read));
            } else if !has_capacity && !self.has(Meaning::Capacity) {
                // With no capacity, the choice changes no route.
                rivals.truncate(1);
            }
        }
        match rivals[..] {
            [(one, _), (other, _), ..] => {
                let [one, other] = [one, other].map(|&index| self.sheet.header.cell(index));
                Err(self.header_fault(format!(
                    "{} and {} could each be the {meaning}, and Treewright plans with one; choose with --column {meaning}={} or --column {meaning}={}",
                    quoted(one), quoted(other), typed(one), typed(other)
                )))
            }
            _ => Ok(rivals.first().map(|(index, read)| Column { index: *index, unit: read.unit.clone() })),
        }
    }

    /// Where a sheet says a thing in two ways, the plainer one counts, unless the other was asked for.
    fn drop_second_ways(&mut self, options: &SheetOptions) {
        use Meaning::{Due, Latitude, Longitude, Position, Ready, Window, X, Y};
        let ways: [(&[Meaning], &[Meaning]); 4] = [
            (&[Latitude, Longitude], &[Position]),
            (&[Latitude, Longitude], &[X, Y]),
            (&[X, Y], &[Position]),
            (&[Ready, Due], &[Window]),
        ];
        for (first, second) in ways {
            let is_asked = options.columns.iter().any(|choice| second.contains(&choice.meaning));
            let (kept, dropped) = if is_asked { (second, first) } else { (first, second) };
            let is_filled = |&meaning: &Meaning| {
                self.get(meaning).is_some_and(|column| !self.cells_at(column.index).is_empty())
            };
            if kept.iter().all(is_filled) {
                dropped.iter().for_each(|&meaning| self.by_meaning[meaning as usize] = None);
            }
        }
    }

    /// A column may be passed over unless it asks for what cannot be planned, or is a known one misspelt.
    fn check_unused(&self, index: usize) -> Result<(), Fault> {
        let heading = self.sheet.header.cell(index);
        let asks = |row: &&Row| !is_blank(row.cell(index)) && truth(row.cell(index)) != Some(false);
        if let Some((what, row)) = headings::unsupported(heading).zip(self.sheet.rows.iter().find(asks)) {
            return Err((
                Some(row.line),
                format!("the column {} asks for {what}, which Treewright cannot plan for", quoted(heading)),
            ));
        }
        let is_lacking = |(meaning, _): &(Meaning, &str)| {
            !self.has(*meaning) && headings::readings(heading).is_empty() && {
                let cells = self.cells_at(index);
                meaning.is_label() || cells.is_empty() || cells_suit(*meaning, &cells)
            }
        };
        headings::misspelt(heading).filter(is_lacking).map_or(Ok(()), |(_, known)| {
            Err(self.header_fault(format!(
                "unknown column {}; did you mean `{known}`? If it is something else, add --ignore {}",
                quoted(heading),
                typed(heading)
            )))
        })
    }

    pub fn get(&self, meaning: Meaning) -> Option<&Column> {
        self.by_meaning[meaning as usize].as_ref()
    }

    pub fn has(&self, meaning: Meaning) -> bool {
        self.get(meaning).is_some()
    }

    pub fn meaning_at(&self, index: usize) -> Option<Meaning> {
        Meaning::ALL
            .iter()
            .copied()
            .find(|&meaning| self.get(meaning).is_some_and(|column| column.index == index))
    }

    pub fn is_used(&self, index: usize) -> bool {
        self.meaning_at(index).is_some()
    }

    /// The columns that go back out with the schedule. It has the name already, and the fleet is no task's.
    pub fn carried(&self) -> Vec<usize> {
        let is_carried = |&index: &usize| match self.meaning_at(index) {
            Some(meaning) => {
                !matches!(meaning, Meaning::Name | Meaning::Capacity | Meaning::Robots | Meaning::Speed)
            }
            None => !self.sheet.header.cell(index).is_empty() || !self.cells_at(index).is_empty(),
        };
        let widest = self.sheet.rows.iter().chain([&self.sheet.header]).map(|row| row.cells.len()).max();
        (0..widest.unwrap_or(0)).filter(is_carried).collect()
    }

    pub fn heading(&self, meaning: Meaning) -> &'a str {
        self.get(meaning).map_or("", |column| self.sheet.header.cell(column.index))
    }

    /// Takes the units of columns that name none from a row of units below the header.
    pub fn take_units_from(&mut self, row: &Row) {
        for column in self.by_meaning.iter_mut().flatten().filter(|column| column.unit.is_empty()) {
            column.unit =
                Some(row.cell(column.index)).filter(|cell| !is_blank(cell)).unwrap_or_default().to_owned();
        }
    }

    pub fn unit(&self, meaning: Meaning) -> Option<&'static Unit> {
        Unit::named(&self.get(meaning)?.unit, meaning.dimensions())
    }

    pub fn cell<'r>(&self, row: &'r Row, meaning: Meaning) -> Option<&'r str> {
        Some(row.cell(self.get(meaning)?.index)).filter(|cell| !is_blank(cell))
    }

    pub fn header_fault(&self, cause: String) -> Fault {
        (Some(self.sheet.header.line), cause)
    }

    pub fn fault(&self, row: &Row, meaning: Meaning, cause: impl std::fmt::Display) -> Fault {
        (Some(row.line), format!("{}: {cause}", single_line(self.heading(meaning))))
    }

    /// A cell's number, and the unit that the cell, its row or else its heading names.
    pub fn quantity(
        &self,
        row: &Row,
        meaning: Meaning,
    ) -> Result<Option<(f64, Option<&'static Unit>)>, Fault> {
        let Some(cell) = self.cell(row, meaning) else { return Ok(None) };
        let (digits, word) = cell.split_at(cell.find(char::is_alphabetic).unwrap_or(0));
        let own = Unit::named(&folded(word), meaning.dimensions()).filter(|_| !digits.is_empty());
        let of_row = || {
            Unit::named(self.cell(row, Meaning::DemandUnit).filter(|_| meaning == Meaning::Demand)?, LOADS)
        };
        let value = self.sheet.number(if own.is_some() { digits.trim_end() } else { cell });
        Ok(Some((
            value.map_err(|cause| self.fault(row, meaning, cause))?,
            own.or_else(of_row).or(self.unit(meaning)),
        )))
    }

    /// A cell's number in `wanted`. It stays as it is where either unit is unknown.
    pub fn number_in(
        &self,
        row: &Row,
        meaning: Meaning,
        wanted: Option<&Unit>,
    ) -> Result<Option<f64>, Fault> {
        let converted = |(value, unit): (f64, Option<&Unit>)| {
            let Some((unit, wanted)) = unit.zip(wanted).filter(|(unit, wanted)| unit != wanted) else {
                return Ok(value);
            };
            let factor = unit.in_terms_of(wanted).ok_or_else(|| {
                let cause = format!(
                    "it is in {}, which cannot be compared with loads in {}",
                    unit.symbol, wanted.symbol
                );
                self.fault(row, meaning, cause)
            })?;
            Ok(value * factor)
        };
        self.quantity(row, meaning)?.map(converted).transpose()
    }

    /// The unit of a column's heading, or else the first that one of these rows names.
    pub fn unit_among(&self, rows: &[&Row], meaning: Meaning) -> Option<&'static Unit> {
        self.unit(meaning).or_else(|| rows.iter().find_map(|row| self.quantity(row, meaning).ok()??.1))
    }
}
