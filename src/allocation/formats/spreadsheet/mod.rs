//! Reads an instance from a spreadsheet that has named columns in any order, and a row for each place.
//!
//! People's sheets differ, so the reader has to guess. It reports how it interpreted the sheet, so that no
//! guess is silent.
//!
//! - `find_table.rs` finds the table in a text or a workbook, and `table.rs` makes the instance from it.
//! - `headings.rs` knows the words for each role, and `columns.rs` assigns the roles and reads cells.
//! - `rows.rs` skips totals and remarks, `depot.rs` finds the depot, and `robots.rs` the capacity and speed.
//! - `position.rs` and `degrees.rs` read coordinates, and `units.rs` converts units.
//! - `windows.rs` reads time windows, with `clock.rs` for times and dates, `time_unit.rs` for plain numbers,
//!   and `calendar.rs` for work that runs past midnight.
//! - `interpretation.rs` writes the report.

mod calendar;
mod clock;
mod columns;
mod degrees;
mod depot;
pub mod find_table;
mod headings;
mod interpretation;
mod position;
mod robots;
mod rows;
mod table;
mod time_unit;
mod units;
mod windows;
