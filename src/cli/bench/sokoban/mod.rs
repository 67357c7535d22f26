//! `treewright bench sokoban`: the experiments on the level generators, the hints and the solver.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};

use super::{BenchReport, memory};
use crate::anytime::{Budget, Run, Stop};
use crate::cli::Session;
use crate::cli::sokoban::{report, solve};
use crate::cli::table::Table;
use crate::sokoban::generator::options::Method;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::GeneratedPack;
use crate::sokoban::play::hint_table::HintTable;
use crate::sokoban::solver::{Optimality, Status};
use crate::sokoban::{Band, Level};
use crate::statistics::{mean, median, rank_correlation};
use crate::wording::Worded;

/// Scores, and the seconds that the thesis's Table 6.2 reports for each.
const TABLE_6_2: [(f64, f64); 4] = [(0.4, 0.01), (0.8, 0.54), (1.2, 39.7), (1.4, 120.0)];

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Experiment {
    /// The default pack
    Pack,
    /// The time that `mcts` takes to reach each score
    Thesis,
    /// What the tree search and the hardening each contribute
    Halves,
    /// Five expert levels in a minute, for each seed
    Expert,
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
}

pub fn run(arguments: &Arguments, session: &Session, report: &mut BenchReport) -> Result<()> {
    // Of the user's settings only the search parameters apply, so that the experiments stay comparable.
    let request = |offset| Request {
        budget: arguments.iterations.map(Budget::Iterations),
        parameters: session.settings.sokoban.tuning.clone(),
        ..Request::new().seed(u64::from(arguments.seed) + u64::from(offset))
    };
    let requests: Vec<Request> = (0..arguments.seeds).map(request).collect();
    let runs_default_parts = arguments.parts.is_empty() && arguments.files.is_empty();
    for part in if runs_default_parts {
        &[Experiment::Pack, Experiment::Thesis, Experiment::Halves][..]
    } else {
        &arguments.parts
    } {
        let (title, table) = match part {
            Experiment::Pack => default_pack(&requests),
            Experiment::Thesis => time_to_score(&requests),
            Experiment::Halves => halves(&requests),
            Experiment::Expert => expert(&requests),
            Experiment::Bulk => large_set(&requests),
            Experiment::Hints => hints(&requests),
        }?;
        report.add(title, table)?;
    }
    if !arguments.files.is_empty() {
        report.add(format!("The solver, at {} a level", arguments.time), solver(arguments, session)?)?;
    }
    Ok(())
}

/// The pack, and the seconds that it took as text.
fn timed(request: &Request) -> Result<(GeneratedPack, String)> {
    let started = Instant::now();
    let generated = request.run().map_err(|error| anyhow!(error.worded()))?;
    Ok((generated, format!("{:.1}", started.elapsed().as_secs_f64())))
}

/// The median pushes, detour and difficulty. If any rating is unfinished, the detour is only a lower bound
/// and is marked `+`, and the difficulty is only an estimate and is marked `~`.
fn medians<'a>(levels: impl Iterator<Item = &'a Level> + Clone) -> Vec<String> {
    let ratings = levels.clone().filter_map(|level| level.rating);
    let pushes = levels.filter_map(|level| level.solution.as_ref()).map(|solution| solution.pushes() as f64);
    let (plus, tilde) = if ratings.clone().all(|rating| rating.complete) { ("", "") } else { ("+", "~") };
    let [pushes, detour, difficulty] = [
        median(pushes),
        median(ratings.clone().map(|rating| rating.detour.into())),
        median(ratings.map(|rating| rating.difficulty)),
    ];
    let detour = if plus.is_empty() { detour } else { detour.floor() };
    vec![format!("{pushes:.0}"), format!("{detour:.0}{plus}"), format!("{tilde}{difficulty:.0}")]
}

fn default_pack(requests: &[Request]) -> Result<(String, Table)> {
    let mut table = Table::new(&[
        "Seed",
        "Levels",
        "Seconds",
        "Peak MB",
        "First pushes",
        "Pushes",
        "Detour",
        "Difficulty",
        "Rank correlation",
    ]);
    for request in requests {
        let (generated, seconds) = timed(request)?;
        let levels: Vec<&Level> = generated.pack.levels().collect();
        let nodes: Vec<f64> =
            levels.iter().filter_map(|level| level.rating).map(|rating| rating.nodes as f64).collect();
        let first_pushes = medians(levels.iter().copied().take(1)).swap_remove(0);
        let head = vec![request.seed.to_string(), levels.len().to_string(), seconds, memory(), first_pushes];
        let correlation = format!(
            "{:.3}",
            rank_correlation(&nodes, &(0..nodes.len()).map(|index| index as f64).collect::<Vec<_>>())
        );
        table.add([head, medians(levels.iter().copied().rev().take(5)), vec![correlation]].concat());
    }
    let threads = rayon::current_num_threads();
    Ok((
        format!(
            "The default pack on {threads} threads: medians of its last five levels, and position against A* nodes"
        ),
        table,
    ))
}

/// A row of medians for each request, after `adapt` has changed it to suit the experiment.
fn medians_by_seed(
    requests: &[Request],
    title: &str,
    adapt: &dyn Fn(Request) -> Request,
) -> Result<(String, Table)> {
    let mut table = Table::new(&["Seed", "Levels", "Seconds", "Peak MB", "Pushes", "Detour", "Difficulty"]);
    for request in requests {
        let (GeneratedPack { pack, .. }, seconds) = timed(&adapt(request.clone()))?;
        let levels: Vec<&Level> = pack.levels().collect();
        table.add(
            [
                vec![request.seed.to_string(), levels.len().to_string(), seconds, memory()],
                medians(levels.iter().copied()),
            ]
            .concat(),
        );
    }
    Ok((title.to_owned(), table))
}

fn expert(requests: &[Request]) -> Result<(String, Table)> {
    const MINUTE: Budget = Budget::Time(Duration::from_secs(60));
    medians_by_seed(requests, "Five expert levels: medians", &|request| {
        let budget = request.budget.unwrap_or(MINUTE);
        request.count(5).difficulty(Band::EXPERT).budget(budget)
    })
}

fn large_set(requests: &[Request]) -> Result<(String, Table)> {
    medians_by_seed(requests, "1,000 medium levels, 10x10 with 4 boxes: medians", &|request| {
        request.count(1000).size(10, 10).boxes(4..=4).difficulty(Band::MEDIUM)
    })
}

/// Times the retrograde table that hints come from, for each level that is small enough to have a whole one.
fn hints(requests: &[Request]) -> Result<(String, Table)> {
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

/// The same seed for the thesis's generator, with its default budget. The pack is the best level of the run.
fn best_of_mcts(request: &Request) -> Request {
    Request { budget: None, ..request.clone().method(Method::Mcts).count(1) }
}

fn time_to_score(requests: &[Request]) -> Result<(String, Table)> {
    // For each score: the seconds, floor and boxes of each seed that reached it.
    let mut reached = vec![Vec::new(); TABLE_6_2.len()];
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    for request in requests {
        let request = best_of_mcts(request);
        let started = Instant::now();
        let mut next = 0;
        one_thread.install(|| {
            request.run_with(&Stop::default(), &mut |progress| {
                let Some(best) = progress.new_best().and_then(|best| best.level) else { return };
                while TABLE_6_2.get(next).is_some_and(|&(score, _)| best.score >= Some(score)) {
                    let floor = best.board.squares().iter().filter(|square| square.inside).count();
                    reached[next].push([
                        started.elapsed().as_secs_f64(),
                        floor as f64,
                        best.board.box_count() as f64,
                    ]);
                    next += 1;
                }
            })
        })?;
    }
    let mut table =
        Table::new(&["Score", "Seeds reaching it", "Floor", "Boxes", "Seconds", "Thesis seconds"]);
    for ((score, thesis_seconds), runs) in TABLE_6_2.iter().zip(reached) {
        let [seconds, floor, boxes] =
            [0, 1, 2].map(|column| mean(&runs.iter().map(|run| run[column]).collect::<Vec<_>>()));
        table.add(vec![
            score.to_string(),
            runs.len().to_string(),
            format!("{floor:.1}"),
            format!("{boxes:.1}"),
            format!("{seconds:.3}"),
            thesis_seconds.to_string(),
        ]);
    }
    Ok(("The thesis's generator at 9x9 on one thread: means, beside its Table 6.2".to_owned(), table))
}

/// An ablation of `hybrid`: the tree search alone, the annealing alone, and both together.
fn halves(requests: &[Request]) -> Result<(String, Table)> {
    const WORK: Budget = Budget::Iterations(30_000);
    let hybrid = |request: &Request| {
        request.clone().count(6).difficulty(50.0..=100.0).budget(request.budget.unwrap_or(WORK))
    };
    let annealing_only = |request: &Request| {
        let mut request = hybrid(request);
        request.parameters.proposal_iterations = 1;
        request
    };
    let variants = [
        ("tree search alone (mcts, best of a run)", requests.iter().map(best_of_mcts).collect::<Vec<_>>()),
        ("one random rollout, hardened", requests.iter().map(annealing_only).collect()),
        ("tree search, hardened (hybrid)", requests.iter().map(hybrid).collect()),
    ];
    let mut table =
        Table::new(&["Method", "Levels", "Difficulty as proposed", "Pushes", "Detour", "Difficulty"]);
    for (name, requests) in variants {
        let runs = requests.iter().map(|request| Ok(timed(request)?.0)).collect::<Result<Vec<_>>>()?;
        let levels: Vec<&Level> = runs.iter().flat_map(|run| run.pack.levels()).collect();
        let proposed = median(runs.iter().flat_map(|run| run.proposed_difficulties.iter().copied()));
        let proposed = if proposed.is_nan() { "-".to_owned() } else { format!("{proposed:.0}") };
        table.add(
            [vec![name.to_owned(), levels.len().to_string(), proposed], medians(levels.iter().copied())]
                .concat(),
        );
    }
    Ok(("What each half contributes: medians".to_owned(), table))
}

/// Solves the levels of each file, and gives a row for each file.
fn solver(arguments: &Arguments, session: &Session) -> Result<Table> {
    let optimality = if arguments.optimal { Optimality::Required } else { Optimality::Preferred };
    let at_once = rayon::current_num_threads();
    let request = |level| {
        session
            .settings
            .sokoban
            .solver
            .request(level, at_once)
            .budget(Budget::Time(arguments.time.0))
            .optimality(optimality)
    };
    let mut table =
        Table::new(&["Pack", "Levels", "Solved", "Seconds", "Peak MB", "Pushes", "Detour", "Difficulty"]);
    for file in &arguments.files {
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
