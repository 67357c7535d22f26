//! Excel's .xlsx and OpenDocument's .ods. Each cell becomes the text that a CSV file would hold, with
//! a decimal point and ISO dates, so that one reader serves both.

use std::io::Cursor;

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::archive::{MergedCell, SizeCounter, check_unpacked_size, measure_ods};
use super::error::{RowError, WorkbookError};
use super::row::Row;
use super::table::{Sheet, find_header};
use crate::input::phrases::clock_text;
use crate::input::{InputError, single_line};

pub struct Workbook {
    /// What error messages call it.
    pub name: String,
    /// The worksheets that are neither hidden nor empty.
    pub worksheets: Vec<Worksheet>,
}

pub struct Worksheet {
    pub name: String,
    rows: Vec<Row>,
}

impl Workbook {
    /// `None` if the bytes are no workbook at all.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Option<Result<Self, InputError>> {
        let worksheets = match bytes {
            [b'P', b'K', 3, 4, ..] => worksheets(bytes),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(WorkbookError::OldOrEncrypted),
            _ => return None,
        };
        Some(
            worksheets
                .map(|worksheets| Self { name: name.to_owned(), worksheets })
                .map_err(|cause| InputError::new(name, None, cause)),
        )
    }
}

impl Worksheet {
    pub fn header(&self, is_heading: impl Fn(&str) -> bool) -> Option<&Row> {
        find_header(self.rows.iter(), is_heading).map(|(_, index)| &self.rows[index])
    }

    /// The table below the header. `None` if there is no header.
    pub fn sheet(
        &self,
        is_heading: impl Fn(&str) -> bool,
        max_rows: usize,
    ) -> Option<Result<Sheet, RowError>> {
        let (_, header) = find_header(self.rows.iter(), is_heading)?;
        let width = self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let rows = self.rows.iter().map(|row| Ok(Row { width, ..row.clone() }));
        Some(Sheet::gather(rows, header, None, max_rows))
    }

    fn put(
        &mut self,
        (row, column): (u32, u32),
        value: &Data,
        used: &mut SizeCounter,
    ) -> Result<(), WorkbookError> {
        let (line, column, text) = (row as usize + 1, column as usize, text_of(value));
        if !text.is_empty() && self.rows.last().is_none_or(|last| last.line != line) {
            self.rows.push(Row { line, ..Row::default() });
        }
        self.rows.last_mut().filter(|_| !text.is_empty()).map_or(Ok(()), |row| set(row, column, text, used))
    }

    /// A cell that is merged over several rows holds for each of them, but the file has it in the first alone.
    fn fill_down(
        &mut self,
        MergedCell { line, last_line, column }: MergedCell,
        used: &mut SizeCounter,
    ) -> Result<(), WorkbookError> {
        let first = self.rows.partition_point(|row| row.line < line);
        let mut rows = self.rows[first..].iter_mut().take_while(|row| row.line <= last_line);
        let text = rows.next().filter(|top| top.line == line).map(|top| top.cell(column).to_owned());
        text.filter(|text| !text.is_empty())
            .map_or(Ok(()), |text| rows.try_for_each(|row| set(row, column, text.clone(), used)))
    }
}

fn set(row: &mut Row, column: usize, text: String, used: &mut SizeCounter) -> Result<(), WorkbookError> {
    used.add((column + 1).saturating_sub(row.cells.len()), text.len())?;
    row.cells.resize(row.cells.len().max(column + 1), String::new());
    row.cells[column] = text;
    Ok(())
}

fn worksheets(bytes: &[u8]) -> Result<Vec<Worksheet>, WorkbookError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| WorkbookError::Damaged)?;
    check_unpacked_size(&mut archive)?;
    let mut used = SizeCounter::default();
    if archive.index_for_name("content.xml").is_some() {
        let merged = measure_ods(&mut archive)?;
        return each_worksheet(
            Ods::new(Cursor::new(bytes)).map_err(|_| WorkbookError::Damaged)?,
            |book, name, sheet| {
                let range = book.worksheet_range(name).map_err(|_| WorkbookError::Damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                range.used_cells().try_for_each(|(row, column, value)| {
                    sheet.put((top + row as u32, left + column as u32), value, &mut used)
                })?;
                let table = book.sheet_names().iter().position(|other| other == name);
                let mut own = merged.iter().filter(|(index, _)| Some(*index) == table);
                own.try_for_each(|(_, cell)| sheet.fill_down(*cell, &mut used))
            },
        );
    }
    let book = Xlsx::new(Cursor::new(bytes)).map_err(|_| WorkbookError::OtherArchive)?;
    // Cell by cell, since a range would fill in the whole rectangle up to one stray cell.
    each_worksheet(book, |book, name, sheet| {
        let merged = book.merge_cells_by_sheet_name(name).map_err(|_| WorkbookError::Damaged)?;
        let mut cells = book.worksheet_cells_reader(name).map_err(|_| WorkbookError::Damaged)?;
        while let Some(cell) = cells.next_cell_with_formula().map_err(|_| WorkbookError::Damaged)? {
            let value = match (Data::from(cell.value), cell.formula) {
                // A formula with no stored result, as scripts write them. It is kept as text, so that the
                // reader reports it and does not take the cell for empty.
                (Data::Empty, Some(formula)) => Data::String(format!("={formula}")),
                (value, _) => value,
            };
            sheet.put(cell.pos, &value, &mut used)?;
        }
        merged.into_iter().try_for_each(|area| {
            let (line, column) = (area.start.0 as usize + 1, area.start.1 as usize);
            sheet.fill_down(MergedCell { line, last_line: area.end.0 as usize + 1, column }, &mut used)
        })
    })
}

fn each_worksheet<'a, Book: Reader<Cursor<&'a [u8]>>>(
    mut book: Book,
    mut fill: impl FnMut(&mut Book, &str, &mut Worksheet) -> Result<(), WorkbookError>,
) -> Result<Vec<Worksheet>, WorkbookError> {
    let mut worksheets = Vec::new();
    for listed in book.sheets_metadata().to_vec() {
        let mut sheet = Worksheet { name: single_line(&listed.name), rows: Vec::new() };
        if listed.typ == SheetType::WorkSheet && listed.visible == SheetVisible::Visible {
            fill(&mut book, &listed.name, &mut sheet)?;
        }
        worksheets.extend(Some(sheet).filter(|sheet| !sheet.rows.is_empty()));
    }
    Ok(worksheets)
}

fn text_of(value: &Data) -> String {
    match value {
        // Spreadsheets show 15 digits, which hides the noise of their sums.
        Data::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        Data::DateTime(moment) => date_time_text(moment),
        Data::DateTimeIso(text) => text.replace('T', " "),
        Data::DurationIso(text) => text
            .parse()
            .map_or_else(|_| text.clone(), |time: jiff::SignedDuration| clock_text(time.as_secs_f64())),
        other => other.to_string().trim().to_owned(),
    }
}

/// Excel keeps dates and times as a number of days. A value below two days is read as a time with no date.
fn date_time_text(moment: &ExcelDateTime) -> String {
    const DAY: f64 = 86_400.0;
    const LAST_DAY: f64 = 2_958_465.0;
    match moment.as_f64() {
        days if !(0.0..=LAST_DAY).contains(&days) => days.to_string(),
        days if moment.is_duration() || days < 2.0 => clock_text(days * DAY),
        days => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            let time = Some(days.fract()).filter(|&part| part > 0.0).map(|part| clock_text(part * DAY));
            format!("{year}-{month:02}-{day:02} {}", time.unwrap_or_default()).trim_end().to_owned()
        }
    }
}

#[cfg(test)]
#[path = "../../../tests/program/common/workbooks.rs"]
mod samples;

#[cfg(test)]
mod tests {
    use super::Workbook;
    use super::samples::{ods, xlsx};
    use crate::input::mutations;

    #[test]
    fn a_mutated_workbook_is_read_or_refused_and_never_panics() {
        let excel = r#"<row r="2"><c r="B2" s="2"><v>46538.25</v></c><c r="C2" s="1"><f>B2</f><v>0.5</v></c></row>
            <row r="3"><c r="B3" t="inlineStr"><is><t>Mill</t></is></c></row><mergeCells><mergeCell ref="C2:C3"/></mergeCells>"#;
        let open = r#"<table:table-row table:number-rows-repeated="2"><table:table-cell table:number-columns-repeated="3"/>
            <table:table-cell office:value-type="time" office:time-value="PT9H" table:number-rows-spanned="2"/>
            <table:table-cell office:value-type="string"><text:p>Old<text:s text:c="2"/>Mill</text:p></table:table-cell></table:table-row>"#;
        let books = mutations(excel, 200)
            .map(|rows| xlsx(&[("Jobs", &rows)]))
            .chain(mutations(open, 200).map(|rows| ods(&rows)));
        let read = books.filter(|bytes| {
            Workbook::from_bytes("a", bytes).unwrap().is_ok_and(|book| !book.worksheets.is_empty())
        });
        assert!(read.count() > 50);
    }
}
