//! Why a table, one of its cells or a whole workbook cannot be read.

/// An error in one row of a table.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct RowError {
    pub line: usize,
    pub cause: RowCause,
}

#[derive(Debug, thiserror::Error)]
pub enum RowCause {
    #[error("the quote before `{start}` is never closed, so the rows after it cannot be told apart")]
    UnclosedQuote { start: String },
    #[error("there are more {what} than the limit of {limit}")]
    TooMany { what: &'static str, limit: usize },
}

/// A cell that should hold a number. Each variant has the cell's text, or the start of it.
#[derive(Debug, thiserror::Error)]
pub enum NumberError {
    #[error("`{0}` is not a plain number")]
    NotANumber(String),
    #[error(
        "`{0}` is a formula that was never worked out; open the file in a spreadsheet program and save it"
    )]
    Formula(String),
    /// Its one comma or point may be the decimal mark, which gives `value`, or may group thousands.
    #[error(
        "`{cell}` could mean {value} or {}; write it without a thousands mark, or with a fourth decimal",
        cell.replace([',', '.'], "")
    )]
    Ambiguous { cell: String, value: f64 },
}

#[derive(Debug, thiserror::Error)]
pub(super) enum WorkbookError {
    #[error("the workbook is damaged; open it in a spreadsheet program and save it again")]
    Damaged,
    #[error("the workbook is larger than the limit of 5 million cells, 64 MB of text or 200 MB unpacked")]
    TooLarge,
    #[error("it is an old .xls workbook or has a password; save it as .xlsx, .ods or CSV with none")]
    OldOrEncrypted,
    #[error("it is a zip archive, but not an .xlsx or .ods workbook that can be read")]
    OtherArchive,
}
