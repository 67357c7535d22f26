//! A table with a row for each measure, and a column for each domain.

use crate::cli::table::Table;
use crate::story::Domain;

/// Each column has the same measures, in the same order, with its domain's figures.
pub fn by_domain(domains: &[Domain], columns: &[Vec<(&str, String)>]) -> Table {
    let mut table =
        Table::new(&["Measure"].into_iter().chain(domains.iter().map(Domain::name)).collect::<Vec<_>>());
    for (row, (measure, _)) in columns.first().into_iter().flatten().enumerate() {
        let figures = columns.iter().map(|column| column[row].1.clone());
        table.add([(*measure).to_owned()].into_iter().chain(figures).collect());
    }
    table
}
