//! One row of a table.

#[derive(Clone, Default)]
pub struct Row {
    /// A line of a text, or a row of a worksheet, from 1.
    pub line: usize,
    /// Trimmed, and without the empty ones at the end.
    pub cells: Vec<String>,
    /// The number of cells, counting the empty ones at the end.
    pub width: usize,
}

impl Row {
    pub(super) fn new(line: usize, mut cells: Vec<String>) -> Self {
        let width = cells.len();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        cells.shrink_to_fit();
        Self { line, cells, width }
    }

    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

/// A column's letters in a spreadsheet: A for 0, AA for 26.
pub fn column_letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.to_string() } else { format!("{}{last}", column_letters(index / 26 - 1)) }
}
