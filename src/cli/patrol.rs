//! `treewright patrol`: turns the flags into a request, and then plans it or opens the screen on it.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use super::Session;
use super::destination::{OutOptions, Writable};
use super::generation::{Report, deliver, run_with_bar};
use super::options::BudgetOptions;
use super::output::{self, Completion};
use super::table::Table;
use crate::input::{InputError, ValueError};
use crate::patrol::formats::export::{self, Format};
use crate::patrol::formats::loaded_map::{LoadedMap, Warning};
use crate::patrol::formats::read::MapOrPlan;
use crate::patrol::formats::ros::options::Coarsening;
use crate::patrol::formats::shapes;
use crate::patrol::model::map::Point;
use crate::patrol::model::scenario::Scenario;
use crate::patrol::{Intruder, Method, Objective, Patrol, Request};
use crate::tui::{self, Opening, PatrolScreen};
use crate::wording::{self, Worded};

const DEFAULT_MAP: &str = "lab";
const EXAMPLES: &str = "\
Examples:
  treewright patrol plan ring:15 --robots 3 --attack-time 4
  treewright patrol plan grid:5x5 --robots 2 --intruder walker --attack-time 30
  treewright patrol plan harbour --objective idleness --out route.csv

MAP is a floor plan, a .json, .graph or ROS .yaml file, line:N, ring:N, grid:WxH, a saved plan, or
one of lab, perimeter, corridor, hall, obstacles, museum and harbour.";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Plan an endless patrol, and evaluate it exactly
    #[command(after_help = EXAMPLES)]
    Plan {
        #[arg(default_value = DEFAULT_MAP)]
        map: PathBuf,
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        out: OutOptions,
    },
    /// Watch a plan or make one, change the team or the map, and see it planned again
    #[command(after_help = "Example:\n  treewright patrol watch museum --robots 3")]
    Watch {
        #[arg(default_value = DEFAULT_MAP, value_name = "PLAN_OR_MAP")]
        map: PathBuf,
        #[command(flatten)]
        options: Options,
    },
}

#[derive(clap::Args, Default, PartialEq)]
pub struct Options {
    /// Robots in the team [default: the map's, or 1]
    #[arg(long, value_name = "N")]
    robots: Option<usize>,
    /// Where they start: a vertex's number or name, or X,Y in metres [default: the map's]
    #[arg(long, value_name = "VERTEX", allow_hyphen_values = true)]
    start: Option<String>,
    /// stationary or walker [default: stationary]
    #[arg(long)]
    intruder: Option<Intruder>,
    /// The time that an intruder needs, in units of edge cost [default: ten usual edges]
    #[arg(long, value_name = "T")]
    attack_time: Option<u64>,
    /// capture or idleness [default: capture if an intruder, attack time or risk is given]
    #[arg(long)]
    objective: Option<Objective>,
    /// hybrid, or the thesis's mcts, iterative or plain [default: hybrid]
    #[arg(long)]
    method: Option<Method>,
    /// The same seed gives the same plan [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    budget: BudgetOptions,
    /// Metres between the vertices of a ROS map [default: enough for about 300]
    #[arg(long, value_name = "METRES", value_parser = metres)]
    cell: Option<f64>,
    /// Metres to keep from the walls of a ROS map [default: 0.22]
    #[arg(long, value_name = "METRES", value_parser = metres)]
    clearance: Option<f64>,
    /// Read the grey of a ROS map as floor, not as unexplored
    #[arg(long, alias = "gray-is-free")]
    grey_is_free: bool,
    /// Make each edge's cost its length, from the x and y of its ends
    #[arg(long)]
    costs_from_coordinates: bool,
    /// Metres a second, for every time in seconds [default: 0.5]
    #[arg(long, value_name = "M/S")]
    speed: Option<f64>,
}

/// Reads `--cell` and `--clearance`.
fn metres(text: &str) -> Result<f64, ValueError> {
    text.parse()
        .ok()
        .filter(|metres| (0.0..=1000.0).contains(metres))
        .ok_or_else(|| ValueError::expected("metres, from 0 to 1000"))
}

impl Options {
    /// `--start`, if it is given as `X,Y`.
    fn start_point(&self) -> Option<Point> {
        let (x, y) = self.start.as_ref()?.split_once(',')?;
        Some([x.trim().parse().ok()?, y.trim().parse().ok()?])
            .filter(|point: &Point| (point[0] + point[1]).is_finite())
    }

    fn open(&self, word: &Path, session: &Session) -> Result<MapOrPlan> {
        let defaults = &session.settings.patrol;
        let coarsening = Coarsening {
            cell: self.cell,
            clearance: self.clearance.unwrap_or(defaults.clearance),
            grey_is_free: self.grey_is_free || defaults.grey_is_free,
            start: self.start_point(),
        };
        session.store.open_map_or_plan(word, coarsening).map_err(|error| anyhow!(error.worded()))
    }

    /// Applies the flags to the map that `word` named, and checks the result. The map's warnings are printed,
    /// and also returned for the screen, which would hide them.
    fn request(&self, loaded: LoadedMap, word: &Path, session: &Session) -> Result<(Request, Vec<Warning>)> {
        let (name, LoadedMap { mut map, mut warnings }) = (word.display().to_string(), loaded);
        if self.costs_from_coordinates {
            if !shapes::has_coordinates(&map) {
                let cause = "--costs-from-coordinates needs a map that gives x and y for its vertices";
                return Err(InputError::new(&name, None, cause).into());
            }
            map.take_costs_from_coordinates();
            warnings.retain(|warning| *warning != Warning::UnstatedCosts);
        }
        warnings
            .iter()
            .for_each(|warning| output::warn(format_args!("{name}: warning: {}", warning.worded())));
        map.start = match (self.start_point(), &self.start) {
            (Some(point), _) => map.nearest_vertex(point),
            (_, Some(vertex)) => map.find_vertex(vertex).map_err(|cause| anyhow!("--start: {cause}"))?,
            _ => map.start,
        };
        let &Self { robots, intruder, attack_time, objective, .. } = self;
        let defaults = session.settings.patrol.request(map);
        let request = Request {
            scenario: Scenario { robots, intruder, attack_time, objective },
            method: self.method.unwrap_or(defaults.method),
            seed: self.seed.unwrap_or(defaults.seed),
            budget: self.budget.budget(),
            speed: self.speed.unwrap_or(defaults.speed),
            ..defaults
        };
        request.check().map_err(|cause| InputError::new(&name, None, cause.worded()))?;
        Ok((request, warnings))
    }
}

pub fn run(command: &Command, session: Session) -> Result<Completion> {
    match command {
        Command::Plan { map: word, options, out } => {
            let (request, _) =
                options.request(options.open(word, &session)?.into_loaded_map(), word, &session)?;
            plan(&request, out, &session)
        }
        Command::Watch { map: word, options } => {
            let screen = match options.open(word, &session)? {
                MapOrPlan::Plan(plan) if *options == Options::default() => PatrolScreen::Plan(plan),
                opened => {
                    let (request, warnings) = options.request(opened.into_loaded_map(), word, &session)?;
                    PatrolScreen::Search { request, seed: options.seed, warnings }
                }
            };
            tui::run(session.store, session.settings, Opening::Patrol(screen)).map(|()| Completion::Fully)
        }
    }
}

/// Plans with a progress bar, then saves or exports the plan and reports on it.
fn plan(request: &Request, out: &OutOptions, session: &Session) -> Result<Completion> {
    let destination = out.destination::<Patrol>(session.json)?;
    if let Some(destination) = destination.as_ref().filter(|destination| destination.format == Format::Yaml) {
        destination.check_free(request.settings().robots)?;
    }
    let stop = output::stop_on_interrupt()?;
    let patrol = run_with_bar(request, &stop).map_err(|error| anyhow!(error.worded()))?;
    let shortfalls = wording::patrol::shortfall(&patrol).into_iter().collect();
    let report = Report {
        json: &patrol,
        summary: summary(&patrol),
        reopen: "To watch it: treewright patrol watch",
        shortfalls,
    };
    deliver(&patrol, destination.as_ref(), || session.store.save_patrol(&patrol), report, &stop, session)
}

/// The text of each file of an export, after a warning of whatever the format cannot hold.
fn export_files(patrol: &Patrol, format: Format) -> Vec<String> {
    let (files, warnings) = export::write(patrol, format);
    warnings.iter().for_each(|warning| output::warn(format_args!("warning: {}", warning.worded())));
    files
}

/// The text that describes a plan on standard output.
pub fn summary(patrol: &Patrol) -> String {
    const MAX_STOPS_SHOWN: usize = 12;
    let (settings, metrics) = (&patrol.settings, &patrol.metrics);
    // A proof holds for the graph. If that only approximates the real floor, another route may be quicker in
    // seconds.
    let is_approximate = patrol.map.has_rounded_costs() || !patrol.map.outline.is_empty();
    let claim =
        if is_approximate { ", proved the best on this graph, in whole costs" } else { ", proved the best" };
    let proved = |objective| if patrol.proved && settings.objective == objective { claim } else { "" };
    let idleness = match metrics.unguarded.len() {
        0 => metrics.guarded_idleness.to_string(),
        count => {
            format!("{} where robots go; {count} of the vertices are in no cycle", metrics.guarded_idleness)
        }
    };
    let mut robots = Table::new(&["Robot", "Cycle from", "Period", "Seconds", "Cycle"]).ending_in_text();
    for ((route, seconds), robot) in patrol.routes.iter().zip(&patrol.seconds.period_seconds).zip(1..) {
        let cycle = route.cycle();
        let mut stops: Vec<String> =
            cycle.iter().take(MAX_STOPS_SHOWN).map(|visit| visit.1.to_string()).collect();
        stops.extend(
            (cycle.len() > MAX_STOPS_SHOWN).then(|| format!("and {} more", cycle.len() - MAX_STOPS_SHOWN)),
        );
        robots.add(
            [robot, route.cycle_start, route.period]
                .map(|number| number.to_string())
                .into_iter()
                .chain([format!("{seconds:.1}"), stops.join(" ")])
                .collect(),
        );
    }
    format!(
        "{}: {} vertices, {} intruder, attack time {}\nCapture probability  {:.6}{}\nWorst idleness       {idleness}{}\nIdleness in seconds  {:.1} at {} m/s\n\n{robots}\n\nSeed {}; planned for {}; found by {}.",
        patrol.title,
        patrol.map.vertex_count(),
        settings.intruder,
        settings.attack_time,
        metrics.capture_probability,
        proved(Objective::Capture),
        proved(Objective::Idleness),
        patrol.seconds.guarded_idleness_seconds,
        settings.speed,
        patrol.seed,
        settings.objective,
        patrol.found_by
    )
}

impl Writable for Patrol {
    type Format = Format;
    const EXTENSIONS: &str = Self::Format::EXTENSIONS;
    const DEFAULT: Self::Format = Self::Format::Csv;

    fn format_named(name: &str) -> Option<Self::Format> {
        Self::Format::named(name)
    }

    fn written_as(&self, format: Self::Format) -> String {
        self.parts(format).join("---\n")
    }

    fn parts(&self, format: Self::Format) -> Vec<String> {
        export_files(self, format)
    }
}
