//! Tables as aligned text, or as JSON.

use std::fmt;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

#[derive(Serialize)]
pub struct Table {
    columns: Vec<String>,
    rows: Vec<Vec<String>>,
    #[serde(skip)]
    ends_in_text: bool,
}

impl Table {
    pub fn new(columns: &[impl ToString]) -> Self {
        Self {
            columns: columns.iter().map(ToString::to_string).collect(),
            rows: Vec::new(),
            ends_in_text: false,
        }
    }

    /// Keeps the last column to the left, even if it holds only figures.
    pub fn ending_in_text(self) -> Self {
        Self { ends_in_text: true, ..self }
    }

    pub fn add(&mut self, row: Vec<String>) {
        self.rows.push(row);
    }
}

/// A column of figures is set to the right, and any other to the left.
impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = vec![String::new(); self.rows.len() + 1];
        for (index, name) in self.columns.iter().enumerate() {
            let cells = self.rows.iter().map(|row| &row[index]);
            let width = cells.clone().map(|cell| cell.width()).fold(name.width(), usize::max);
            let is_text = self.ends_in_text && index + 1 == self.columns.len();
            let is_figures = !is_text && cells.clone().all(|cell| !cell.contains(char::is_alphabetic));
            for (line, cell) in lines.iter_mut().zip([name].into_iter().chain(cells)) {
                let padding = " ".repeat(width - cell.width());
                *line +=
                    &if is_figures { format!("{padding}{cell}  ") } else { format!("{cell}{padding}  ") };
            }
        }
        formatter.write_str(&lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n"))
    }
}
