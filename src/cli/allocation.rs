//! `treewright allocation`: solve an instance, watch it being solved, or check a solution.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use super::Session;
use super::destination::{OutOptions, Writable};
use super::generation::{Report, deliver, run_with_bar};
use super::options::BudgetOptions;
use super::output::{self, Completion};
use super::table::Table;
use crate::allocation::evaluation::check::check_solution;
use crate::allocation::formats::built_in::DEFAULT_INSTANCE;
use crate::allocation::formats::loaded::ReadReport;
use crate::allocation::formats::options::{ColumnChoice, ReadOptions, SheetOptions, TimeUnit};
use crate::allocation::formats::read::{InstanceOrPlan, apply_options};
use crate::allocation::formats::{export, solution};
use crate::allocation::model::instance::number_text;
use crate::allocation::request::{RobotLimit, Settings};
use crate::allocation::{Allocation, Method, Objective, Request, Rounding};
use crate::input::{InputError, Source};
use crate::tui::{self, AllocationScreen, Opening};
use crate::wording::Worded;
use crate::wording::allocation::{add_rounding_hint, topic_heading, unassigned_lines};

/// Unassigned tasks and violations beyond this many are only counted. `--json` lists them all.
const MAX_LISTED: usize = 50;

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
        #[arg(default_value = DEFAULT_INSTANCE)]
        file: PathBuf,
        #[command(flatten)]
        instance_options: InstanceOptions,
        #[command(flatten)]
        options: SearchOptions,
        #[command(flatten)]
        out: OutOptions,
    },
    /// Watch the routes improve, and then the robots at work
    #[command(after_help = "Example:\n  treewright allocation watch deliveries")]
    Watch {
        #[arg(default_value = DEFAULT_INSTANCE, value_name = "PLAN_OR_FILE")]
        file: PathBuf,
        #[command(flatten)]
        instance_options: InstanceOptions,
        #[command(flatten)]
        options: SearchOptions,
    },
    /// Check a solution, and name each rule that it breaks
    #[command(after_help = "Example:\n  treewright allocation check tasks.csv routes.sol")]
    Check {
        file: PathBuf,
        /// A .sol file, or a plan's JSON
        solution: PathBuf,
        #[command(flatten)]
        instance_options: InstanceOptions,
    },
}

// The flags that say how to read an instance, or override it. A doc comment here would appear in `--help`.
#[derive(clap::Args, Default, PartialEq)]
pub struct InstanceOptions {
    /// The most robots to use, or `free` [default: the file's, or free]
    #[arg(long, value_name = "N")]
    robots: Option<RobotLimit>,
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

// The flags that say how to search.
#[derive(clap::Args, Default, PartialEq)]
pub struct SearchOptions {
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

impl InstanceOptions {
    fn read_options(&self) -> ReadOptions {
        let sheet = SheetOptions {
            columns: self.column.clone(),
            ignored: self.ignore.clone(),
            times: self.times,
            depot: self.depot.clone(),
            worksheet: self.sheet.clone(),
        };
        ReadOptions { sheet, rounding: self.rounding, capacity: self.capacity, speed: self.speed }
    }

    /// The request for what was opened from `file`, with the flags applied, and the report of its reader,
    /// which this also prints. A saved plan stands for its instance, with the robots, rounding and objective
    /// that it had.
    fn request(
        &self,
        opened: InstanceOrPlan,
        options: &SearchOptions,
        file: &Path,
        session: &Session,
    ) -> Result<(Request, ReadReport)> {
        let (configured, name) = (&session.settings.allocation, file.display().to_string());
        let (request, report) = match opened {
            InstanceOrPlan::Instance(loaded) => (configured.request(loaded.instance), loaded.report),
            InstanceOrPlan::Plan(mut plan) => {
                apply_options(&self.read_options(), &mut plan.instance, &name)
                    .map_err(|error| anyhow!(error.worded()))?;
                (Request::new(plan.instance).settings(plan.settings), ReadReport::default())
            }
        };
        let earlier = &request.settings;
        let settings = Settings {
            robots: self.robots.map_or(earlier.robots, |limit| limit.0),
            rounding: self.rounding.unwrap_or(earlier.rounding),
            objective: options.objective.unwrap_or(earlier.objective),
            method: options.method.unwrap_or(configured.method),
            bounding: !options.no_bounding,
            time: options.budget.time,
            iterations: options.budget.iterations,
        };
        let request = Request { seed: options.seed.unwrap_or(request.seed), ..request.settings(settings) };
        print_read_report(&report, &name);
        request.validate().map_err(|error| InputError::new(&name, None, error.worded()))?;
        Ok((request, report))
    }
}

/// Tells the user, on standard error, how the file was interpreted and what was doubtful in it.
fn print_read_report(report: &ReadReport, file: &str) {
    if !report.interpretation.is_empty() {
        let mut text = format!("{file} was read like this:");
        for (topic, finding) in &report.interpretation {
            text += &format!("\n  {:<12} {finding}", format!("{}:", topic_heading(*topic)));
        }
        output::warn(format_args!("{text}"));
    }
    for warning in &report.warnings {
        output::warn(format_args!("{file}: warning: {}", warning.worded()));
    }
}

pub fn run(command: &Command, session: Session) -> Result<Completion> {
    let (Command::Solve { file, instance_options, .. }
    | Command::Watch { file, instance_options, .. }
    | Command::Check { file, instance_options, .. }) = command;
    let opened = session
        .store
        .open_instance(file, &instance_options.read_options())
        .map_err(|error| anyhow!(error.worded()))?;
    let screen = match (command, opened) {
        (Command::Solve { options, out, .. }, opened) => {
            let (request, _) = instance_options.request(opened, options, file, &session)?;
            return solve(&request, file, out, &session);
        }
        (Command::Check { solution, .. }, opened) => {
            // Nothing is searched, so the limits of the configured method must not refuse the instance.
            let options = SearchOptions { method: Some(Method::Hybrid), ..SearchOptions::default() };
            let (request, _) = instance_options.request(opened, &options, file, &session)?;
            return check(&request, instance_options.rounding, solution, &session);
        }
        (Command::Watch { options, .. }, InstanceOrPlan::Plan(plan))
            if *instance_options == InstanceOptions::default() && *options == SearchOptions::default() =>
        {
            AllocationScreen::Plan(plan)
        }
        (Command::Watch { options, .. }, opened) => {
            let (request, report) = instance_options.request(opened, options, file, &session)?;
            AllocationScreen::Search { request, report, seed: options.seed }
        }
    };
    tui::run(session.store, session.settings, Opening::Allocation(screen)).map(|()| Completion::Fully)
}

/// The first `MAX_LISTED` of `count` lines, and then a line that counts the rest.
fn first_lines(lines: impl Iterator<Item = String>, count: usize) -> impl Iterator<Item = String> {
    lines.take(MAX_LISTED).chain(
        (count > MAX_LISTED).then(|| format!("and {} more; --json lists them all", count - MAX_LISTED)),
    )
}

/// Runs the search, saves or writes the plan, and prints it.
fn solve(request: &Request, file: &Path, out: &OutOptions, session: &Session) -> Result<Completion> {
    let destination = out.destination(session.json)?;
    let stop = output::stop_on_interrupt()?;
    let plan = run_with_bar(request, &stop).map_err(|error| anyhow!(error.worded()))?;
    let left_out = unassigned_lines(&plan).map(|line| format!("{}: {line}", file.display()));
    let shortfalls = first_lines(left_out, plan.unassigned.len()).collect();
    let report = Report {
        json: &plan,
        summary: summary(&plan),
        reopen: "To watch it: treewright allocation watch",
        shortfalls,
    };
    deliver(&plan, destination.as_ref(), || session.store.save_allocation(&plan), report, &stop, session)
}

/// Checks the routes in `solution` against the request's instance, and prints the rules that they break.
fn check(
    request: &Request,
    rounding: Option<Rounding>,
    solution: &Path,
    session: &Session,
) -> Result<Completion> {
    let solution = solution::read(&Source::read(solution)?)?;
    let rounding = rounding.or(solution.rounding).unwrap_or(request.settings.rounding);
    let mut report = check_solution(&request.instance, &solution, rounding, request.settings.robots)?;
    add_rounding_hint(&mut report);
    if session.json {
        output::print_json(&report)?;
    } else {
        let broken =
            report.violations.iter().map(|violation| format!("{}: {}", violation.rule, violation.message));
        first_lines(broken, report.violations.len()).try_for_each(output::print_line)?;
        let outcome = if report.valid { "Valid" } else { "Not valid" };
        output::print_line(format_args!(
            "{outcome}: distance {} under {rounding} rounding; robots used: {}.",
            report.distance, report.robots_used
        ))?;
    }
    Ok(Completion::fully_if(report.valid))
}

/// The plan as text: a table of the routes, and the totals.
pub fn summary(plan: &Allocation) -> String {
    let instance = &plan.instance;
    let mut name_counts = HashMap::new();
    instance.places.iter().for_each(|place| *name_counts.entry(&place.name).or_insert(0) += 1);
    let stop = |&task: &usize| match (&instance.places[task].name, &instance.places[task].id) {
        (name, _) if name.is_empty() => task.to_string(),
        (name, id) if name_counts[name] > 1 && !id.is_empty() => format!("{name} ({id})"),
        (name, _) => name.clone(),
    };
    let separator = if instance.places[1].name.is_empty() { " " } else { " > " };
    let mut robots = Table::new(&["Robot", "Distance", "Load", "Out", "Back", "Route"]).ending_in_text();
    for ((route, timetable), robot) in plan.routes.iter().zip(plan.timetables()).zip(1..) {
        let (end, stops) =
            (timetable.return_to_depot(), route.iter().map(stop).collect::<Vec<_>>().join(separator));
        robots.add(vec![
            format!("{robot}"),
            format!("{:.1}", end.distance),
            number_text(end.load),
            instance.short_time_text(timetable.departs),
            instance.short_time_text(end.arrives),
            stops,
        ]);
    }
    let has_bottleneck =
        plan.settings.objective == Objective::Makespan && instance.task_count() > plan.robots_used;
    let bottleneck = plan.makespan_bottleneck().filter(|_| has_bottleneck).map_or(String::new(), |task| {
        format!(
            "\nThe finish is set by {}, which alone takes until then, so the other work is planned for distance.",
            instance.label(task)
        )
    });
    format!(
        "{}: {} of {} tasks served\n\n{robots}\n\nDistance {}{} under {} rounding{}; robots used: {}; the last is back at {}.{bottleneck}\nSeed {}; planned for {}; checked.",
        plan.title,
        instance.task_count() - plan.unassigned.len(),
        instance.task_count(),
        number_text(plan.distance),
        instance.distance_unit(),
        plan.rounding,
        if plan.proved { ", proved the least" } else { "" },
        plan.robots_used,
        instance.short_time_text(plan.makespan),
        plan.seed,
        plan.settings.objective
    )
}

impl Writable for Allocation {
    type Format = export::Format;
    const EXTENSIONS: &str = Self::Format::EXTENSIONS;
    const DEFAULT: Self::Format = Self::Format::Sol;

    fn format_named(name: &str) -> Option<Self::Format> {
        name.parse().ok()
    }

    fn written_as(&self, format: Self::Format) -> String {
        export::write(self, format)
    }
}
