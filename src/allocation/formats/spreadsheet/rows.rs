//! Tells the rows that are places from those that hold units, totals or remarks.

use super::columns::Columns;
use super::interpretation::Notes;
use super::units::{Unit, normalised};
use crate::allocation::formats::error::ReadError;
use crate::allocation::formats::options::ColumnRole;
use crate::allocation::formats::tokens::quoted;
use crate::input::sheet::{Row, column_letters};

/// Words that label a row of totals.
const TOTALS: &str = "total totals subtotal sum summe gesamt totaal totale average avg mean count";

/// The words of a text, in lower case and without digits.
pub fn words_of(text: &str) -> impl Iterator<Item = String> {
    text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

fn is_named(columns: &Columns<'_>, row: &Row) -> bool {
    [ColumnRole::Id, ColumnRole::Name].iter().any(|&role| columns.cell(row, role).is_some())
}

/// Whether the row below the header holds units: it has no numbers, and its coordinate cells are units or
/// empty.
pub fn is_units(columns: &Columns<'_>, row: &Row) -> bool {
    let is_unit = |role: ColumnRole, cell: &str| {
        Unit::named(cell, role.dimensions()).is_some()
            || cell.contains('°')
            || normalised(cell).contains("deg")
    };

    let mut axes =
        columns.axes().iter().filter_map(|&axis| Some((axis, columns.cell(row, axis)?))).peekable();
    (axes.peek().is_some() || !is_named(columns, row))
        && axes.all(|(axis, cell)| is_unit(axis, cell))
        && !row.filled().any(|cell| cell.starts_with(|first: char| first.is_ascii_digit()) && cell != "24h")
}

/// The running sums of the two coordinates and the demand, by which a row of totals is recognised.
#[derive(Default)]
struct Sums {
    of_all: [f64; 3],
    since_last_total: [f64; 3],
    rows: usize,
}

impl Sums {
    fn add(&mut self, figures: [Option<f64>; 3]) {
        for sums in [&mut self.of_all, &mut self.since_last_total] {
            sums.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += figure.unwrap_or(0.0));
        }
        self.rows += 1;
    }

    /// For each figure, whether it is the sum of all rows above it, or of those since the last total.
    fn matched_by(&self, figures: [Option<f64>; 3]) -> [bool; 3] {
        [0, 1, 2].map(|column| {
            let is_sum = |value: f64| {
                [self.of_all, self.since_last_total]
                    .iter()
                    .any(|sums| (value - sums[column]).abs() <= 1e-4 * value.abs())
            };
            self.rows > 1 && figures[column].is_some_and(is_sum)
        })
    }
}

/// How clearly a row's first cell, name or id labels it as a total.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TotalLabel {
    Absent,
    /// The label has other words too, as in `Total for Monday`, but also in the name `Total Fitness`.
    Partial,
    /// The label is only such a word, as in `Total`, `Grand total` or `Sum:`.
    Total,
}

fn total_label(columns: &Columns<'_>, row: &Row) -> TotalLabel {
    let of = |label: &str| {
        let is_total = |word: String| TOTALS.split(' ').any(|known| known == word);
        match words_of(label).filter(|word| word != "grand").map(is_total).collect::<Vec<_>>()[..] {
            [true] => TotalLabel::Total,
            [true, ..] | [.., true] => TotalLabel::Partial,
            _ => TotalLabel::Absent,
        }
    };
    let labels =
        [row.filled().next(), columns.cell(row, ColumnRole::Name), columns.cell(row, ColumnRole::Id)];
    labels.into_iter().flatten().map(of).max().unwrap_or(TotalLabel::Absent)
}

/// The rows that are the depot or a task. The others are entered in `notes` as skipped.
pub fn places<'a>(
    columns: &Columns<'a>,
    rows: &'a [Row],
    notes: &mut Notes,
) -> Result<Vec<&'a Row>, ReadError> {
    let is_placed = |row: &Row| columns.position(row, None).is_ok();
    let last_placed = rows.iter().rfind(|row| is_placed(row)).map_or(0, |row| row.line);
    let (mut places, mut sums) = (Vec::<&Row>::new(), Sums::default());
    for row in rows {
        let axis = |index: usize| columns.axes().get(index).copied();
        let figures = [axis(0), axis(1), Some(ColumnRole::Demand)]
            .map(|role| Some(columns.quantity(row, role?).ok()??.0));
        let ([sums_x, sums_y, sums_demand], demand) = (sums.matched_by(figures), figures[2]);
        let total_label = total_label(columns, row);
        // A customer may be called Total too, so a row that has a position is a total only if it also adds
        // up.
        let is_total = match (total_label, is_placed(row)) {
            (TotalLabel::Total, true) => sums_x && sums_y || sums_demand && demand != Some(0.0),
            (TotalLabel::Partial, true) => sums_x && sums_y && (sums_demand || demand.is_none()),
            (TotalLabel::Absent, true) => {
                !is_named(columns, row)
                    && sums_x
                    && sums_y
                    && sums_demand
                    && demand != Some(0.0)
                    && columns.has(ColumnRole::Name)
            }
            (TotalLabel::Total, false) => true,
            (TotalLabel::Partial, false) => sums_demand || demand.is_none() && row.line > last_placed,
            (TotalLabel::Absent, false) => sums_demand && !is_named(columns, row),
        };
        let first = row.filled().next().unwrap_or_default();
        let stands_apart =
            row.line > last_placed && places.last().is_some_and(|last| last.line + 1 < row.line);
        let is_remark =
            first.starts_with("# ") || first.starts_with("```") || stands_apart && row.filled().count() == 1;
        if is_total {
            sums.since_last_total = [0.0; 3];
            notes.skip_row(row, "a total");
        } else if row.cells == columns.sheet.header.cells {
            notes.skip_row(row, "the header again");
        } else if is_remark && !is_placed(row) {
            notes.skip_row(row, "a remark");
        } else {
            check_width(row, columns, notes)?;
            if total_label == TotalLabel::Total {
                notes.warn(format!(
                    "line {}: this row has a place of its own and is no sum, so it is visited",
                    row.line
                ));
            }
            sums.add(figures);
            places.push(row);
        }
    }
    Ok(places)
}

/// Checks for a row with more cells than the header. One of its cells probably holds an unquoted separator,
/// which shifts the cells after it into the wrong columns.
fn check_width(row: &Row, columns: &Columns<'_>, notes: &mut Notes) -> Result<(), ReadError> {
    let (header, rows) = (&columns.sheet.header, &columns.sheet.rows);
    const REMEDY: &str = "a cell that holds the separator needs quotes round it";
    if let Some(index) = (header.width..row.cells.len()).find(|&index| !row.cell(index).is_empty()) {
        let cell = quoted(row.cell(index));
        return Err(columns.error_at(
            row.line,
            format!("{cell} is in column {}, past the last heading; {REMEDY}", column_letters(index)),
        ));
    }

    if row.width > header.width
        && !notes.has_wide_row
        && rows.iter().take(20).any(|other| other.width == header.width)
    {
        notes.has_wide_row = true;
        notes.warn(format!(
            "line {}: the row has {} cells and the header {}; {REMEDY}",
            row.line, row.width, header.width
        ));
    }
    Ok(())
}
