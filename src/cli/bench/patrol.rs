//! `treewright bench patrol`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Error, Result};

use super::{Findings, memory};
use crate::anytime::Stop;
use crate::cli::Session;
use crate::cli::table::Table;
use crate::input::TimeLimit;
use crate::patrol::{Intruder, Method, Mission, Objective, Patrol, Wishes, plan};
use crate::statistics::mean;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    /// Table 3.1: a walker on a line
    Line,
    /// The best possible on that line, proved by branch and bound. It can take minutes
    Proof,
    /// Table 3.2: a perimeter, by budget
    Ring,
    /// Table 3.3: a walker on a 5x5 grid
    Grid,
    /// Figure 3.7: a walker on a 20x20 grid
    Large,
    /// The best that each technique of `hybrid` reaches
    Stages,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Maps on which to plan for idleness with 1, 2, 4 and 8 robots, instead of the experiments
    maps: Vec<PathBuf>,
    /// The experiments to run
    #[arg(long, value_delimiter = ',', default_value = "line,ring,grid,large,stages")]
    parts: Vec<Part>,
    /// Seeds for each case. The tables give the mean
    #[arg(long, default_value_t = 1, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// The time for each case [default: each method's usual work]
    #[arg(long)]
    time: Option<TimeLimit>,
}

#[derive(Clone, Copy)]
struct Case<'a> {
    map: &'a Path,
    wishes: Wishes,
    iterations: Option<u64>,
}

fn case(map: &str, robots: usize, intruder: Intruder, attack_time: u64) -> Case<'_> {
    let wishes = Wishes {
        robots: Some(robots),
        intruder: Some(intruder),
        attack_time: Some(attack_time),
        objective: None,
    };
    Case { map: Path::new(map), wishes, iterations: None }
}

fn for_idleness(map: &Path, robots: usize) -> Case<'_> {
    let wishes = Wishes { robots: Some(robots), objective: Some(Objective::Idleness), ..Wishes::default() };
    Case { map, wishes, iterations: None }
}

struct Bench<'a> {
    arguments: &'a Arguments,
    session: &'a Session,
}

impl Bench<'_> {
    /// A plan for each seed, and the longest time that one took.
    fn plans(&self, case: Case<'_>, method: Method) -> Result<(Vec<Patrol>, f64)> {
        let usual = &self.session.settings.patrol;
        let map = self.session.store.open_site(case.map, usual.coarsening())?.into_site().map;
        let time = self.arguments.time.filter(|_| case.iterations.is_none());
        let mission =
            Mission { time, iterations: case.iterations, ..case.wishes.mission(&map, method, usual.speed) };
        let mut longest: f64 = 0.0;
        let plan = |seed| {
            let started = Instant::now();
            let patrol =
                plan::plan(&map, &mission, seed, &Stop::default(), &mut |_, _| {}).map_err(Error::msg);
            longest = longest.max(started.elapsed().as_secs_f64());
            patrol
        };
        Ok(((1..=self.arguments.seeds).map(plan).collect::<Result<_>>()?, longest))
    }

    /// The published rows, and then one for each method.
    fn compare(&self, cases: &[(String, Case<'_>)], published: &[(&str, &[&str])]) -> Result<Table> {
        let headings = cases.iter().map(|case| case.0.as_str());
        let mut table =
            Table::new(&["Method"].into_iter().chain(headings).chain(["Longest s"]).collect::<Vec<_>>());
        for (name, figures) in published {
            table
                .add([name].into_iter().chain(*figures).chain(&["-"]).map(|&cell| cell.to_owned()).collect());
        }
        for &method in Method::ALL.iter().rev() {
            let (mut row, mut longest) = (vec![method.to_string()], 0.0_f64);
            for (_, case) in cases {
                let (plans, seconds) = self.plans(*case, method)?;
                let captures: Vec<f64> = plans.iter().map(|plan| plan.figures.capture_probability).collect();
                row.push(format!("{:.4}", mean(&captures)));
                longest = longest.max(seconds);
            }
            table.add([row, vec![format!("{longest:.1}")]].concat());
        }
        Ok(table)
    }

    fn proofs(&self, cases: &[(String, Case<'_>)]) -> Result<Table> {
        let mut table = Table::new(&["Case", "hybrid", "Proved best", "Seconds to prove"]);
        for (name, case) in cases {
            for Patrol { map, settings, figures, .. } in
                self.plans(*case, Method::Hybrid)?.0.into_iter().take(1)
            {
                let (found, started) = (figures.capture_probability, Instant::now());
                let best = plan::branch_and_bound::highest_capture(&map, settings.attack_time, found)
                    .map_err(Error::msg)?;
                let seconds = started.elapsed().as_secs_f64();
                table.add(vec![
                    name.clone(),
                    format!("{found:.6}"),
                    format!("{best:.6}"),
                    format!("{seconds:.1}"),
                ]);
            }
        }
        Ok(table)
    }

    fn stages(&self) -> Result<Table> {
        let mut table = Table::new(&["Map", "Robots", "Intruder", "Attack time", "Technique", "Capture"]);
        let cases = [
            case("grid:5x5", 2, Intruder::Walker, 30),
            case("lab", 3, Intruder::Stationary, 15),
            case("museum", 4, Intruder::Stationary, 30),
        ];
        for case in cases {
            for Patrol { map, settings, stages, .. } in
                self.plans(case, Method::Hybrid)?.0.into_iter().take(1)
            {
                for stage in stages {
                    let Mission { robots, intruder, attack_time, .. } = &settings;
                    let capture = format!("{:.4}", stage.capture_probability);
                    let cells: [&dyn ToString; 6] =
                        [&map.title, robots, intruder, attack_time, &stage.name, &capture];
                    table.add(cells.map(ToString::to_string).to_vec());
                }
            }
        }
        Ok(table)
    }

    fn idleness(&self) -> Result<Table> {
        let mut table = Table::new(&["Map", "1 robot", "2", "4", "8", "Longest s"]);
        for map in &self.arguments.maps {
            let (mut row, mut longest) =
                (vec![map.file_name().unwrap_or_default().display().to_string()], 0.0_f64);
            for robots in [1, 2, 4, 8] {
                let (plans, seconds) = self.plans(for_idleness(map, robots), Method::Hybrid)?;
                row.push(
                    plans.iter().map(|plan| plan.figures.guarded_idleness).max().unwrap_or(0).to_string(),
                );
                longest = longest.max(seconds);
            }
            table.add([row, vec![format!("{longest:.1}")]].concat());
        }
        Ok(table)
    }
}

pub fn run(arguments: &Arguments, session: &Session, findings: &mut Findings) -> Result<()> {
    let bench = Bench { arguments, session };
    if !arguments.maps.is_empty() {
        return findings.add("Worst idleness, for the worst seed".to_owned(), bench.idleness()?);
    }
    let walkers = |map, robots, times: &[u64]| -> Vec<_> {
        times.iter().map(|&time| (format!("T={time}"), case(map, robots, Intruder::Walker, time))).collect()
    };
    let corridor = walkers("line:21", 1, &[9, 14, 19, 24, 29]);
    for part in &arguments.parts {
        let (title, table) = match part {
            Part::Line => (
                "Table 3.1: capture of a walker on line:21 by one robot",
                bench.compare(
                    &corridor,
                    &[
                        ("Noori et al.", &["0.297", "0.429", "0.564", "0.710", "0.803"]),
                        ("thesis, MCTS", &["0.301", "0.432", "0.569", "0.692", "0.740"]),
                    ],
                ),
            ),
            Part::Proof => (
                "The best that one robot can do on line:21, by branch and bound, beside hybrid with seed 1",
                bench.proofs(&corridor),
            ),
            Part::Ring => {
                let budgets = [("1K", 1e3), ("10K", 1e4), ("500K", 5e5), ("3M", 3e6), ("5M", 5e6)];
                let ring = case("ring:15", 3, Intruder::Stationary, 4);
                let cases = budgets
                    .map(|(name, count)| (name.to_owned(), Case { iterations: Some(count as u64), ..ring }));
                let published: [(&str, &[&str]); 2] = [
                    ("thesis, MCTS", &["0.1778", "0.231", "0.2698", "0.3012", "0.3125"]),
                    ("thesis, MCTS-UC", &["0.1612", "0.171", "0.255", "0.3217", "1"]),
                ];
                (
                    "Table 3.2: capture on ring:15 by 3 robots, by iterations. The thesis gives no attack time; ours is 4",
                    bench.compare(&cases, &published),
                )
            }
            Part::Grid => (
                "Table 3.3: capture of a walker on grid:5x5 by 2 robots",
                bench.compare(
                    &walkers("grid:5x5", 2, &[30, 40, 50]),
                    &[
                        ("thesis, MCTS", &["0.532", "0.551", "0.592"]),
                        ("thesis, MCTS-UC", &["0.626", "0.774", "0.829"]),
                    ],
                ),
            ),
            Part::Large => (
                "Figure 3.7: capture of a walker on grid:20x20 with attack time 200. The thesis plots 2 robots, with no figures in its text, and calls 5 intractable",
                bench.compare(
                    &[2, 8].map(|robots| {
                        (format!("{robots} robots"), case("grid:20x20", robots, Intruder::Walker, 200))
                    }),
                    &[],
                ),
            ),
            Part::Stages => ("The best plan of each technique within hybrid, with seed 1", bench.stages()),
        };
        findings.add(format!("{title} (peak memory so far: {} MB)", memory()), table?)?;
    }
    Ok(())
}
