//! Finds the table of tasks in a text or among the worksheets of a workbook, and reads it.

use super::units::normalised;
use super::{headings, table};
use crate::allocation::formats::error::{OptionsError, ReadError};
use crate::allocation::formats::loaded::LoadedInstance;
use crate::allocation::formats::options::{ColumnRole, ReadOptions, SheetOptions};
use crate::allocation::model::instance::MAX_TASKS;
use crate::input::sheet::{Sheet, Workbook};
use crate::input::{InputError, Source, look_up, stem};

/// The limit on rows leaves room for totals and remarks beside the places.
const MAX_ROWS: usize = MAX_TASKS + 1_000;
const HEADER: &str = "a header such as name,x,y,demand,ready,due,service";

impl SheetOptions {
    /// The roles that a heading may give its column, by these options or by its own words.
    fn roles(&self, heading: &str) -> Vec<ColumnRole> {
        let chosen = self.columns.iter().filter(|choice| normalised(&choice.heading) == normalised(heading));
        chosen
            .map(|choice| choice.role)
            .chain(headings::matches(heading).iter().map(|read| read.role))
            .collect()
    }
}

/// Reads CSV or other delimited text.
pub fn read_text(source: &Source, options: &ReadOptions) -> Result<LoadedInstance, ReadError> {
    let sheet =
        Sheet::read(source, |cell| !options.sheet.roles(cell).is_empty(), MAX_ROWS)?.ok_or_else(|| {
            source.error(format!("this is not a Solomon or VRPLIB file, nor a sheet with {HEADER}"))
        })?;
    if options.sheet.worksheet.is_some() {
        return Err(ReadError::options(&source.name, None, OptionsError::NotAWorkbook));
    }
    table::read(&source.name, &sheet, source.stem(), options, &[])
}

/// Reads the worksheet that is asked for, or else the one that holds places.
pub fn read_workbook(book: &Workbook, options: &ReadOptions) -> Result<LoadedInstance, ReadError> {
    let (sheet_options, book_error) =
        (&options.sheet, |cause: String| InputError::new(&book.name, None, cause));
    let names: Vec<&str> = book.worksheets.iter().map(|worksheet| &*worksheet.name).collect();
    let is_heading = |cell: &str| !sheet_options.roles(cell).is_empty();
    let headers =
        || (0..names.len()).filter_map(|index| Some((index, book.worksheets[index].header(is_heading)?)));
    let is_axis = |cell: &str| {
        sheet_options
            .roles(cell)
            .iter()
            .any(|role| matches!(role, ColumnRole::X | ColumnRole::Latitude | ColumnRole::Position))
    };
    let with_places: Vec<usize> =
        headers().filter(|(_, header)| header.filled().any(is_axis)).map(|(index, _)| index).collect();
    let index = match (&sheet_options.worksheet, &with_places[..]) {
        (Some(name), _) => look_up("worksheet", name, names.iter().copied())
            .map_err(|cause| book_error(cause.to_string()))?,
        (None, []) => headers().next().ok_or_else(|| book_error(format!("no worksheet has {HEADER}")))?.0,
        (None, &[only]) => only,
        (None, _) => {
            let names = with_places.iter().map(|&index| names[index].to_owned()).collect();
            return Err(ReadError::options(&book.name, None, OptionsError::SeveralWorksheets { names }));
        }
    };
    let others = [&names[..index], &names[index + 1..]].concat();
    let name = if others.is_empty() {
        book.name.clone()
    } else {
        format!("{}, worksheet {}", book.name, names[index])
    };
    let sheet_error = |line, cause| InputError::new(&name, line, cause);
    let sheet = book.worksheets[index]
        .sheet(is_heading, MAX_ROWS)
        .ok_or_else(|| sheet_error(None, format!("it lacks {HEADER}")))?;
    let sheet = sheet.map_err(|error| sheet_error(Some(error.line), error.to_string()))?;
    table::read(&name, &sheet, stem(&book.name), options, &others)
}
