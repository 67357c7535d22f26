//! `treewright patrol`.

use std::path::PathBuf;

use anyhow::{Result, anyhow};

use super::Session;
use super::destination::Writable;
use super::destination::{Kept, OutOptions};
use super::options::BudgetOptions;
use super::output::{self, BAR_STEPS, Done};
use super::table::Table;
use crate::input::InputError;
use crate::patrol::export::{self, Format};
use crate::patrol::format::{Coarsening, DEFAULT_MAP, Site};
use crate::patrol::plan::{self, Judge};
use crate::patrol::{Intruder, Map, Method, Mission, Objective, Patrol, Point, Wishes};
use crate::random::random_seed;
use crate::store::SiteOrPlan;
use crate::tui::{self, Opening, PatrolScreen};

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

fn metres(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|metres| (0.0..=1000.0).contains(metres))
        .ok_or("expected metres, from 0 to 1000")
}

impl Options {
    fn start_point(&self) -> Option<Point> {
        let (x, y) = self.start.as_ref()?.split_once(',')?;
        Some([x.trim().parse().ok()?, y.trim().parse().ok()?])
            .filter(|point: &Point| (point[0] + point[1]).is_finite())
    }

    fn open(&self, word: &std::path::Path, session: &Session) -> Result<SiteOrPlan> {
        let usual = &session.settings.patrol;
        let coarsening = Coarsening {
            cell: self.cell,
            clearance: self.clearance.unwrap_or(usual.clearance),
            grey_is_free: self.grey_is_free || usual.grey_is_free,
            start: self.start_point(),
        };
        Ok(session.store.open_site(word, coarsening)?)
    }

    /// The map and the mission, with the warnings that were printed.
    fn laid_on(
        &self,
        mut site: Site,
        word: &std::path::Path,
        session: &Session,
    ) -> Result<(Map, Mission, Vec<String>)> {
        let name = word.display().to_string();
        if self.costs_from_coordinates {
            site.take_costs_from_coordinates().map_err(|cause| InputError::new(&name, None, cause))?;
        }
        let Site { mut map, suggested, warnings } = site;
        warnings.iter().for_each(|warning| output::warn(format_args!("{name}: warning: {warning}")));
        map.start = match (self.start_point(), &self.start) {
            (Some(point), _) => map.nearest(point),
            (_, Some(vertex)) => map.find(vertex).map_err(|cause| anyhow!("--start: {cause}"))?,
            _ => map.start,
        };
        let (&Self { robots, intruder, attack_time, objective, .. }, usual) =
            (self, &session.settings.patrol);
        let wishes = Wishes { robots, intruder, attack_time, objective }.or(suggested);
        let mission = Mission {
            time: self.budget.time,
            iterations: self.budget.iterations,
            ..wishes.mission(&map, self.method.unwrap_or(usual.method), self.speed.unwrap_or(usual.speed))
        };
        Judge::new(&map, &mission).map_err(|cause| InputError::new(&name, None, cause))?;
        Ok((map, mission, warnings))
    }
}

pub fn run(command: &Command, session: Session) -> Result<Done> {
    match command {
        Command::Plan { map, options, out } => {
            let (map, mission, _) =
                options.laid_on(options.open(map, &session)?.into_site(), map, &session)?;
            make(&map, &mission, options.seed.unwrap_or_else(random_seed), out, &session)
        }
        Command::Watch { map: word, options } => {
            let opening = match options.open(word, &session)? {
                SiteOrPlan::Plan(plan) if *options == Options::default() => PatrolScreen::Plan(plan),
                opened => {
                    let (map, mission, warnings) = options.laid_on(opened.into_site(), word, &session)?;
                    PatrolScreen::Map { map: Box::new(map), mission, seed: options.seed, warnings }
                }
            };
            tui::run(session.store, session.settings, Opening::Patrol(opening)).map(|()| Done::Fully)
        }
    }
}

fn make(map: &Map, mission: &Mission, seed: u64, out: &OutOptions, session: &Session) -> Result<Done> {
    let destination = out.destination::<Patrol>(session.json)?;
    if let Some(destination) = destination.as_ref().filter(|destination| destination.format == Format::Yaml) {
        destination.check_free(mission.robots)?;
    }
    let stop = output::stop_on_interrupt()?;
    let bar = output::progress_bar(BAR_STEPS as u64);
    let patrol =
        plan::plan(map, mission, seed, &stop, &mut |spent, _| bar.set_position((spent * BAR_STEPS) as u64))
            .map_err(anyhow::Error::msg)?;
    drop(bar);

    let kept = Kept::keep(&patrol, destination.as_ref(), || session.store.save_patrol(&patrol))?;
    let printed =
        kept.report(&patrol, &summary(&patrol), "To watch it: treewright patrol watch", session.json);
    let is_whole = output::warn_of([patrol.shortfall()], &stop);
    printed.map(|()| Done::fully_if(is_whole && kept.is_as_asked(destination.is_some())))
}

/// The text of each file of an export, after a warning of whatever the format cannot hold.
pub fn files(patrol: &Patrol, format: Format) -> Vec<String> {
    let (files, warnings) = export::write(patrol, format);
    warnings.iter().for_each(|warning| output::warn(format_args!("warning: {warning}")));
    files
}

pub fn summary(patrol: &Patrol) -> String {
    const SHOWN: usize = 12;
    let (mission, figures) = (&patrol.settings, &patrol.figures);
    // Other waypoints, or the same in another order, may be quicker in seconds.
    let is_approximate = patrol.map.has_rounded_costs() || !patrol.map.outline.is_empty();
    let claim =
        if is_approximate { ", proved the best on this graph, in whole costs" } else { ", proved the best" };
    let proved = |objective| if patrol.proved && mission.objective == objective { claim } else { "" };
    let idleness = match figures.unguarded.len() {
        0 => figures.guarded_idleness.to_string(),
        count => {
            format!("{} where robots go; {count} of the vertices are in no cycle", figures.guarded_idleness)
        }
    };
    let mut robots = Table::new(&["Robot", "Cycle from", "Period", "Seconds", "Cycle"]).ending_in_text();
    for ((route, seconds), robot) in patrol.robots.iter().zip(&patrol.seconds.period_seconds).zip(1..) {
        let cycle = route.cycle();
        let mut stops: Vec<String> = cycle.iter().take(SHOWN).map(|visit| visit.1.to_string()).collect();
        stops.extend((cycle.len() > SHOWN).then(|| format!("and {} more", cycle.len() - SHOWN)));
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
        patrol.map.size(),
        mission.intruder,
        mission.attack_time,
        figures.capture_probability,
        proved(Objective::Capture),
        proved(Objective::Idleness),
        patrol.seconds.guarded_idleness_seconds,
        mission.speed,
        patrol.seed,
        mission.objective,
        patrol.found_by
    )
}

impl Writable for Patrol {
    type Format = Format;
    const EXTENSIONS: &str = Self::Format::EXTENSIONS;
    const USUAL: Self::Format = Self::Format::Csv;

    fn format_named(name: &str) -> Option<Self::Format> {
        Self::Format::named(name)
    }

    fn written_as(&self, format: Self::Format) -> String {
        self.parts(format).join("---\n")
    }

    fn parts(&self, format: Self::Format) -> Vec<String> {
        files(self, format)
    }
}
