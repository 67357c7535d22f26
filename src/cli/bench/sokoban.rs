//! `treewright bench sokoban`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::{Findings, memory};
use crate::anytime::{Budget, Stop};
use crate::cli::Session;
use crate::cli::sokoban::{report, solve};
use crate::cli::table::Table;
use crate::sokoban::generator::{Generated, Method, Request, generate};
use crate::sokoban::solver::{Aim, Status};
use crate::sokoban::{Band, Guide, Level};
use crate::statistics::{mean, median, rank_correlation};

/// Scores, and the seconds that the thesis's Table 6.2 reports for each.
const TABLE_6_2: [(f64, f64); 4] = [(0.4, 0.01), (0.8, 0.54), (1.2, 39.7), (1.4, 120.0)];

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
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
    parts: Vec<Part>,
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

pub fn run(arguments: &Arguments, session: &Session, findings: &mut Findings) -> Result<()> {
    let request = |offset| Request {
        method: Method::Hybrid,
        count: 20,
        size: None,
        boxes: None,
        difficulty: Band::ANY,
        budget: arguments.iterations.map(Budget::Iterations),
        ..session.settings.sokoban.request(Some(u64::from(arguments.seed) + u64::from(offset)))
    };
    let requests: Vec<Request> = (0..arguments.seeds).map(request).collect();
    let usual = arguments.parts.is_empty() && arguments.files.is_empty();
    for part in if usual { &[Part::Pack, Part::Thesis, Part::Halves][..] } else { &arguments.parts } {
        let (title, table) = match part {
            Part::Pack => default_pack(&requests),
            Part::Thesis => time_to_score(&requests),
            Part::Halves => halves(&requests),
            Part::Expert => expert(&requests),
            Part::Bulk => bulk(&requests),
            Part::Hints => hints(&requests),
        }?;
        findings.add(title, table)?;
    }
    if !arguments.files.is_empty() {
        findings.add(format!("The solver, at {} a level", arguments.time), solver(arguments, session)?)?;
    }
    Ok(())
}

fn timed(request: &Request) -> Result<(Generated, String)> {
    let started = Instant::now();
    let generated = generate(request, &Stop::default(), |_| {})?;
    Ok((generated, format!("{:.1}", started.elapsed().as_secs_f64())))
}

/// The median pushes, detour and difficulty. Unfinished ratings make a lower limit of the second, and an
/// estimate of the third.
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
            rank_correlation(&nodes, &(0..nodes.len()).map(|place| place as f64).collect::<Vec<_>>())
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

fn sets(requests: &[Request], title: &str, adapt: impl Fn(Request) -> Request) -> Result<(String, Table)> {
    let mut table = Table::new(&["Seed", "Levels", "Seconds", "Peak MB", "Pushes", "Detour", "Difficulty"]);
    for request in requests {
        let (Generated { pack, .. }, seconds) = timed(&adapt(request.clone()))?;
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
    let difficulty = "expert".parse().map_err(anyhow::Error::msg)?;
    let minute = Some(Budget::Time(Duration::from_secs(60)));
    sets(requests, "Five expert levels: medians", |request| Request {
        count: 5,
        difficulty,
        budget: request.budget.or(minute),
        ..request
    })
}

fn bulk(requests: &[Request]) -> Result<(String, Table)> {
    let (size, boxes, difficulty) =
        ("10x10".parse().ok(), "4".parse().ok(), "medium".parse().map_err(anyhow::Error::msg)?);
    sets(requests, "1,000 medium levels, 10x10 with 4 boxes: medians", |request| Request {
        count: 1000,
        size,
        boxes,
        difficulty,
        ..request
    })
}

fn hints(requests: &[Request]) -> Result<(String, Table)> {
    let mut table = Table::new(&["Seed", "Levels", "Charted whole", "Median ms", "Slowest ms"]);
    for request in requests {
        let chart = |level: &Level| {
            let started = Instant::now();
            Guide::chart(&level.board, &Stop::default())
                .is_whole()
                .then(|| started.elapsed().as_secs_f64() * 1000.0)
        };
        let pack = timed(request)?.0.pack;
        let times: Vec<f64> = pack.levels().filter_map(chart).collect();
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

fn time_to_score(requests: &[Request]) -> Result<(String, Table)> {
    // For each score: the seconds, floor and boxes of each seed that reached it.
    let mut reached = vec![Vec::new(); TABLE_6_2.len()];
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    for request in requests {
        let request = Request { method: Method::Mcts, count: 1, budget: None, ..request.clone() };
        let started = Instant::now();
        let mut next = 0;
        one_thread.install(|| {
            generate(&request, &Stop::default(), |progress| {
                while let Some(best) = progress
                    .best
                    .filter(|best| TABLE_6_2.get(next).is_some_and(|row| best.score >= Some(row.0)))
                {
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

fn halves(requests: &[Request]) -> Result<(String, Table)> {
    const WORK: Budget = Budget::Iterations(30_000);
    let hard = |request: &Request| Request {
        count: 6,
        difficulty: Band { low: 50.0, high: 100.0 },
        budget: request.budget.or(Some(WORK)),
        ..request.clone()
    };
    let alone =
        |request: &Request| Request { method: Method::Mcts, count: 1, budget: None, ..request.clone() };
    let unguided = |request: &Request| {
        let mut request = hard(request);
        request.tuning.proposal_iterations = 1;
        request
    };
    let variants = [
        ("tree search alone (mcts, best of a run)", requests.iter().map(alone).collect::<Vec<_>>()),
        ("one random rollout, hardened", requests.iter().map(unguided).collect()),
        ("tree search, hardened (hybrid)", requests.iter().map(hard).collect()),
    ];
    let mut table =
        Table::new(&["Method", "Levels", "Difficulty as proposed", "Pushes", "Detour", "Difficulty"]);
    for (name, requests) in variants {
        let runs = requests.iter().map(|request| Ok(timed(request)?.0)).collect::<Result<Vec<_>>>()?;
        let levels: Vec<&Level> = runs.iter().flat_map(|run| run.pack.levels()).collect();
        let proposed = median(runs.iter().flat_map(|run| run.proposed.iter().copied()));
        let proposed = if proposed.is_nan() { "-".to_owned() } else { format!("{proposed:.0}") };
        table.add(
            [vec![name.to_owned(), levels.len().to_string(), proposed], medians(levels.iter().copied())]
                .concat(),
        );
    }
    Ok(("What each half contributes: medians".to_owned(), table))
}

fn solver(arguments: &Arguments, session: &Session) -> Result<Table> {
    let effort = session.settings.sokoban.solver.effort(
        Budget::Time(arguments.time.0),
        rayon::current_num_threads(),
        if arguments.optimal { Aim::Fewest } else { Aim::Short },
    );
    let mut table =
        Table::new(&["Pack", "Levels", "Solved", "Seconds", "Peak MB", "Pushes", "Detour", "Difficulty"]);
    for file in &arguments.files {
        let mut pack = report::open(session, &session.store.find_pack(file)?)?;
        let started = Instant::now();
        let statuses = solve::solve_all(&mut pack.entries, effort, &Stop::default());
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
