//! `treewright sokoban solve` and `rate`.

use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use super::{loss, report};
use crate::anytime::{Budget, Stop};
use crate::cli::Session;
use crate::cli::destination::OutOptions;
use crate::cli::options::{BudgetOptions, level_number};
use crate::cli::output::{self, Completion};
use crate::cli::table::Table;
use crate::sokoban::formats::omissions::Omission;
use crate::sokoban::model::pack::PackEntry;
use crate::sokoban::solver::{self, Optimality, Status};
use crate::sokoban::{Level, Pack};

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// A level file, a library name, or - for standard input
    file: PathBuf,
    /// Only this level
    #[arg(long, value_name = "N", value_parser = level_number)]
    level: Option<usize>,
    #[command(flatten)]
    budget: BudgetOptions,
    #[command(flatten)]
    out: OutOptions,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SolveMode {
    Solve { optimal: bool },
    Rate,
}

pub fn run(arguments: &Arguments, task: SolveMode, session: &Session) -> Result<Completion> {
    let destination = arguments.out.destination::<Pack>(session.json)?;
    let id = session.store.find_pack(&arguments.file)?;
    let mut pack = session.store.open_pack_unchecked(&id)?;
    if let Some(destination) = &destination {
        let mut left_out = loss::left_out(&pack, destination);
        left_out
            .extend(arguments.level.and(Omission::counted(Omission::OtherLevels, pack.entries.len() - 1)));
        loss::refuse_in_place(&id, destination, &left_out)?;
    }
    if let Some(number) = arguments.level {
        pack.entries = vec![pack.entries.swap_remove(report::index_of(&id, &pack, number)?)];
    }
    report::warn_of_faults(&pack);

    let settings = &session.settings.sokoban.solver;
    let default_budget = if task == SolveMode::Rate {
        Budget::Iterations(settings.rating_iterations)
    } else {
        Budget::Time(settings.time.0)
    };
    let budget = arguments.budget.budget().unwrap_or(default_budget);
    let at_once = rayon::current_num_threads().min(pack.entries.len());
    let optimality = if task == (SolveMode::Solve { optimal: false }) {
        Optimality::Preferred
    } else {
        Optimality::Required
    };
    let request = |level| settings.request(level, at_once).budget(budget).optimality(optimality);
    let stop = output::stop_on_interrupt()?;
    let statuses = solve_all(&mut pack.entries, &request, &stop);

    let written = destination
        .as_ref()
        .filter(|_| pack.levels().count() > 0)
        .map_or(Ok(()), |to| to.write(&pack).map(|_| loss::warn(&loss::left_out(&pack, to))));
    if session.json {
        report::print_json(&pack, Some(&statuses), None)?;
    } else if destination.as_ref().is_none_or(|destination| destination.path.is_some()) {
        output::print_line(describe(&pack, &statuses, arguments.level.unwrap_or(1), task))?;
    }
    written?;

    // A rating that ran out of budget is still a rating, marked as an estimate.
    let is_done = |status: &Status| {
        *status == Status::Solved
            || task == SolveMode::Rate && *status == Status::Timeout && !stop.is_requested()
    };
    Ok(if pack.levels().count() == 0 {
        Completion::NothingUsable
    } else {
        Completion::fully_if(statuses.iter().all(is_done))
    })
}

/// Solves the levels in parallel, with a progress bar, and records the results in them. `request` makes the
/// solver's request for a level.
pub fn solve_all(
    entries: &mut [PackEntry],
    request: &(dyn Fn(Level) -> solver::Request + Sync),
    stop: &Stop,
) -> Vec<Status> {
    let bar = output::progress_bar(entries.len() as u64);
    bar.tick();
    let solve = |entry: &mut PackEntry| {
        let status = entry.as_mut().map_or(Status::Invalid, |level| {
            let outcome = request(level.clone()).run_until(stop);
            *level = outcome.level;
            outcome.status
        });
        bar.inc(1);
        status
    };
    entries.par_iter_mut().with_max_len(1).map(solve).collect()
}

fn describe(pack: &Pack, statuses: &[Status], first_number: usize, task: SolveMode) -> String {
    let last_column = if task == SolveMode::Rate { "Grade" } else { "Status" };
    let mut table = Table::new(&[&report::LEVEL_COLUMNS[..], &[last_column]].concat());
    let mut solutions = String::new();
    for ((entry, status), number) in pack.entries.iter().zip(statuses).zip(first_number..) {
        let mut cells = match entry {
            Ok(level) => report::level_cells(number, level).to_vec(),
            Err(invalid) => [number.to_string(), invalid.title.clone()]
                .into_iter()
                .chain(vec!["-".to_owned(); 6])
                .collect(),
        };
        let level = entry.as_ref().ok();
        let grade =
            level.filter(|level| task == SolveMode::Rate && level.rating.is_some()).map(report::grade);
        cells.push(grade.unwrap_or_else(|| status.to_string()));
        table.add(cells);
        if let Some(solution) = level.and_then(|level| level.solution.as_ref()) {
            solutions += &format!("{number}: {solution}\n");
        }
    }
    let text = format!("{table}{}", report::legend(pack));
    let solved = statuses.iter().filter(|status| **status == Status::Solved).count();
    if task == SolveMode::Rate {
        text
    } else {
        format!("{text}\n\n{solutions}Solved {solved} of {}.", statuses.len())
    }
}
