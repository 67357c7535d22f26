//! Splits CSV and its like into rows. The `csv` crate is not used for this, because it cannot report
//! a quote that is never closed: it takes the rest of the file for one cell.

use super::error::{RowCause, RowError};
use super::numbers::decimal;
use super::row::Row;

/// The rows that are not blank. An error is the last item.
pub fn rows(mut text: &str, separator: char) -> impl Iterator<Item = Result<Row, RowError>> {
    let mut line = 1;
    let all = std::iter::from_fn(move || {
        let (first_line, rest) = (line, Some(std::mem::take(&mut text)).filter(|text| !text.is_empty())?);
        Some(split_row(rest, separator).map_err(|cause| RowError { line: first_line, cause }).map(
            |(cells, after)| {
                line += rest[..rest.len() - after.len()].matches('\n').count();
                text = after;
                Row::new(first_line, cells)
            },
        ))
    });
    all.filter(|row| !row.as_ref().is_ok_and(|row| row.cells.is_empty()))
}

/// The cells of the first row, and the text after it.
fn split_row(mut text: &str, separator: char) -> Result<(Vec<String>, &str), RowCause> {
    let mut cells = Vec::new();
    loop {
        let (quoted, rest) = match text.trim_start_matches(' ').strip_prefix('"') {
            Some(inside) => split_quoted(inside).ok_or_else(|| unclosed(inside))?,
            None => ("", text),
        };
        let (bare, rest) = rest.split_at(rest.find([separator, '\n']).unwrap_or(rest.len()));
        // A quote that was left open seems to be closed by the opening quote of a cell some rows later.
        // Text straight after a closing quote gives that away.
        if quoted.contains('\n') && !bare.trim().is_empty() {
            return Err(unclosed(quoted));
        }
        cells.push((quoted.replace("\"\"", "\"") + bare).trim().to_owned());
        match rest.strip_prefix(separator) {
            Some(more) => text = more,
            None => {
                let swallowing = cells.iter().find(|cell| holds_a_row(cell, separator, cells.len()));
                return match swallowing {
                    Some(cell) => Err(unclosed(cell)),
                    None => Ok((cells, rest.get(1..).unwrap_or_default())),
                };
            }
        }
    }
}

/// The text up to the closing quote, and that after it. A doubled quote closes nothing.
fn split_quoted(inside: &str) -> Option<(&str, &str)> {
    let mut from = 0;
    loop {
        let quote = from + inside[from..].find('"')?;
        if !inside[quote + 1..].starts_with('"') {
            return Some((&inside[..quote], &inside[quote + 1..]));
        }
        from = quote + 2;
    }
}

/// Whether a later line of the cell is itself a row of the table, as when a stray quote ends it.
fn holds_a_row(cell: &str, separator: char, width: usize) -> bool {
    cell.lines().skip(1).any(|line| {
        let numbers = line.split(separator).filter(|part| decimal(part.trim()).is_some());
        line.split(separator).count() >= width.max(3) && numbers.count() >= 2
    })
}

fn unclosed(inside: &str) -> RowCause {
    let start = crate::input::truncate(inside.lines().next().unwrap_or_default(), 30);
    RowCause::UnclosedQuote { start: start.to_owned() }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::rows;

    #[test]
    fn a_quote_left_open_is_a_fault_at_its_line_however_the_file_goes_on() {
        for rest in ["3,4,c\n", "3,4,c\n5,6,\"d\"\n", "3,4,c\n5,6,d\"\n"] {
            let error = rows(&format!("x,y,name\n\n1,2,\"b\n{rest}"), ',').find_map(Result::err).unwrap();
            assert!(error.line == 3 && error.to_string().contains("before `b` is never closed"), "{error:?}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn what_the_csv_crate_writes_reads_back(
            table in prop::collection::vec(prop::collection::vec("[aé\",;]([aé\",; \n]{0,5}[aé\",;])?", 3), 1..5),
        ) {
            let mut writer = csv::Writer::from_writer(Vec::new());
            table.iter().for_each(|row| writer.write_record(row).unwrap());
            let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
            prop_assert_eq!(rows(&text, ',').map(|row| row.unwrap().cells).collect::<Vec<_>>(), table);
        }
    }
}
