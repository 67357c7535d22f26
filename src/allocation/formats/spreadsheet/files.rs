//! Finds the table of tasks in a text or among a workbook's worksheets.

use super::columns::{quoted, typed};
use super::headings::{self, ColumnRole};
use super::units::normalised;
use super::{SheetOptions, read};
use crate::allocation::formats::{LoadedInstance, ReadOptions};
use crate::allocation::model::instance::MAX_TASKS;
use crate::input::phrases::first_few;
use crate::input::sheet::{Sheet, Workbook};
use crate::input::{InputError, Source, look_up, stem};

/// Beside the places there may be totals and remarks.
const MAX_ROWS: usize = MAX_TASKS + 1_000;
const HEADER: &str = "a header such as name,x,y,demand,ready,due,service";

impl SheetOptions {
    /// What a heading may mean, by an option or by its own words.
    fn roles(&self, heading: &str) -> Vec<ColumnRole> {
        let chosen = self.columns.iter().filter(|choice| normalised(&choice.heading) == normalised(heading));
        chosen
            .map(|choice| choice.role)
            .chain(headings::matches(heading).iter().map(|read| read.role))
            .collect()
    }
}

pub fn read_text(source: &Source, overrides: &ReadOptions) -> Result<LoadedInstance, InputError> {
    let sheet =
        Sheet::read(source, |cell| !overrides.sheet.roles(cell).is_empty(), MAX_ROWS)?.ok_or_else(|| {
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
pub fn read_workbook(book: &Workbook, overrides: &ReadOptions) -> Result<LoadedInstance, InputError> {
    let (options, whole) = (&overrides.sheet, |cause: String| InputError::new(&book.name, None, cause));
    let names: Vec<&str> = book.worksheets.iter().map(|worksheet| &*worksheet.name).collect();
    let is_heading = |cell: &str| !options.roles(cell).is_empty();
    let headers =
        || (0..names.len()).filter_map(|index| Some((index, book.worksheets[index].header(is_heading)?)));
    let is_axis = |cell: &str| {
        options
            .roles(cell)
            .iter()
            .any(|role| matches!(role, ColumnRole::X | ColumnRole::Latitude | ColumnRole::Position))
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
        .sheet(is_heading, MAX_ROWS)
        .ok_or_else(|| fault(None, format!("it lacks {HEADER}")))?;
    let sheet = sheet.map_err(|(line, cause)| fault(Some(line), cause))?;
    read(&sheet, stem(&book.name), overrides, &others).map_err(|(line, cause)| fault(line, cause))
}
