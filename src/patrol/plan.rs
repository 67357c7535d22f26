//! What a patrol is asked to do, and the finished plan that `--json` prints and the library stores.

use serde::{Deserialize, Serialize};

use super::format::json::{self as map_json, Document};
use super::plan::Judge;
use super::{Map, Route, timetable};
use crate::input::{InputError, Source, TimeLimit, json, parse_by_name, single_line};

pub const VERSION: u32 = 1;
const MAX_ROBOTS: usize = 256;
const MAX_ATTACK_TIME: u64 = 1_000_000_000;
/// The attack time when none is given, in steps of the map's usual length.
const USUAL_ATTACK_STEPS: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Intruder {
    Stationary,
    Walker,
}
parse_by_name!(Intruder, "intruder");

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Objective {
    Capture,
    Idleness,
}
parse_by_name!(Objective, "objective");

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Method {
    Hybrid,
    Mcts,
    Iterative,
    Plain,
}
parse_by_name!(Method, "method");

/// Everything but the map and the seed that shapes a plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mission {
    pub robots: usize,
    pub intruder: Intruder,
    pub attack_time: u64,
    pub objective: Objective,
    pub method: Method,
    pub time: Option<TimeLimit>,
    pub iterations: Option<u64>,
    /// Metres a second, for every time in seconds.
    pub speed: f64,
}

/// The parts of a mission that a map suggests or a user asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wishes {
    pub robots: Option<usize>,
    pub intruder: Option<Intruder>,
    pub attack_time: Option<u64>,
    pub objective: Option<Objective>,
}

impl Wishes {
    pub fn or(self, other: Self) -> Self {
        let names_intruder = self.intruder.is_some() || self.attack_time.is_some();
        Self {
            robots: self.robots.or(other.robots),
            intruder: self.intruder.or(other.intruder),
            attack_time: self.attack_time.or(other.attack_time),
            objective: self.objective.or(other.objective.filter(|_| !names_intruder)),
        }
    }

    /// With no word of an intruder or a risk, the objective is idleness.
    pub fn mission(self, map: &Map, method: Method, speed: f64) -> Mission {
        let has_threat = self.intruder.is_some() || self.attack_time.is_some() || !map.has_even_risk();
        Mission {
            robots: self.robots.unwrap_or(1),
            intruder: self.intruder.unwrap_or(Intruder::Stationary),
            attack_time: self.attack_time.unwrap_or_else(|| USUAL_ATTACK_STEPS * map.stride()),
            objective: self.objective.unwrap_or(if has_threat {
                Objective::Capture
            } else {
                Objective::Idleness
            }),
            method,
            time: None,
            iterations: None,
            speed,
        }
    }
}

impl Mission {
    pub fn wishes(&self) -> Wishes {
        Wishes {
            robots: Some(self.robots),
            intruder: Some(self.intruder),
            attack_time: Some(self.attack_time),
            objective: Some(self.objective),
        }
    }

    pub fn check(&self) -> Result<(), String> {
        if !(1..=MAX_ROBOTS).contains(&self.robots) {
            return Err(format!("a team has from 1 to {MAX_ROBOTS} robots"));
        }
        if self.attack_time > MAX_ATTACK_TIME {
            return Err(format!("the attack time may be up to {MAX_ATTACK_TIME}"));
        }
        if !(0.001..=1000.0).contains(&self.speed) {
            return Err("the speed must be from 0.001 to 1000 metres a second".to_owned());
        }
        Ok(())
    }
}

/// A plan's exact figures.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub capture_probability: f64,
    /// `None` where some vertex is in no cycle.
    pub worst_idleness: Option<u64>,
    /// The same over the vertices that are in one.
    pub guarded_idleness: u64,
    /// The vertices that are in no cycle.
    pub unguarded: Vec<usize>,
}

/// A plan's times in seconds, at the mission's speed.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Seconds {
    pub worst_idleness_seconds: Option<f64>,
    pub guarded_idleness_seconds: f64,
    /// Each robot's lap.
    pub period_seconds: Vec<f64>,
}

impl Seconds {
    pub(super) fn of(routes: &[Route], figures: &Figures, map: &Map, speed: f64) -> Self {
        let timings = timetable::timings(map, routes, speed);
        let laps = timings.iter().map(|timing| &timing.lap);
        let idleness = if map.has_rounded_costs() {
            timetable::worst_idleness(laps.clone())
        } else {
            figures.guarded_idleness as f64 * map.metres_per_cost / speed
        };
        let to_microseconds = |seconds: f64| (seconds * 1e6).round() / 1e6;
        Self {
            worst_idleness_seconds: figures.worst_idleness.map(|_| to_microseconds(idleness)),
            guarded_idleness_seconds: to_microseconds(idleness),
            period_seconds: laps.map(|lap| to_microseconds(lap.period())).collect(),
        }
    }
}

/// The best plan that one technique found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    pub name: String,
    pub capture_probability: f64,
    pub worst_idleness: Option<u64>,
}

/// `M` is the map, or its text while that is being read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Patrol<M = Map> {
    pub version: u32,
    pub title: String,
    pub seed: u64,
    #[serde(flatten)]
    pub figures: Figures,
    #[serde(flatten, skip_deserializing)]
    pub seconds: Seconds,
    /// The vertices that no robot can reach and return from.
    pub unreachable: Vec<usize>,
    /// No plan on this graph does better by the objective, counted in whole units of cost.
    pub proved: bool,
    pub found_by: String,
    pub stages: Vec<Stage>,
    pub settings: Mission,
    pub robots: Vec<Route>,
    #[serde(skip_deserializing)]
    pub map: M,
}

impl Patrol {
    /// The routes are checked and the figures worked out anew, so an edited file cannot mislead.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        #[derive(Deserialize)]
        struct Holder<'a> {
            #[serde(borrow)]
            map: Document<'a>,
        }
        let stored: Patrol<()> = json::parse_versioned(source, VERSION)?;
        let map = map_json::build(json::parse_versioned::<Holder<'_>>(source, VERSION)?.map, source)?.map;
        let Patrol { version, title, seed, proved, found_by, stages, settings, robots, .. } = stored;
        let judge = Judge::new(&map, &settings).map_err(|cause| source.error(cause))?;
        if robots.len() != settings.robots {
            return Err(source.error(format!(
                "it has {} routes for {} robots",
                robots.len(),
                settings.robots
            )));
        }
        for (route, number) in robots.iter().zip(1..) {
            route.check(&map).map_err(|cause| source.error(format!("robot {number}: {cause}")))?;
        }
        let figures = judge
            .figures(&robots)
            .ok_or_else(|| source.error("its cycles take too long to repeat together"))?;
        let (title, found_by, unreachable) =
            (single_line(&title), single_line(&found_by), judge.unreachable());
        let proved = proved && judge.is_unbeatable(&figures);
        Ok(Self {
            version,
            title,
            seed,
            seconds: Seconds::of(&robots, &figures, &map, settings.speed),
            figures,
            unreachable,
            proved,
            found_by,
            stages,
            settings,
            robots,
            map,
        })
    }

    /// When the last robot enters its cycle.
    pub fn settled(&self) -> u64 {
        self.robots.iter().map(|route| route.cycle_start).max().unwrap_or(0)
    }

    /// Names the vertices out of reach, if there are any.
    pub fn shortfall(&self) -> Option<String> {
        const NAMED: usize = 12;
        let count = self.unreachable.len();
        let mut names: Vec<String> =
            self.unreachable.iter().take(NAMED).map(|&vertex| self.map.label(vertex)).collect();
        names.extend((count > NAMED).then(|| format!("and {} more", count - NAMED)));
        let (what, they) = if count == 1 { ("vertex", "it counts") } else { ("vertices", "they count") };
        (count > 0).then(|| {
            format!(
                "{what} {}: unreachable from the start, or with no way back, so {they} as unguarded",
                names.join(", ")
            )
        })
    }
}
