//! Scores a team's routes exactly, says which of two plans is better, and turns routes into a [`Patrol`].

use std::cmp::Ordering;

use super::bounds::Bounds;
use super::random_walk::RandomWalk;
use super::timetable::{self, Lap};
use super::visit_gaps::coverage_by_vertex;
use crate::anytime::{Evaluator, Scored};
use crate::input::phrases::noun;
use crate::patrol::error::Error;
use crate::patrol::model::map::Map;
use crate::patrol::model::paths::patrollable_vertices;
use crate::patrol::model::route::Route;
use crate::patrol::model::scenario::{Intruder, Objective};
use crate::patrol::plan::{Metrics, Patrol, Stage, VERSION};
use crate::patrol::request::Settings;

/// Capture probabilities this close count as equal.
pub const TOLERANCE: f64 = 1e-10;

/// A map and settings that have been checked, with what every planner needs to know about them.
pub struct PlanEvaluator<'a> {
    pub map: &'a Map,
    pub settings: &'a Settings,
    pub seed: u64,
    /// The vertices that a robot can reach from the start and return from, in increasing order.
    pub patrollable: Vec<usize>,
    /// For each vertex, the probability that the intruder chooses it.
    pub attack_probabilities: Vec<f64>,
    /// `None` against the stationary intruder.
    pub random_walk: Option<RandomWalk>,
    pub bounds: Bounds,
}

impl<'a> PlanEvaluator<'a> {
    pub fn new(map: &'a Map, settings: &'a Settings, seed: u64) -> Result<Self, Error> {
        settings.check()?;
        if map.vertices.iter().all(|vertex| vertex.risk == 0.0) {
            return Err(Error::NoRisk);
        }
        let walks = settings.intruder == Intruder::Walker;
        let random_walk = walks.then(|| RandomWalk::new(map, settings.attack_time)).transpose()?;
        let (patrollable, attack_probabilities) = (patrollable_vertices(map), map.attack_probabilities());
        let bounds = Bounds::new(map, settings, &patrollable, &attack_probabilities);
        Ok(Self { map, settings, seed, patrollable, attack_probabilities, random_walk, bounds })
    }

    /// The measures of legal routes. `None` if the cycles take too long to repeat together.
    pub fn metrics(&self, routes: &[Route]) -> Option<Metrics> {
        let attack_time = self.settings.attack_time;
        let coverage = coverage_by_vertex(routes, self.map.vertex_count(), attack_time)?;
        let unguarded: Vec<usize> =
            (0..coverage.len()).filter(|&vertex| coverage[vertex].is_none()).collect();
        let guarded_idleness = coverage.iter().flatten().map(|coverage| coverage.idleness).max().unwrap_or(1);
        // Summing the risk weights and dividing last makes a certain capture come to exactly 1, which a sum
        // of probabilities would miss by a rounding error.
        let weighted_sum = |share: &dyn Fn(usize) -> f64| -> f64 {
            self.map.vertices.iter().enumerate().map(|(index, vertex)| vertex.risk * share(index)).sum()
        };
        let capture_probability = match &self.random_walk {
            Some(random_walk) => random_walk.capture(routes, attack_time),
            None => {
                weighted_sum(&|vertex| coverage[vertex].map_or(0.0, |coverage| coverage.capture))
                    / weighted_sum(&|_| 1.0)
            }
        };
        let worst_idleness = unguarded.is_empty().then_some(guarded_idleness);
        Some(Metrics { capture_probability, worst_idleness, guarded_idleness, unguarded })
    }

    /// Whether a plan with these measures meets the bound of the objective.
    pub fn is_proved_optimal(&self, metrics: &Metrics) -> bool {
        match self.settings.objective {
            Objective::Capture => metrics.capture_probability >= self.bounds.capture - TOLERANCE,
            Objective::Idleness => {
                metrics.unguarded.len() + self.bounds.reachable_count == self.map.vertex_count()
                    && metrics.guarded_idleness <= self.bounds.idleness
            }
        }
    }

    /// The plan that consists of `routes`. Its list of stages is empty, for the caller to fill.
    pub fn patrol(&self, routes: Vec<Route>, metrics: Metrics, found_by: &str) -> Patrol {
        let (map, robots) = (self.map, self.settings.robots);
        let is_unreachable = |vertex: &usize| self.patrollable.binary_search(vertex).is_err();
        Patrol {
            version: VERSION,
            title: format!("{}, {robots} {}", map.title, noun("robot", robots)),
            seed: self.seed,
            unreachable: (0..map.vertex_count()).filter(is_unreachable).collect(),
            proved: self.is_proved_optimal(&metrics),
            seconds: timetable::in_seconds(map, &routes, &metrics, self.settings.speed),
            metrics,
            found_by: found_by.to_owned(),
            stages: Vec::new(),
            settings: self.settings.clone(),
            routes,
            map: map.clone(),
        }
    }

    /// The worst idleness in seconds if no robot ever waits, as when they follow exported waypoints.
    fn idleness_without_waits(&self, routes: &[Route]) -> f64 {
        let timed_routes = timetable::timed_routes(self.map, routes, self.settings.speed);
        let laps: Vec<Lap> = timed_routes.iter().map(|route| route.lap.without_waits()).collect();
        timetable::worst_idleness(&laps)
    }
}

impl Evaluator for PlanEvaluator<'_> {
    type Solution = Vec<Route>;
    type Score = Metrics;
    type Output = Patrol;

    fn score(&self, routes: &Vec<Route>) -> Option<Metrics> {
        let is_legal = routes.iter().all(|route| route.check(self.map).is_ok());
        // Illegal routes are a bug in a planner. Tests fail on one, but a user still gets the other plans.
        #[cfg(test)]
        assert!(is_legal && routes.len() == self.settings.robots, "{routes:?}");
        is_legal.then(|| self.metrics(routes)).flatten()
    }

    /// The objective decides, and the other measure breaks ties.
    fn is_better(&self, new: &Metrics, old: &Metrics) -> bool {
        let gain = new.capture_probability - old.capture_probability;
        let by_capture = if gain.abs() < TOLERANCE { Ordering::Equal } else { gain.total_cmp(&0.0) };
        let by_idleness =
            (old.unguarded.len(), old.guarded_idleness).cmp(&(new.unguarded.len(), new.guarded_idleness));
        match self.settings.objective {
            Objective::Capture => by_capture.then(by_idleness).is_gt(),
            Objective::Idleness => by_idleness.then(by_capture).is_gt(),
        }
    }

    /// Of two plans with equal measures, real robots are better off with the one that depends less on
    /// waiting. The tree search never wins a tie, because its plans often have long, aimless lead-ins.
    fn wins_tie(&self, stage: &str, new: &Vec<Route>, old: &Vec<Route>) -> bool {
        stage != Stage::TREE_SEARCH
            && self.idleness_without_waits(new) < self.idleness_without_waits(old) * (1.0 - 1e-6)
    }

    fn output(&self, best: &Scored<Self>) -> Option<Patrol> {
        Some(self.patrol(best.solution.clone(), best.score.clone(), best.stage))
    }
}
