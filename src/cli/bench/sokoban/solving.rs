//! The speed of the hints and of the solver.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::figures::{medians, timed};
use crate::anytime::{Budget, Stop};
use crate::cli::Session;
use crate::cli::bench::memory;
use crate::cli::sokoban::{report, solve};
use crate::cli::table::Table;
use crate::sokoban::Level;
use crate::sokoban::generator::request::Request;
use crate::sokoban::play::hint_table::HintTable;
use crate::sokoban::solver::{Optimality, Status};
use crate::statistics::median;

/// Times the retrograde table that hints come from, for each level that is small enough to have a whole one.
pub fn hints(requests: &[Request]) -> Result<(String, Table)> {
    let mut table = Table::new(&["Seed", "Levels", "Charted whole", "Median ms", "Slowest ms"]);
    for request in requests {
        let table_milliseconds = |level: &Level| {
            let started = Instant::now();
            HintTable::build_table(&level.board, &Stop::default())
                .is_complete()
                .then(|| started.elapsed().as_secs_f64() * 1000.0)
        };
        let pack = timed(request)?.0.pack;
        let times: Vec<f64> = pack.levels().filter_map(table_milliseconds).collect();
        let figures = [
            request.seed as f64,
            pack.entries.len() as f64,
            times.len() as f64,
            median(times.clone()),
            times.into_iter().fold(0.0, f64::max),
        ];
        table.add(figures.map(|figure| format!("{figure:.0}")).into());
    }
    Ok(("Charting a level of the default pack, after which every hint is a look-up".to_owned(), table))
}

/// Solves the levels of each file, and gives a row for each file.
pub fn solver(files: &[PathBuf], time: Duration, optimality: Optimality, session: &Session) -> Result<Table> {
    let at_once = rayon::current_num_threads();
    let request = |level| {
        session
            .settings
            .sokoban
            .solver
            .request(level, at_once)
            .budget(Budget::Time(time))
            .optimality(optimality)
    };
    let mut table =
        Table::new(&["Pack", "Levels", "Solved", "Seconds", "Peak MB", "Pushes", "Detour", "Difficulty"]);
    for file in files {
        let mut pack = report::open(session, &session.store.find_pack(file)?)?;
        let started = Instant::now();
        let statuses = solve::solve_all(&mut pack.entries, &request, &Stop::default());
        let seconds = format!("{:.1}", started.elapsed().as_secs_f64());
        let solved: Vec<&Level> = pack
            .entries
            .iter()
            .zip(&statuses)
            .filter(|(_, status)| **status == Status::Solved)
            .flat_map(|(entry, _)| entry)
            .collect();
        table.add(
            [
                vec![
                    pack.title.clone(),
                    statuses.len().to_string(),
                    solved.len().to_string(),
                    seconds,
                    memory(),
                ],
                medians(solved.iter().copied()),
            ]
            .concat(),
        );
    }
    Ok(table)
}
