//! `treewright allocation`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result};

use super::Session;
use super::destination::Writable;
use super::destination::{Kept, OutOptions};
use super::options::BudgetOptions;
use super::output::{self, BAR_STEPS, Done};
use super::table::Table;
use crate::allocation::formats::export;
use crate::allocation::formats::{
    ColumnChoice, DEFAULT_TASKS, Overrides, Reading, SheetOptions, TimeUnit, solution,
};
use crate::allocation::{
    Allocation, Fleet, Method, Objective, Order, Rounding, evaluation::check, short, solver,
};
use crate::input::{InputError, Source};
use crate::random::random_seed;
use crate::store::TasksOrPlan;
use crate::tui::{self, AllocationScreen, Opening};

/// Faults beyond this many are only counted. `--json` has them all.
const MOST_LISTED: usize = 50;

const EXAMPLES: &str = "\
Examples:
  treewright allocation solve deliveries --out schedule.csv
  treewright allocation solve clustered --objective makespan --robots 6
  treewright allocation solve orders.xlsx --depot 52.37,4.89 --column demand=weight
  treewright library export deliveries --out jobs.csv      A spreadsheet to copy from

FILE is a spreadsheet (CSV, .xlsx or .ods), a Solomon, VRPLIB or TSPLIB file, a saved plan, or one of mixed,
clustered, random and deliveries.";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Share the tasks out and route the robots
    #[command(after_help = EXAMPLES)]
    Solve {
        #[arg(default_value = DEFAULT_TASKS)]
        file: PathBuf,
        #[command(flatten)]
        rules: Rules,
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        out: OutOptions,
    },
    /// Watch the routes improve, and then the robots at work
    #[command(after_help = "Example:\n  treewright allocation watch deliveries")]
    Watch {
        #[arg(default_value = DEFAULT_TASKS, value_name = "PLAN_OR_FILE")]
        file: PathBuf,
        #[command(flatten)]
        rules: Rules,
        #[command(flatten)]
        options: Options,
    },
    /// Check a solution, and name each rule that it breaks
    #[command(after_help = "Example:\n  treewright allocation check tasks.csv routes.sol")]
    Check {
        file: PathBuf,
        /// A .sol file, or a plan's JSON
        solution: PathBuf,
        #[command(flatten)]
        rules: Rules,
    },
}

#[derive(clap::Args, Default, PartialEq)]
pub struct Rules {
    /// The most robots to use, or `free` [default: the file's, or free]
    #[arg(long, value_name = "N")]
    robots: Option<Fleet>,
    /// dimacs (legs cut to one decimal), nearest (whole legs) or exact [default: usual for the format]
    #[arg(long)]
    rounding: Option<Rounding>,
    /// What one robot can carry [default: the file's, or no limit]
    #[arg(long, value_name = "LOAD")]
    capacity: Option<f64>,
    /// In km/h for latitudes and longitudes, else in distance for a unit of time [default: the file's]
    #[arg(long)]
    speed: Option<f64>,
    /// Which column of a spreadsheet has a meaning, as in demand=weight. May be repeated
    #[arg(long, value_name = "MEANING=HEADING")]
    column: Vec<ColumnChoice>,
    /// A column of a spreadsheet to plan without. May be repeated
    #[arg(long, value_name = "HEADING")]
    ignore: Vec<String>,
    /// What plain numbers in a spreadsheet's windows are: clock (0845, 8.45), minutes, hours, seconds or days
    #[arg(long, value_name = "UNIT")]
    times: Option<TimeUnit>,
    /// The id or name of a spreadsheet's depot, or its place as LATITUDE,LONGITUDE or X,Y
    #[arg(long, value_name = "NAME_OR_PLACE", allow_hyphen_values = true)]
    depot: Option<String>,
    /// Which worksheet of a workbook holds the tasks
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

#[derive(clap::Args, Default, PartialEq)]
pub struct Options {
    /// distance; fleet (fewest robots first); or makespan (earliest finish first) [default: distance]
    #[arg(long)]
    objective: Option<Objective>,
    /// hybrid, or mcts for the thesis's search [default: hybrid]
    #[arg(long)]
    method: Option<Method>,
    /// Let mcts search branches that cannot win, for comparison
    #[arg(long)]
    no_bounding: bool,
    /// The same seed gives the same plan [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    budget: BudgetOptions,
}

impl Rules {
    fn overrides(&self) -> Overrides {
        let sheet = SheetOptions {
            columns: self.column.clone(),
            ignored: self.ignore.clone(),
            times: self.times,
            depot: self.depot.clone(),
            worksheet: self.sheet.clone(),
        };
        Overrides { sheet, rounding: self.rounding, capacity: self.capacity, speed: self.speed }
    }

    /// A plan stands for its tasks, with the robots, rounding and objective that it had.
    fn laid_on(
        &self,
        opened: TasksOrPlan,
        options: &Options,
        file: &Path,
        session: &Session,
    ) -> Result<(Reading, Order)> {
        let usual = &session.settings.allocation;
        let fault = |cause| InputError::new(&file.display().to_string(), None, cause);
        let (reading, order) = match opened {
            TasksOrPlan::Tasks(reading) => {
                let order = Order::usual(&reading.workload, usual.method, usual.objective);
                (*reading, order)
            }
            TasksOrPlan::Plan(mut plan) => {
                self.overrides().laid_on(&mut plan.workload).map_err(fault)?;
                (Reading::of(plan.workload, Vec::new()), plan.settings)
            }
        };
        let order = Order {
            robots: self.robots.map_or(order.robots, |fleet| fleet.0),
            rounding: self.rounding.unwrap_or(order.rounding),
            objective: options.objective.unwrap_or(order.objective),
            method: options.method.unwrap_or(usual.method),
            bounding: !options.no_bounding,
            time: options.budget.time,
            iterations: options.budget.iterations,
        };
        if !reading.understood.is_empty() {
            let topics = reading
                .understood
                .iter()
                .map(|(topic, text)| format!("\n  {:<12} {text}", format!("{topic}:")));
            output::warn(format_args!(
                "{} was read like this:{}",
                file.display(),
                topics.collect::<String>()
            ));
        }
        reading
            .warnings
            .iter()
            .for_each(|warning| output::warn(format_args!("{}: warning: {warning}", file.display())));
        solver::admit(&reading.workload, &order).map_err(fault)?;
        Ok((reading, order))
    }
}

pub fn run(command: &Command, session: Session) -> Result<Done> {
    let (Command::Solve { file, rules, .. }
    | Command::Watch { file, rules, .. }
    | Command::Check { file, rules, .. }) = command;
    let opening = match (command, session.store.open_tasks(file, &rules.overrides())?) {
        (Command::Solve { options, out, .. }, opened) => {
            let (reading, order) = rules.laid_on(opened, options, file, &session)?;
            return make(&reading, &order, options.seed.unwrap_or_else(random_seed), file, out, &session);
        }
        (Command::Check { solution, .. }, opened) => {
            let options = Options { method: Some(Method::Hybrid), ..Options::default() };
            let (reading, order) = rules.laid_on(opened, &options, file, &session)?;
            return judge(&reading, &order, rules.rounding, solution, &session);
        }
        (Command::Watch { options, .. }, TasksOrPlan::Plan(plan))
            if *rules == Rules::default() && *options == Options::default() =>
        {
            AllocationScreen::Plan(plan)
        }
        (Command::Watch { options, .. }, opened) => {
            let (reading, order) = rules.laid_on(opened, options, file, &session)?;
            AllocationScreen::Tasks { reading: Box::new(reading), order, seed: options.seed }
        }
    };
    tui::run(session.store, session.settings, Opening::Allocation(opening)).map(|()| Done::Fully)
}

fn fault_lines(faults: impl Iterator<Item = String>, count: usize) -> impl Iterator<Item = String> {
    faults.take(MOST_LISTED).chain(
        (count > MOST_LISTED).then(|| format!("and {} more; --json lists them all", count - MOST_LISTED)),
    )
}

fn make(
    reading: &Reading,
    order: &Order,
    seed: u64,
    file: &Path,
    out: &OutOptions,
    session: &Session,
) -> Result<Done> {
    let destination = out.destination(session.json)?;
    let stop = output::stop_on_interrupt()?;
    let bar = output::progress_bar(BAR_STEPS as u64);
    let plan = solver::solve(&reading.workload, order, seed, &stop, &mut |spent, _| {
        bar.set_position((spent * BAR_STEPS) as u64)
    })
    .map_err(Error::msg)?;
    drop(bar);

    let kept = Kept::keep(&plan, destination.as_ref(), || session.store.save_allocation(&plan))?;
    let printed =
        kept.report(&plan, &summary(&plan), "To watch it: treewright allocation watch", session.json);
    let left_out = plan.left_out().map(|fault| format!("{}: {fault}", file.display()));
    let is_whole = output::warn_of(fault_lines(left_out, plan.unassigned.len()).map(Some), &stop);
    printed.map(|()| Done::fully_if(is_whole && kept.is_as_asked(destination.is_some())))
}

fn judge(
    reading: &Reading,
    order: &Order,
    rounding: Option<Rounding>,
    solution: &Path,
    session: &Session,
) -> Result<Done> {
    let claim = solution::read(&Source::read(solution)?)?;
    let rounding = rounding.or(claim.rounding).unwrap_or(order.rounding);
    let verdict = check::check(&reading.workload, &claim, rounding, order.robots).map_err(Error::msg)?;
    if session.json {
        output::print_json(&verdict)?;
    } else {
        let broken =
            verdict.violations.iter().map(|violation| format!("{}: {}", violation.rule, violation.message));
        fault_lines(broken, verdict.violations.len()).try_for_each(output::print_line)?;
        let outcome = if verdict.valid { "Valid" } else { "Not valid" };
        output::print_line(format_args!(
            "{outcome}: distance {} under {rounding} rounding; robots used: {}.",
            verdict.distance, verdict.robots_used
        ))?;
    }
    Ok(Done::fully_if(verdict.valid))
}

pub fn summary(plan: &Allocation) -> String {
    let workload = &plan.workload;
    let mut namesakes = HashMap::new();
    workload.places.iter().for_each(|place| *namesakes.entry(&place.name).or_insert(0) += 1);
    let stop = |&task: &usize| match (&workload.places[task].name, &workload.places[task].id) {
        (name, _) if name.is_empty() => task.to_string(),
        (name, id) if namesakes[name] > 1 && !id.is_empty() => format!("{name} ({id})"),
        (name, _) => name.clone(),
    };
    let separator = if workload.places[1].name.is_empty() { " " } else { " > " };
    let mut robots = Table::new(&["Robot", "Distance", "Load", "Out", "Back", "Route"]).ending_in_text();
    for ((route, timetable), robot) in plan.routes.iter().zip(plan.timetables()).zip(1..) {
        let (end, stops) =
            (timetable.homecoming(), route.iter().map(stop).collect::<Vec<_>>().join(separator));
        robots.add(vec![
            format!("{robot}"),
            format!("{:.1}", end.distance),
            short(end.load),
            workload.rough_time_text(timetable.departs),
            workload.rough_time_text(end.arrives),
            stops,
        ]);
    }
    let is_pinned = plan.settings.objective == Objective::Makespan && workload.tasks() > plan.robots_used;
    let pinned = plan.task_that_sets_the_finish().filter(|_| is_pinned).map_or(String::new(), |task| {
        format!(
            "\nThe finish is set by {}, which alone takes until then, so the other work is planned for distance.",
            workload.label(task)
        )
    });
    format!(
        "{}: {} of {} tasks served\n\n{robots}\n\nDistance {}{} under {} rounding{}; robots used: {}; the last is back at {}.{pinned}\nSeed {}; planned for {}; checked.",
        plan.title,
        workload.tasks() - plan.unassigned.len(),
        workload.tasks(),
        short(plan.distance),
        workload.distance_unit(),
        plan.rounding,
        if plan.proved { ", proved the least" } else { "" },
        plan.robots_used,
        workload.rough_time_text(plan.makespan),
        plan.seed,
        plan.settings.objective
    )
}

impl Writable for Allocation {
    type Format = export::Format;
    const EXTENSIONS: &str = Self::Format::EXTENSIONS;
    const USUAL: Self::Format = Self::Format::Sol;

    fn format_named(name: &str) -> Option<Self::Format> {
        name.parse().ok()
    }

    fn written_as(&self, format: Self::Format) -> String {
        export::write(self, format)
    }
}
