//! `treewright bench allocation`: repeats the experiments of thesis chapter 4 on a folder of instances.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};

use super::{BenchReport, memory};
use crate::allocation::formats::options::ReadOptions;
use crate::allocation::formats::read::read_instance;
use crate::allocation::formats::solution;
use crate::allocation::plan::Stage;
use crate::allocation::{Allocation, Instance, Method, Request};
use crate::anytime::{Budget, Run};
use crate::cli::output;
use crate::cli::table::Table;
use crate::input::sheet::Sheet;
use crate::input::{Source, TimeLimit};
use crate::statistics::mean;
use crate::wording::Worded;

/// Solomon's families of instances: clustered, random and mixed places, with short (1) or long (2) routes.
const FAMILIES: [&str; 6] = ["C1", "R1", "RC1", "C2", "R2", "RC2"];
/// Table 4.1: the thesis's distance and share of tasks, for C101 to C109, R101 to R112 and RC101 to RC108.
const THESIS: [(&str, &[(f64, f64)]); 3] = [
    (
        "C1",
        &[
            (853.5, 1.0),
            (1287.7, 1.0),
            (1320.5, 1.0),
            (1249.9, 1.0),
            (1038.2, 1.0),
            (982.6, 0.99),
            (1117.0, 0.98),
            (1076.1, 0.99),
            (1173.9, 1.0),
        ],
    ),
    (
        "R1",
        &[
            (1820.8, 1.0),
            (1716.5, 1.0),
            (1593.4, 1.0),
            (1303.1, 1.0),
            (1640.9, 1.0),
            (1532.9, 1.0),
            (1363.9, 0.99),
            (1051.0, 0.96),
            (1428.6, 1.0),
            (1381.8, 1.0),
            (1436.5, 1.0),
            (1055.2, 0.93),
        ],
    ),
    (
        "RC1",
        &[
            (1515.2, 0.96),
            (1851.4, 1.0),
            (1554.2, 0.98),
            (1373.7, 0.94),
            (1973.0, 1.0),
            (1520.8, 0.91),
            (1614.1, 0.99),
            (1515.2, 0.99),
        ],
    ),
];

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Experiment {
    /// Tables 4.1 and 4.2: no more robots than the best known solution has
    Fixed,
    /// Table 4.3: any number of robots; and what each half of hybrid adds
    Free,
    /// Figure 4.2: mcts with and without bounding
    Bounding,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of .txt or .vrp instances, each with a .sol beside it or a row in best-known.csv
    dir: PathBuf,
    /// A CSV of instance, vehicles and distance [default: best-known.csv in or above DIR]
    #[arg(long, value_name = "FILE")]
    best_known: Option<PathBuf>,
    /// The experiments to run
    #[arg(long, value_delimiter = ',', default_value = "fixed,free,bounding")]
    parts: Vec<Experiment>,
    /// The methods to run
    #[arg(long, value_delimiter = ',', default_value = "mcts,hybrid")]
    methods: Vec<Method>,
    /// The time for each instance
    #[arg(long, default_value = "1s")]
    time: TimeLimit,
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
}

/// An instance, with the figures of its best known solution.
struct Benchmark {
    name: String,
    instance: Instance,
    best_robots: usize,
    best_distance: f64,
}

impl Benchmark {
    /// The family that the name begins with: `RC1` for both RC101 and RC1_10_1.
    fn family(&self) -> &str {
        FAMILIES.into_iter().find(|family| self.name.to_uppercase().starts_with(family)).unwrap_or("other")
    }

    /// The thesis's distance and share of tasks served, if it reports this instance.
    fn thesis_result(&self) -> Option<(f64, f64)> {
        let (family, figures) = THESIS.into_iter().find(|(family, _)| *family == self.family())?;
        figures.get(self.name[family.len()..].parse::<usize>().ok()?.checked_sub(1)?).copied()
    }
}

/// A benchmark and the plan that one method found for it.
struct Solved<'a> {
    benchmark: &'a Benchmark,
    plan: Allocation,
}

fn served_share(Solved { benchmark, plan }: &Solved<'_>) -> f64 {
    1.0 - plan.unassigned.len() as f64 / benchmark.instance.task_count() as f64
}

/// The plan's distance over the best known. `None` if it leaves tasks out, since it is then not comparable.
fn distance_ratio(Solved { benchmark, plan }: &Solved<'_>) -> Option<f64> {
    plan.unassigned.is_empty().then(|| plan.distance / benchmark.best_distance)
}

/// The robots and the distance of the best known solutions, by the instance's name in upper case.
fn best_known(arguments: &Arguments, folder: &Path) -> Result<HashMap<String, (usize, f64)>> {
    let usual = [folder.join("best-known.csv"), folder.join("../best-known.csv")]
        .into_iter()
        .find(|path| path.is_file());
    let Some(source) = arguments.best_known.clone().or(usual).map(|path| Source::read(&path)).transpose()?
    else {
        return Ok(HashMap::new());
    };
    const COLUMNS: [&str; 3] = ["instance", "vehicles", "distance"];
    let sheet = Sheet::read(&source, |cell| COLUMNS.contains(&cell), 100_000)?
        .filter(|sheet| sheet.header.cells == COLUMNS);
    let sheet = sheet.ok_or_else(|| source.error("expected the columns instance, vehicles and distance"))?;
    let row = |row: &crate::input::sheet::Row| {
        let number = |index: usize| {
            sheet
                .number(row.cells.get(index).map_or("", String::as_str))
                .map_err(|cause| source.error_at(row.line, cause))
        };
        Ok((row.cells[0].to_uppercase(), (number(1)? as usize, number(2)?)))
    };
    sheet.rows.iter().map(row).collect()
}

fn benchmarks(arguments: &Arguments) -> Result<Vec<Benchmark>> {
    let folder = Some(arguments.dir.join("solomon"))
        .filter(|folder| folder.is_dir())
        .unwrap_or_else(|| arguments.dir.clone());
    let known = best_known(arguments, &folder)?;
    let mut paths = Vec::new();
    if let Ok(entries) = std::fs::read_dir(&folder) {
        paths.extend(entries.filter_map(|entry| Some(entry.ok()?.path())));
    }
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| ["txt", "vrp"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
    });
    paths.sort();
    let mut benchmarks = Vec::new();
    for path in paths {
        let source = Source::read(&path)?;
        let solution_beside =
            || Source::read(&path.with_extension("sol")).and_then(|source| solution::read(&source)).ok();
        let best = known.get(&source.stem().to_uppercase()).copied();
        match best
            .or_else(|| solution_beside().and_then(|claim| Some((claim.routes.len(), claim.cost?.value))))
        {
            Some((best_robots, best_distance)) => {
                let instance = read_instance(&source, &ReadOptions::default())
                    .map_err(|error| anyhow!(error.worded()))?
                    .instance;
                benchmarks.push(Benchmark { name: source.stem(), instance, best_robots, best_distance });
            }
            None => {
                output::warn(format_args!("{}: passed over, since no best solution is known", source.name))
            }
        }
    }
    ensure!(
        !benchmarks.is_empty(),
        "{}: it is not a folder of instances with known best solutions",
        folder.display()
    );
    Ok(benchmarks)
}

/// Solves every benchmark. With `is_fixed`, a plan may use only as many robots as the best known solution.
fn run_all<'a>(
    benchmarks: &'a [Benchmark],
    arguments: &Arguments,
    method: Method,
    is_fixed: bool,
    bounding: bool,
) -> Result<Vec<Solved<'a>>> {
    let bar = output::progress_bar(benchmarks.len() as u64);
    let run = |benchmark: &'a Benchmark| {
        let request = Request::new(benchmark.instance.clone())
            .method(method)
            .bounding(bounding)
            .seed(arguments.seed)
            .budget(Budget::Time(arguments.time.0));
        let request =
            if is_fixed { request.robots(benchmark.best_robots) } else { request.unlimited_robots() };
        let plan = request.run()?;
        bar.inc(1);
        Ok(Solved { benchmark, plan })
    };
    benchmarks.iter().map(run).collect()
}

fn family_table() -> Table {
    Table::new(&[&["Method", "Figure"][..], &FAMILIES, &["All"]].concat())
}

/// Adds a row with the mean of `measure` for each family, and for all the runs.
fn add_means(
    table: &mut Table,
    labels: [&str; 2],
    runs: &[Solved<'_>],
    measure: &dyn Fn(&Solved<'_>) -> Option<f64>,
) {
    let cell = |family: Option<&str>| {
        let values: Vec<f64> = runs
            .iter()
            .filter(|run| family.is_none_or(|family| run.benchmark.family() == family))
            .filter_map(measure)
            .collect();
        if values.is_empty() { "-".to_owned() } else { format!("{:.4}", mean(&values)) }
    };
    let mut row = labels.map(str::to_owned).to_vec();
    row.extend(FAMILIES.map(|family| cell(Some(family))));
    row.push(cell(None));
    table.add(row);
}

/// Adds a row of the thesis's figures, which `values` lists with spaces between them.
fn add_published(table: &mut Table, figure: &str, values: &str) {
    table.add(["thesis", figure].into_iter().chain(values.split(' ')).map(str::to_owned).collect());
}

fn fixed_fleet(benchmarks: &[Benchmark], arguments: &Arguments, report: &mut BenchReport) -> Result<()> {
    let mut summary = family_table();
    add_published(&mut summary, "tasks served", "0.99 0.99 0.97 0.97 0.97 0.98 0.98");
    add_published(&mut summary, "instances complete", "0.67 0.75 0.25 0.00 0.27 0.63 0.43");
    add_published(&mut summary, "distance ratio", "1.39 1.25 1.28 - 1.51 1.48 1.38");
    let mut columns = ["Instance", "Robots", "Best known", "thesis", "served"].map(str::to_owned).to_vec();
    let mut rows: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for benchmark in benchmarks {
        let [distance, share] =
            benchmark.thesis_result().map_or(["-"; 2].map(str::to_owned), |(distance, share)| {
                [format!("{distance:.1}"), format!("{share:.2}")]
            });
        rows.insert(
            &benchmark.name,
            vec![
                benchmark.name.clone(),
                benchmark.best_robots.to_string(),
                format!("{:.1}", benchmark.best_distance),
                distance,
                share,
            ],
        );
    }
    for &method in &arguments.methods {
        let (runs, name) = (run_all(benchmarks, arguments, method, true, true)?, method.to_string());
        columns.extend([&name, "served", "ratio"].map(str::to_owned));
        for run in &runs {
            let cells = [
                format!("{:.1}", run.plan.distance),
                format!("{:.2}", served_share(run)),
                distance_ratio(run).map_or("-".to_owned(), |distance_ratio| format!("{distance_ratio:.4}")),
            ];
            rows.entry(&run.benchmark.name).or_default().extend(cells);
        }
        add_means(&mut summary, [&name, "tasks served"], &runs, &|run| Some(served_share(run)));
        add_means(&mut summary, [&name, "instances complete"], &runs, &|run| {
            Some(f64::from(run.plan.unassigned.is_empty()))
        });
        add_means(&mut summary, [&name, "distance ratio"], &runs, &distance_ratio);
    }
    let mut each = Table::new(&columns);
    rows.into_values().for_each(|row| each.add(row));
    report.add(
        format!("Table 4.1: a fixed fleet, at {} each. The thesis took an hour on 8 threads", arguments.time),
        each,
    )?;
    report.add(
        "Table 4.2: the same by family. Ratios are to the best known, over complete plans".to_owned(),
        summary,
    )
}

fn free_fleet(benchmarks: &[Benchmark], arguments: &Arguments, report: &mut BenchReport) -> Result<()> {
    let mut table = family_table();
    add_published(&mut table, "distance ratio", "2.01 1.41 1.58 2.01 1.41 1.58 1.67");
    add_published(&mut table, "team-size ratio", "2.65 2.11 1.92 2.65 2.11 1.92 2.23");
    for &method in &arguments.methods {
        let (runs, name) = (run_all(benchmarks, arguments, method, false, true)?, method.to_string());
        add_means(&mut table, [&name, "distance ratio"], &runs, &distance_ratio);
        add_means(&mut table, [&name, "team-size ratio"], &runs, &|run| {
            Some(run.plan.robots_used as f64 / run.benchmark.best_robots as f64)
        });
        for stage in
            [Stage::CHEAPEST_INSERTION, Stage::TREE_SEARCH].into_iter().filter(|_| method == Method::Hybrid)
        {
            let alone = |run: &Solved<'_>| {
                Some(
                    run.plan.stages.iter().find(|own| own.name == stage)?.distance
                        / run.benchmark.best_distance,
                )
            };
            add_means(&mut table, [&name, &format!("its {stage} alone")], &runs, &alone);
        }
    }
    let title = format!(
        "Table 4.3: a free fleet. The thesis gives one figure for C, R and RC each (peak memory so far: {} MB)",
        memory()
    );
    report.add(title, table)
}

pub fn run(arguments: &Arguments, report: &mut BenchReport) -> Result<()> {
    let benchmarks = benchmarks(arguments)?;
    arguments.parts.iter().try_for_each(|part| match part {
        Experiment::Fixed => fixed_fleet(&benchmarks, arguments, report),
        Experiment::Free => free_fleet(&benchmarks, arguments, report),
        Experiment::Bounding => {
            let mut table = family_table();
            for (bounding, label) in [(true, "with bounding"), (false, "without")] {
                add_means(
                    &mut table,
                    ["mcts", label],
                    &run_all(&benchmarks, arguments, Method::Mcts, false, bounding)?,
                    &distance_ratio,
                );
            }
            report.add(
                "Figure 4.2: distance ratio with a free fleet. In the thesis's hour, bounding gained 11%"
                    .to_owned(),
                table,
            )
        }
    })
}
