//! The exact figures of a plan, which of two is better, and what no plan can beat.

use crate::patrol::cover::guards;
use crate::patrol::paths::{NO_WAY, Spread, territory};
use crate::patrol::record::Figures;
use crate::patrol::timetable::{self, Lap};
use crate::patrol::walker::Walkway;
use crate::patrol::{Intruder, Map, Mission, Objective, Route};

/// Capture probabilities this close count as equal.
pub(super) const TOLERANCE: f64 = 1e-10;

pub struct Judge<'a> {
    pub(super) map: &'a Map,
    pub(super) mission: &'a Mission,
    pub(super) territory: Vec<usize>,
    /// How many vertices a robot can get to. Those beyond the territory are never planned for, but a
    /// robot could stay there for good, so the bounds allow for them.
    within_reach: usize,
    pub(super) chances: Vec<f64>,
    /// `None` against the stationary intruder.
    pub(super) walkway: Option<Walkway>,
    pub(super) highest_capture: f64,
    pub(super) least_idleness: u64,
    pub(super) least_tour: u64,
}

impl<'a> Judge<'a> {
    pub fn new(map: &'a Map, mission: &'a Mission) -> Result<Self, String> {
        mission.check()?;
        if map.vertices.iter().all(|vertex| vertex.risk == 0.0) {
            return Err("every vertex has a risk weight of 0, so no intruder would come".to_owned());
        }
        let walks = mission.intruder == Intruder::Walker;
        let walkway = walks.then(|| Walkway::new(map, mission.attack_time)).transpose()?;
        let (territory, chances) = (territory(map), map.chances());
        let least_cost = map.arcs().map(|(.., cost)| u64::from(cost)).min().unwrap_or(1);
        let (vertices, robots) = (territory.len() as u64, mission.robots as u64);
        let least_tour = least_tour_steps(map, &territory) * least_cost;
        let least_idleness = match robots {
            _ if robots >= vertices => 1,
            // A lone robot's walk between two visits to its stalest vertex passes all the others.
            1 => least_tour,
            _ => (vertices * least_cost).div_ceil(robots),
        };
        // A visit guards a vertex for `attack_time + 1`, and the next comes `least_cost` later at best.
        let guarded_at_once = robots as f64 * ((mission.attack_time + 1) as f64 / least_cost as f64).max(1.0);
        let distances = Spread::from(map.start, &map.edges).distance;
        let reached = chances.iter().zip(distances).filter(|(_, distance)| *distance != NO_WAY);
        let mut riskiest: Vec<f64> = reached.map(|(&chance, _)| chance).collect();
        riskiest.sort_by(|a, b| b.total_cmp(a));
        let guarded =
            |(rank, chance): (usize, &f64)| chance * (guarded_at_once - rank as f64).clamp(0.0, 1.0);
        let highest_capture = if walks { 1.0 } else { riskiest.iter().enumerate().map(guarded).sum() };
        Ok(Self {
            map,
            mission,
            territory,
            within_reach: riskiest.len(),
            chances,
            walkway,
            highest_capture,
            least_idleness,
            least_tour,
        })
    }

    pub fn unreachable(&self) -> Vec<usize> {
        (0..self.map.size()).filter(|vertex| self.territory.binary_search(vertex).is_err()).collect()
    }

    /// `None` if the robots' cycles take too long to repeat together.
    pub fn figures(&self, routes: &[Route]) -> Option<Figures> {
        let attack_time = self.mission.attack_time;
        let guards = guards(routes, self.map.size(), attack_time)?;
        let unguarded: Vec<usize> = (0..guards.len()).filter(|&vertex| guards[vertex].is_none()).collect();
        let guarded_idleness = guards.iter().flatten().map(|guard| guard.idleness).max().unwrap_or(1);
        // Summing weights, not chances, makes a full capture exactly 1.
        let weighed = |share: &dyn Fn(usize) -> f64| -> f64 {
            self.map.vertices.iter().enumerate().map(|(index, vertex)| vertex.risk * share(index)).sum()
        };
        let capture_probability = match &self.walkway {
            Some(walkway) => walkway.capture(routes, attack_time),
            None => weighed(&|vertex| guards[vertex].map_or(0.0, |guard| guard.capture)) / weighed(&|_| 1.0),
        };
        let worst_idleness = unguarded.is_empty().then_some(guarded_idleness);
        Some(Figures { capture_probability, worst_idleness, guarded_idleness, unguarded })
    }

    /// The objective decides, and the other measure breaks ties.
    pub(super) fn prefers(&self, new: &Figures, old: &Figures) -> bool {
        let lead = new.capture_probability - old.capture_probability;
        let by_capture =
            if lead.abs() < TOLERANCE { std::cmp::Ordering::Equal } else { lead.total_cmp(&0.0) };
        let by_idleness =
            (old.unguarded.len(), old.guarded_idleness).cmp(&(new.unguarded.len(), new.guarded_idleness));
        match self.mission.objective {
            Objective::Capture => by_capture.then(by_idleness).is_gt(),
            Objective::Idleness => by_idleness.then(by_capture).is_gt(),
        }
    }

    /// Tells apart plans with equal figures, by their idleness in seconds when no robot waits. That is
    /// what robots that follow the waypoints achieve.
    pub(super) fn drives_better(&self, new: &[Route], old: &[Route]) -> bool {
        let idleness = |routes| {
            let timings = timetable::timings(self.map, routes, self.mission.speed);
            let laps: Vec<Lap> = timings.iter().map(|timing| timing.lap.without_waits()).collect();
            timetable::worst_idleness(&laps)
        };
        idleness(new) < idleness(old) * (1.0 - 1e-6)
    }

    pub fn is_unbeatable(&self, figures: &Figures) -> bool {
        match self.mission.objective {
            Objective::Capture => figures.capture_probability >= self.highest_capture - TOLERANCE,
            Objective::Idleness => {
                figures.unguarded.len() + self.within_reach == self.map.size()
                    && figures.guarded_idleness <= self.least_idleness
            }
        }
    }
}

/// A closed walk enters every vertex. Where edges join only unlike colours, as on a grid, it also
/// alternates between them.
fn least_tour_steps(map: &Map, territory: &[usize]) -> u64 {
    let mut unit_edges = map.edges.clone();
    unit_edges.iter_mut().flatten().for_each(|edge| edge.cost = 1);
    let steps = Spread::from(map.start, &unit_edges).distance;
    let alternates =
        map.arcs().all(|(from, to, _)| steps[from] == u32::MAX || steps[from] % 2 != steps[to] % 2);
    let odd = territory.iter().filter(|&&vertex| steps[vertex] % 2 == 1).count();
    (if alternates { 2 * odd.max(territory.len() - odd) } else { territory.len() }) as u64
}
