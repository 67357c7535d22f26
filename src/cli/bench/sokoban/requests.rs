//! The depth and the speed of requests other than the default one.

use std::time::Duration;

use anyhow::Result;

use super::figures::{medians, timed};
use super::looks::features::{goal_groups, has_symmetric_room_and_goals};
use crate::anytime::Budget;
use crate::cli::bench::memory;
use crate::cli::table::Table;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::GeneratedPack;
use crate::sokoban::{Band, Level};

const MINUTE: Budget = Budget::Time(Duration::from_secs(60));

/// The heading of a column, and how its cell is computed from the levels.
type Column = (&'static str, fn(&[&Level]) -> String);

/// A row of medians for each request, after `adapt` has changed it to suit the experiment.
fn medians_by_seed(
    requests: &[Request],
    title: &str,
    more_columns: &[Column],
    adapt: &dyn Fn(Request) -> Request,
) -> Result<(String, Table)> {
    let mut headings = vec!["Seed", "Levels", "Seconds", "Peak MB", "Pushes", "Detour", "Difficulty"];
    headings.extend(more_columns.iter().map(|&(heading, _)| heading));
    let mut table = Table::new(&headings);
    for request in requests {
        let (GeneratedPack { pack, .. }, seconds) = timed(&adapt(request.clone()))?;
        let levels: Vec<&Level> = pack.levels().collect();
        let mut row = vec![request.seed.to_string(), levels.len().to_string(), seconds, memory()];
        row.extend(medians(levels.iter().copied()));
        row.extend(more_columns.iter().map(|(_, cell)| cell(&levels)));
        table.add(row);
    }
    Ok((title.to_owned(), table))
}

pub fn expert(requests: &[Request]) -> Result<(String, Table)> {
    medians_by_seed(requests, "Five expert levels: medians", &[], &|request| {
        let budget = request.budget.unwrap_or(MINUTE);
        request.count(5).difficulty(Band::EXPERT).budget(budget)
    })
}

pub fn large_set(requests: &[Request]) -> Result<(String, Table)> {
    medians_by_seed(requests, "1,000 medium levels, 10x10 with 4 boxes: medians", &[], &|request| {
        request.count(1000).size(10, 10).boxes(4..=4).difficulty(Band::MEDIUM)
    })
}

pub fn symmetric(requests: &[Request]) -> Result<(String, Table)> {
    let columns: [Column; 2] = [
        ("Last", |levels| medians(levels.iter().copied().rev().take(1)).pop().unwrap_or_default()),
        ("Symmetric", |levels| {
            levels.iter().filter(|level| has_symmetric_room_and_goals(&level.board)).count().to_string()
        }),
    ];
    let title = "Ten symmetric levels: medians, the last one's difficulty, and how many are exact";
    medians_by_seed(requests, title, &columns, &|request| request.style(Style::Symmetric).count(10))
}

pub fn warehouse(requests: &[Request]) -> Result<(String, Table)> {
    let areas: Column = ("Goal areas", |levels| {
        levels.iter().map(|level| goal_groups(&level.board)).max().unwrap_or(0).to_string()
    });
    let title = "Five expert warehouses with 10 to 14 boxes: medians, and the most goal areas";
    medians_by_seed(requests, title, &[areas], &|request| {
        let budget = request.budget.unwrap_or(MINUTE);
        request.style(Style::Warehouse).count(5).boxes(10..=14).difficulty(Band::EXPERT).budget(budget)
    })
}
