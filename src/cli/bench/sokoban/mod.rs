//! `treewright bench sokoban`: the experiments on the level generators, the hints and the solver.
//!
//! - `default_pack`, `requests` and `thesis` run the generators, and `solving` the hints and the solver.
//! - `looks/` compares generated levels with hand-made ones.
//! - `figures` has what they share.

mod default_pack;
mod figures;
mod looks;
mod requests;
mod solving;
mod thesis;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::BenchReport;
use crate::anytime::Budget;
use crate::cli::Session;
use crate::sokoban::generator::request::Request;
use crate::sokoban::solver::Optimality;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Experiment {
    /// The default pack
    Pack,
    /// How well a model tells default packs from hand-made levels by their looks
    Looks,
    /// The time that `mcts` takes to reach each score
    Thesis,
    /// What the tree search and the hardening each contribute
    Halves,
    /// Five expert levels in a minute, for each seed
    Expert,
    /// Ten symmetric levels
    Symmetric,
    /// Five expert warehouses in a minute, for each seed
    Warehouse,
    /// A thousand medium levels of Boxoban's size
    Bulk,
    /// The time until a hint is known for every position of a level of the default pack
    Hints,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Level files to solve
    files: Vec<PathBuf>,
    /// The time for each of their levels
    #[arg(long, default_value = "10s")]
    time: crate::input::TimeLimit,
    /// Solve them with the fewest pushes
    #[arg(long)]
    optimal: bool,
    /// The experiments to run [default: pack,thesis,halves, or none if there are files]
    #[arg(long, value_delimiter = ',')]
    parts: Vec<Experiment>,
    /// The first seed
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u32,
    /// How many seeds
    #[arg(long, default_value_t = 3, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    seeds: u32,
    /// A work budget for each `hybrid` pack, in place of the experiment's own
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    iterations: Option<u64>,
    #[command(flatten)]
    looks: looks::LooksOptions,
}

pub fn run(arguments: &Arguments, session: &Session, report: &mut BenchReport) -> Result<()> {
    // Of the user's settings only the search parameters apply, so that the experiments stay comparable.
    let request = |offset| Request {
        budget: arguments.iterations.map(Budget::Iterations),
        parameters: session.settings.sokoban.tuning.clone(),
        ..Request::new().seed(u64::from(arguments.seed) + u64::from(offset))
    };
    let requests: Vec<Request> = (0..arguments.seeds).map(request).collect();
    let parts = match &arguments.parts[..] {
        [] if arguments.looks.are_given() => &[Experiment::Looks][..],
        [] if arguments.files.is_empty() => &[Experiment::Pack, Experiment::Thesis, Experiment::Halves][..],
        parts => parts,
    };
    ensure!(
        parts.contains(&Experiment::Looks) || !arguments.looks.are_given(),
        "--levels and --hand-made are only for --parts looks"
    );
    for part in parts {
        let mut add = |(title, table)| report.add(title, table);
        match part {
            Experiment::Pack => default_pack::run(&requests, report),
            Experiment::Looks => looks::run(&arguments.looks, &requests, session, report),
            Experiment::Thesis => add(thesis::time_to_score(&requests)?),
            Experiment::Halves => add(thesis::halves(&requests)?),
            Experiment::Expert => add(requests::expert(&requests)?),
            Experiment::Symmetric => add(requests::symmetric(&requests)?),
            Experiment::Warehouse => add(requests::warehouse(&requests)?),
            Experiment::Bulk => add(requests::large_set(&requests)?),
            Experiment::Hints => add(solving::hints(&requests)?),
        }?;
    }
    if !arguments.files.is_empty() {
        let optimality = if arguments.optimal { Optimality::Required } else { Optimality::Preferred };
        let table = solving::solver(&arguments.files, arguments.time.0, optimality, session)?;
        report.add(format!("The solver, at {} a level", arguments.time), table)?;
    }
    Ok(())
}
