//! Tables as people keep them, in delimited text or a workbook, with perhaps a title above the header.

mod archive;
mod delimited;
mod error;
mod numbers;
mod row;
mod table;
mod workbook;

pub use numbers::{as_text, decimal};
pub use row::{Row, column_letters};
pub use table::Sheet;
pub use workbook::Workbook;
