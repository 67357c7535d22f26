//! Reads the `EDGE_WEIGHT_SECTION`: a full matrix or one triangle of it, with line breaks anywhere.

use std::ops::Range;

use crate::allocation::formats::tokens::number;
use crate::allocation::model::instance::{FORBIDDEN_DISTANCE, MAX_MATRIX_SIZE, MAX_VALUE};
use crate::input::{InputError, Source, parse_by_name};

/// The value of `EDGE_WEIGHT_FORMAT`: which cells of the matrix the file lists, and in what order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum MatrixFormat {
    #[strum(serialize = "FULL_MATRIX")]
    Full,
    #[strum(serialize = "LOWER_ROW")]
    Lower,
    #[strum(serialize = "UPPER_ROW")]
    Upper,
    #[strum(serialize = "LOWER_DIAG_ROW")]
    LowerWithDiagonal,
    #[strum(serialize = "UPPER_DIAG_ROW")]
    UpperWithDiagonal,
    #[strum(serialize = "LOWER_COL")]
    LowerByColumn,
    #[strum(serialize = "UPPER_COL")]
    UpperByColumn,
    #[strum(serialize = "LOWER_DIAG_COL")]
    LowerWithDiagonalByColumn,
    #[strum(serialize = "UPPER_DIAG_COL")]
    UpperWithDiagonalByColumn,
}
parse_by_name!(MatrixFormat, "matrix format that Treewright reads");

impl MatrixFormat {
    /// The columns that the file lists for `row`. A matrix that is given as a triangle is symmetric, so one
    /// triangle by columns is the same as the other by rows.
    fn columns(self, row: usize, size: usize) -> Range<usize> {
        match self {
            Self::Full => 0..size,
            Self::Lower | Self::UpperByColumn => 0..row,
            Self::LowerWithDiagonal | Self::UpperWithDiagonalByColumn => 0..row + 1,
            Self::Upper | Self::LowerByColumn => row + 1..size,
            Self::UpperWithDiagonal | Self::LowerWithDiagonalByColumn => row..size,
        }
    }

    /// The fewest nodes whose matrix has room for `count` distances.
    pub fn size_for(self, count: usize) -> usize {
        let holds = |size: usize| (0..size).map(|row| self.columns(row, size).len()).sum::<usize>();
        (1..=MAX_MATRIX_SIZE).find(|&size| holds(size) >= count).unwrap_or(MAX_MATRIX_SIZE + 1)
    }

    /// The full matrix, row by row. `words` are those of the section, each after its line number, and
    /// `first_line` is where the section begins.
    pub fn read<'a>(
        self,
        source: &Source,
        size: usize,
        first_line: usize,
        words: impl Iterator<Item = (usize, &'a str)>,
    ) -> Result<Vec<f64>, InputError> {
        if size > MAX_MATRIX_SIZE {
            return Err(source.error_at(
                first_line,
                format!("a matrix has up to {MAX_MATRIX_SIZE} nodes; give coordinates instead"),
            ));
        }
        let mut cells = (0..size).flat_map(|row| self.columns(row, size).map(move |column| (row, column)));
        let miscount = |line, what| {
            source.error_at(line, format!("there are too {what} distances for a {self} of {size} nodes"))
        };
        let mut matrix = vec![0.0; size * size];
        for (line, word) in words {
            let (row, column) = cells.next().ok_or_else(|| miscount(line, "many"))?;
            let distance = match word.parse::<f64>() {
                // Files put all sorts of things on the diagonal, which no route uses.
                Ok(_) if row == column => 0.0,
                Ok(distance) if distance > MAX_VALUE => FORBIDDEN_DISTANCE,
                Ok(distance) if distance < 0.0 => {
                    return Err(source.error_at(line, "a distance cannot be negative"));
                }
                _ => number(word).map_err(|cause| source.error_at(line, cause))?,
            };
            matrix[row * size + column] = distance;
            if self != Self::Full {
                matrix[column * size + row] = distance;
            }
        }
        cells.next().map_or(Ok(matrix), |_| Err(miscount(first_line, "few")))
    }
}
