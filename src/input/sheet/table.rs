//! A table with its header found, and the numbers in its cells.

use std::cell::OnceCell;

use super::delimited;
use super::error::{NumberError, RowCause, RowError};
use super::numbers::{decimal, grouped, ungrouped};
use super::row::Row;
use crate::input::{InputError, Source, truncate};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
/// The header is looked for among this many rows.
const HEADER_SEARCH_ROWS: usize = 30;
const MAX_LINE_LENGTH: usize = 100_000;
const MAX_COLUMNS: usize = 1_000;
pub(super) const MAX_CELLS: usize = 5_000_000;

/// A table, without its blank rows.
pub struct Sheet {
    /// What stands above the header, such as a title.
    pub preamble: Vec<Row>,
    pub header: Row,
    pub rows: Vec<Row>,
    /// `None` in a workbook.
    separator: Option<char>,
    /// Whether some number can only be read with a decimal comma, and some only with a point.
    marks_seen: OnceCell<[bool; 2]>,
}

/// Finds the first row with the most known headings, if it has at least two. Returns their number and the
/// index of the row.
pub(super) fn find_header<'a>(
    rows: impl Iterator<Item = &'a Row>,
    is_heading: impl Fn(&str) -> bool,
) -> Option<(usize, usize)> {
    let known = |row: &Row| row.filled().take(MAX_COLUMNS).filter(|cell| is_heading(cell)).count();
    let counts = rows.take(HEADER_SEARCH_ROWS).map(known).zip(0..).filter(|&(count, _)| count >= 2);
    counts.min_by_key(|&(count, index)| (usize::MAX - count, index))
}

impl Sheet {
    /// Reads CSV, or text with another separator. `None` if it has no header.
    pub fn read(
        source: &Source,
        is_heading: impl Fn(&str) -> bool,
        max_rows: usize,
    ) -> Result<Option<Self>, InputError> {
        let opening = truncate(&source.text, MAX_LINE_LENGTH);
        let header_under = |separator: char| {
            let rows: Vec<Row> =
                delimited::rows(opening, separator).flatten().take(HEADER_SEARCH_ROWS).collect();
            find_header(rows.iter(), &is_heading).map(|(count, index)| (count, index, separator))
        };
        let headers = SEPARATORS.into_iter().filter_map(header_under);
        let Some((_, index, separator)) =
            headers.min_by_key(|&(count, index, _)| (usize::MAX - count, index))
        else {
            return Ok(None);
        };
        if let Some(line) = source.text.lines().position(|line| line.len() > MAX_LINE_LENGTH) {
            return Err(source.error_at(line + 1, "the row is longer than the limit of 100,000 characters"));
        }
        Self::gather(delimited::rows(&source.text, separator), index, Some(separator), max_rows)
            .map(Some)
            .map_err(|RowError { line, cause }| source.error_at(line, cause))
    }

    /// Reads `1.5`, `1,5` or `1,250.5`. Where a lone mark might group thousands, the rest of the sheet
    /// must show that it does not.
    pub fn number(&self, cell: &str) -> Result<f64, NumberError> {
        let Some(value) = decimal(cell) else {
            return grouped(cell).ok_or_else(|| {
                let start = truncate(cell, 30).to_owned();
                if cell.starts_with('=') {
                    NumberError::Formula(start)
                } else {
                    NumberError::NotANumber(start)
                }
            });
        };
        let may_group = |cell: &str, mark| ungrouped(cell, mark).is_some();
        let [commas, points] = *self.marks_seen.get_or_init(|| {
            let numbers =
                || self.rows.iter().flat_map(|row| &row.cells).filter(|cell| decimal(cell).is_some());
            [',', '.'].map(|mark| numbers().any(|cell| cell.contains(mark) && !may_group(cell, mark)))
        });
        // A workbook's own numbers reach us with a decimal point, whatever its texts hold.
        let points_may_group = self.separator.is_some_and(|separator| commas || !points && separator == ';');
        if may_group(cell, ',') && (points || !commas) || may_group(cell, '.') && points_may_group {
            return Err(NumberError::Ambiguous { cell: cell.to_owned(), value });
        }
        Ok(value)
    }

    /// Splits the rows at the header, whose index is given, and checks the limits.
    pub(super) fn gather(
        rows: impl Iterator<Item = Result<Row, RowError>>,
        header: usize,
        separator: Option<char>,
        max_rows: usize,
    ) -> Result<Self, RowError> {
        let (mut all, mut cells) = (Vec::new(), 0);
        for row in rows {
            let row = row?;
            cells += row.cells.len();
            let limits = [
                ("rows", all.len().saturating_sub(header), max_rows),
                ("columns", row.cells.len(), MAX_COLUMNS),
                ("cells", cells, MAX_CELLS),
            ];
            if let Some((what, _, most)) = limits.into_iter().find(|(_, count, most)| count > most) {
                return Err(RowError { line: row.line, cause: RowCause::TooMany { what, limit: most } });
            }
            all.push(row);
        }
        let rows = all.split_off((header + 1).min(all.len()));
        let header = all.pop().unwrap_or_default();
        Ok(Self { preamble: all, header, rows, separator, marks_seen: OnceCell::new() })
    }
}
