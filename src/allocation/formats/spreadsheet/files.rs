//! Finds the table of tasks in a text or among a workbook's worksheets.

use super::columns::{quoted, typed};
use super::headings::{self, Meaning};
use super::units::folded;
use super::{SheetOptions, read};
use crate::allocation::formats::{Overrides, Reading};
use crate::allocation::model::instance::MAX_TASKS;
use crate::input::phrases::first_few;
use crate::input::sheet::{Sheet, Workbook};
use crate::input::{InputError, Source, look_up, stem};

/// Beside the places there may be totals and remarks.
const MOST_ROWS: usize = MAX_TASKS + 1_000;
const HEADER: &str = "a header such as name,x,y,demand,ready,due,service";

impl SheetOptions {
    /// What a heading may mean, by an option or by its own words.
    fn meanings(&self, heading: &str) -> Vec<Meaning> {
        let chosen = self.columns.iter().filter(|choice| folded(&choice.heading) == folded(heading));
        chosen
            .map(|choice| choice.meaning)
            .chain(headings::readings(heading).iter().map(|read| read.meaning))
            .collect()
    }
}

pub fn read_text(source: &Source, overrides: &Overrides) -> Result<Reading, InputError> {
    let sheet = Sheet::read(source, |cell| !overrides.sheet.meanings(cell).is_empty(), MOST_ROWS)?
        .ok_or_else(|| {
            source.error(format!("this is not a Solomon or VRPLIB file, nor a sheet with {HEADER}"))
        })?;
    if overrides.sheet.worksheet.is_some() {
        return Err(source
            .error("--sheet chooses among the worksheets of an .xlsx or .ods file, and this is neither"));
    }
    read(&sheet, source.stem(), overrides, &[])
        .map_err(|(line, cause)| InputError::new(&source.name, line, cause))
}

/// Reads the worksheet that is asked for, or else the one that holds places.
pub fn read_workbook(book: &Workbook, overrides: &Overrides) -> Result<Reading, InputError> {
    let (options, whole) = (&overrides.sheet, |cause: String| InputError::new(&book.name, None, cause));
    let names: Vec<&str> = book.worksheets.iter().map(|worksheet| &*worksheet.name).collect();
    let is_heading = |cell: &str| !options.meanings(cell).is_empty();
    let headers =
        || (0..names.len()).filter_map(|index| Some((index, book.worksheets[index].header(is_heading)?)));
    let is_axis = |cell: &str| {
        options
            .meanings(cell)
            .iter()
            .any(|meaning| matches!(meaning, Meaning::X | Meaning::Latitude | Meaning::Position))
    };
    let with_places: Vec<usize> =
        headers().filter(|(_, header)| header.filled().any(is_axis)).map(|(index, _)| index).collect();
    let index = match (&options.worksheet, &with_places[..]) {
        (Some(name), _) => {
            look_up("worksheet", name, names.iter().copied()).map_err(|cause| whole(cause.to_string()))?
        }
        (None, []) => headers().next().ok_or_else(|| whole(format!("no worksheet has {HEADER}")))?.0,
        (None, &[only]) => only,
        (None, &[first, ..]) => {
            let all = first_few(with_places.iter().map(|&index| quoted(names[index])));
            return Err(whole(format!(
                "the worksheets {all} each hold places, and Treewright plans one; choose as in --sheet {}",
                typed(names[first])
            )));
        }
    };
    let others = [&names[..index], &names[index + 1..]].concat();
    let name = if others.is_empty() {
        book.name.clone()
    } else {
        format!("{}, worksheet {}", book.name, names[index])
    };
    let fault = |line, cause| InputError::new(&name, line, cause);
    let sheet = book.worksheets[index]
        .sheet(is_heading, MOST_ROWS)
        .ok_or_else(|| fault(None, format!("it lacks {HEADER}")))?;
    let sheet = sheet.map_err(|(line, cause)| fault(Some(line), cause))?;
    read(&sheet, stem(&book.name), overrides, &others).map_err(|(line, cause)| fault(line, cause))
}
