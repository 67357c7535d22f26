//! Looks into a workbook's zip archive before calamine does, so that a small file cannot fill the memory.

use std::io::{self, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::error::WorkbookError;
use super::table::MAX_CELLS;

const MAX_UNPACKED_BYTES: u64 = 200 << 20;
/// The text of all cells, counting one that is shared or repeated each time.
const MAX_TEXT_BYTES: usize = 64 << 20;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// A cell that reaches down over several rows. Lines count from 1 and columns from 0.
#[derive(Clone, Copy)]
pub struct MergedCell {
    pub line: usize,
    pub last_line: usize,
    pub column: usize,
}

/// Adds up cells and their text before they are allocated, and fails once a limit is passed.
#[derive(Default)]
pub struct SizeCounter {
    cells: usize,
    bytes: usize,
}

impl SizeCounter {
    pub fn add(&mut self, cells: usize, bytes: usize) -> Result<(), WorkbookError> {
        (self.cells, self.bytes) = (self.cells.saturating_add(cells), self.bytes.saturating_add(bytes));
        if self.cells > MAX_CELLS || self.bytes > MAX_TEXT_BYTES {
            Err(WorkbookError::TooLarge)
        } else {
            Ok(())
        }
    }
}

/// Unpacks everything once, since the sizes that an archive states may be false.
pub fn check_unpacked_size(archive: &mut Archive<'_>) -> Result<(), WorkbookError> {
    let mut left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|_| WorkbookError::Damaged)?;
        let stated = part.size();
        let size = if stated > left {
            stated
        } else {
            io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(|_| WorkbookError::Damaged)?
        };
        left = left.checked_sub(size).ok_or(WorkbookError::TooLarge)?;
    }
    Ok(())
}

/// An .ods file may repeat a row or a cell a million times, and calamine expands every table in full as
/// it opens the file. So the rectangle that each would fill is measured first. Returns the merged cells, which
/// calamine does not report, each with the index of its table.
pub fn measure_ods(archive: &mut Archive<'_>) -> Result<Vec<(usize, MergedCell)>, WorkbookError> {
    let content = archive.by_name("content.xml").map_err(|_| WorkbookError::Damaged)?;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    xml.config_mut().expand_empty_elements = true;
    let count = |element: &BytesStart<'_>, name: &str| {
        let attribute = element.try_get_attribute(name).ok().flatten();
        attribute.and_then(|attribute| attribute.value.parse::<u32>().ok()).unwrap_or(1) as usize
    };
    let (mut used, mut buffer) = (SizeCounter::default(), Vec::new());
    let (mut rows, mut columns, mut row_repeats, mut copies) = (0_usize, 0_usize, 1, 1_usize);
    let (mut widest, mut area, mut tables, mut merged) = (0, 0, 0_usize, Vec::new());
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(|_| WorkbookError::Damaged)? {
            Event::Start(element) => match element.local_name().as_ref() {
                "table" => (rows, widest, area, tables) = (0, 0, 0, tables + 1),
                "table-row" => {
                    row_repeats = count(&element, "table:number-rows-repeated");
                    (rows, columns) = (rows + row_repeats, 0);
                }
                "table-cell" | "covered-table-cell" => {
                    let repeats = count(&element, "table:number-columns-repeated");
                    let last_line = rows + count(&element, "table:number-rows-spanned").saturating_sub(1);
                    if last_line > rows {
                        merged.push((
                            tables.saturating_sub(1),
                            MergedCell { line: rows, last_line, column: columns },
                        ));
                    }
                    (columns, copies) = (columns + repeats, repeats.saturating_mul(row_repeats));
                    if element.contains("value") || element.contains("formula") {
                        widest = columns.max(widest);
                        let earlier = std::mem::replace(&mut area, rows.saturating_mul(widest));
                        // Text can hide in attributes too, so whatever exceeds a usual tag's 200 bytes counts.
                        used.add(area - earlier, element.len().saturating_sub(200).saturating_mul(copies))?;
                    }
                }
                "s" => used.add(0, count(&element, "text:c").saturating_mul(copies))?,
                _ => {}
            },
            Event::End(element) if element.local_name().as_ref().ends_with("table-cell") => copies = 1,
            Event::Text(text) => used.add(0, text.len().saturating_mul(copies))?,
            Event::GeneralRef(_) => used.add(0, copies)?,
            Event::Eof => return Ok(merged),
            _ => {}
        }
    }
}
