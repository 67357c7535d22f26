//! `treewright bench patrol`: repeats the experiments of the thesis's chapter 3, beside its published
//! results.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, anyhow};

use super::{BenchReport, memory};
use crate::anytime::{Budget, Run};
use crate::cli::Session;
use crate::cli::table::Table;
use crate::input::TimeLimit;
use crate::patrol::model::scenario::Scenario;
use crate::patrol::planner::branch_and_bound::optimal_capture;
use crate::patrol::request::Settings;
use crate::patrol::{Intruder, Method, Objective, Patrol, Request};
use crate::statistics::mean;
use crate::wording::Worded;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Experiment {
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
    parts: Vec<Experiment>,
    /// Seeds for each case. The tables give the mean
    #[arg(long, default_value_t = 1, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// The time for each case [default: each method's usual work]
    #[arg(long)]
    time: Option<TimeLimit>,
}

/// One problem to plan for.
#[derive(Clone, Copy)]
struct Case<'a> {
    map: &'a Path,
    scenario: Scenario,
    /// A budget of its own, which overrides `--time`.
    iterations: Option<u64>,
}

fn case(map: &str, robots: usize, intruder: Intruder, attack_time: u64) -> Case<'_> {
    let scenario = Scenario {
        robots: Some(robots),
        intruder: Some(intruder),
        attack_time: Some(attack_time),
        objective: None,
    };
    Case { map: Path::new(map), scenario, iterations: None }
}

fn idleness_case(map: &Path, robots: usize) -> Case<'_> {
    let scenario =
        Scenario { robots: Some(robots), objective: Some(Objective::Idleness), ..Scenario::default() };
    Case { map, scenario, iterations: None }
}

struct Bench<'a> {
    arguments: &'a Arguments,
    session: &'a Session,
}

impl Bench<'_> {
    /// A plan for each seed, and the longest time that one took.
    fn plans(&self, case: Case<'_>, method: Method) -> Result<(Vec<Patrol>, f64)> {
        let defaults = &self.session.settings.patrol;
        let opened = self.session.store.open_map_or_plan(case.map, defaults.coarsening());
        let mut map = opened.map_err(|error| anyhow!(error.worded()))?.into_loaded_map().map;
        // A case means the same on every map, whatever team and intruder the map suggests.
        map.suggested = Scenario::default();
        let budget = case
            .iterations
            .map(Budget::Iterations)
            .or(self.arguments.time.map(|limit| Budget::Time(limit.0)));
        let request = Request { scenario: case.scenario, budget, ..defaults.request(map).method(method) };
        let mut longest: f64 = 0.0;
        let plan = |seed| {
            let started = Instant::now();
            let patrol = request.clone().seed(seed).run();
            longest = longest.max(started.elapsed().as_secs_f64());
            patrol
        };
        Ok(((1..=self.arguments.seeds).map(plan).collect::<Result<_, _>>()?, longest))
    }

    /// A table of capture probabilities with a column for each case: first the published rows, then a row for
    /// each method.
    fn compare(&self, cases: &[(String, Case<'_>)], published: &[(&str, &[&str])]) -> Result<Table> {
        let headings = cases.iter().map(|case| case.0.as_str());
        let mut table =
            Table::new(&["Method"].into_iter().chain(headings).chain(["Longest s"]).collect::<Vec<_>>());
        for (name, cells) in published {
            table.add([name].into_iter().chain(*cells).chain(&["-"]).map(|&cell| cell.to_owned()).collect());
        }
        for &method in Method::ALL.iter().rev() {
            let (mut row, mut longest) = (vec![method.to_string()], 0.0_f64);
            for (_, case) in cases {
                let (plans, seconds) = self.plans(*case, method)?;
                let captures: Vec<f64> = plans.iter().map(|plan| plan.metrics.capture_probability).collect();
                row.push(format!("{:.4}", mean(&captures)));
                longest = longest.max(seconds);
            }
            table.add([row, vec![format!("{longest:.1}")]].concat());
        }
        Ok(table)
    }

    /// What `hybrid` finds in each case, beside the optimum that branch and bound proves.
    fn proofs(&self, cases: &[(String, Case<'_>)]) -> Result<Table> {
        let mut table = Table::new(&["Case", "hybrid", "Proved best", "Seconds to prove"]);
        for (name, case) in cases {
            for Patrol { map, settings, metrics, .. } in
                self.plans(*case, Method::Hybrid)?.0.into_iter().take(1)
            {
                let (found, started) = (metrics.capture_probability, Instant::now());
                let best = optimal_capture(&map, settings.attack_time, found)?;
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

    /// What each technique within `hybrid` reaches on three maps.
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
                    let Settings { robots, intruder, attack_time, .. } = &settings;
                    let capture = format!("{:.4}", stage.capture_probability);
                    let cells: [&dyn ToString; 6] =
                        [&map.title, robots, intruder, attack_time, &stage.name, &capture];
                    table.add(cells.map(ToString::to_string).to_vec());
                }
            }
        }
        Ok(table)
    }

    /// The worst idleness on each of the user's maps, for teams of several sizes.
    fn idleness(&self) -> Result<Table> {
        let mut table = Table::new(&["Map", "1 robot", "2", "4", "8", "Longest s"]);
        for map in &self.arguments.maps {
            let (mut row, mut longest) =
                (vec![map.file_name().unwrap_or_default().display().to_string()], 0.0_f64);
            for robots in [1, 2, 4, 8] {
                let (plans, seconds) = self.plans(idleness_case(map, robots), Method::Hybrid)?;
                row.push(
                    plans.iter().map(|plan| plan.metrics.guarded_idleness).max().unwrap_or(0).to_string(),
                );
                longest = longest.max(seconds);
            }
            table.add([row, vec![format!("{longest:.1}")]].concat());
        }
        Ok(table)
    }
}

pub fn run(arguments: &Arguments, session: &Session, report: &mut BenchReport) -> Result<()> {
    let bench = Bench { arguments, session };
    if !arguments.maps.is_empty() {
        return report.add("Worst idleness, for the worst seed".to_owned(), bench.idleness()?);
    }
    let walkers = |map, robots, times: &[u64]| -> Vec<_> {
        times.iter().map(|&time| (format!("T={time}"), case(map, robots, Intruder::Walker, time))).collect()
    };
    let corridor = walkers("line:21", 1, &[9, 14, 19, 24, 29]);
    for part in &arguments.parts {
        let (title, table) = match part {
            Experiment::Line => (
                "Table 3.1: capture of a walker on line:21 by one robot",
                bench.compare(
                    &corridor,
                    &[
                        ("Noori et al.", &["0.297", "0.429", "0.564", "0.710", "0.803"]),
                        ("thesis, MCTS", &["0.301", "0.432", "0.569", "0.692", "0.740"]),
                    ],
                ),
            ),
            Experiment::Proof => (
                "The best that one robot can do on line:21, by branch and bound, beside hybrid with seed 1",
                bench.proofs(&corridor),
            ),
            Experiment::Ring => {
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
            Experiment::Grid => (
                "Table 3.3: capture of a walker on grid:5x5 by 2 robots",
                bench.compare(
                    &walkers("grid:5x5", 2, &[30, 40, 50]),
                    &[
                        ("thesis, MCTS", &["0.532", "0.551", "0.592"]),
                        ("thesis, MCTS-UC", &["0.626", "0.774", "0.829"]),
                    ],
                ),
            ),
            Experiment::Large => (
                "Figure 3.7: capture of a walker on grid:20x20 with attack time 200. The thesis plots 2 robots, with no figures in its text, and calls 5 intractable",
                bench.compare(
                    &[2, 8].map(|robots| {
                        (format!("{robots} robots"), case("grid:20x20", robots, Intruder::Walker, 200))
                    }),
                    &[],
                ),
            ),
            Experiment::Stages => {
                ("The best plan of each technique within hybrid, with seed 1", bench.stages())
            }
        };
        report.add(format!("{title} (peak memory so far: {} MB)", memory()), table?)?;
    }
    Ok(())
}
