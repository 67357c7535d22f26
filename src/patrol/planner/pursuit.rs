//! Beam search for the moves that catch the walking intruder. Each state of the beam carries the exact
//! distribution of the uncaught walker, as a probability mass on each cell.
//!
//! A search replans some robots from some time on, while the others keep their paths. A move gains the mass
//! on the cell that it enters, times the probability that this mass would have escaped those other robots.

use std::iter::Sum;
use std::ops::{Add, Mul};

use rand::RngExt;
use rand::seq::index;

use super::beam::Beam;
use super::locations::LocationGraph;
use crate::anytime::Stop;
use crate::patrol::evaluation::random_walk::RandomWalk;
use crate::patrol::model::map::Map;
use crate::patrol::model::route::{Route, Visit};
use crate::random::Rng;

/// How many states are diffused together, so that the compiler can use SIMD instructions.
const LANES: usize = 8;
/// Stands in for a mass of 0. Masses would otherwise dwindle into subnormal numbers, on which processors are
/// very slow.
const MIN_MASS: f32 = 1e-18;
/// The limit on a beam's width times the map's cells, which bounds its memory.
const MAX_BEAM_CELLS: usize = 6_000_000;

/// The mass on one cell in each of `LANES` states.
#[derive(Clone, Copy, Default)]
struct Lanes([f32; LANES]);

impl Add for Lanes {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|lane| self.0[lane] + other.0[lane]))
    }
}

impl Mul for Lanes {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(std::array::from_fn(|lane| self.0[lane] * other.0[lane]))
    }
}

impl Sum for Lanes {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

/// Where the robots go during the attack, and the probability that they catch the walker.
#[derive(Clone)]
pub struct Trajectories {
    /// Each robot's location in the [`LocationGraph`] at each time from 0 to the attack time.
    paths: Vec<Vec<u32>>,
    pub capture: f64,
}

/// The beam search for one map and attack time.
pub struct PursuitBeam<'a> {
    map: &'a Map,
    random_walk: &'a RandomWalk,
    attack_time: usize,
    graph: LocationGraph,
}

impl<'a> PursuitBeam<'a> {
    pub fn new(map: &'a Map, patrollable: &[usize], random_walk: &'a RandomWalk, attack_time: u64) -> Self {
        let graph = LocationGraph::new(map, patrollable, random_walk, attack_time);
        Self { map, random_walk, attack_time: attack_time as usize, graph }
    }

    /// The trajectories of robots that follow `routes`.
    pub fn trajectories_of(&self, routes: &[Route]) -> Trajectories {
        let path = |route: &Route| {
            let mut location = self.map.start as u32;
            let locations = (0..=self.attack_time as u64).map(|time| {
                let position = route.position_at(time);
                let successors = &self.graph.successors[location as usize];
                location = match position.elapsed {
                    _ if position.elapsed == 0 || position.from == position.to => position.from as u32,
                    1 => *successors
                        .iter()
                        .find(|&&next| self.graph.next_vertex(next) == position.to)
                        .unwrap_or(&successors[0]),
                    _ => successors[0],
                };
                location
            });
            locations.collect()
        };
        Trajectories {
            paths: routes.iter().map(path).collect(),
            capture: self.random_walk.capture(routes, self.attack_time as u64),
        }
    }

    /// Turns trajectories into the beginnings of routes: each robot's visits, up to the first at or after the
    /// end of the attack.
    pub fn route_prefixes(&self, trajectories: &Trajectories) -> Vec<Vec<Visit>> {
        let prefix = |path: &Vec<u32>| {
            let visits = (0..).zip(path.iter().map(|&location| location as usize));
            let mut visits: Vec<Visit> = visits.filter(|visit| visit.1 < self.map.vertex_count()).collect();
            let (time, vertex) = visits[visits.len() - 1];
            if time < self.attack_time as u64 {
                let end = self.graph.next_vertex(path[self.attack_time]);
                visits.push((time + self.map.step_time(vertex, end), end));
            }
            visits
        };
        trajectories.paths.iter().map(prefix).collect()
    }

    /// An estimate of the elementary steps that one state takes for one time unit.
    fn state_work(&self, replanned: usize) -> u64 {
        (2 * self.random_walk.cells() + replanned * (250 + replanned)) as u64
    }

    /// Replans all robots from time 0. Returns `None` if it was stopped.
    pub fn replan_team(&self, trajectories: &Trajectories, work: u64, stop: &Stop) -> Option<Trajectories> {
        self.replan(trajectories, &(0..trajectories.paths.len()).collect::<Vec<_>>(), 0, work, stop)
    }

    /// Repeatedly replans one or two random robots, often from a random time on, and keeps each result that
    /// is no worse.
    pub fn replan_robots(
        &self,
        mut trajectories: Trajectories,
        work: u64,
        rng: &mut Rng,
        stop: &Stop,
    ) -> Trajectories {
        let robots = trajectories.paths.len();
        let min_pass_work = self.attack_time as u64 * self.state_work(1) * 4 * LANES as u64;
        let passes = (work / min_pass_work.max(1)).clamp(1, 4 * robots as u64 + 4);
        for _ in 0..passes {
            let count = if rng.random_bool(0.3) { robots.min(2) } else { 1 };
            let replanned = index::sample(rng, robots, count).into_vec();
            let from = if count < robots && rng.random() {
                0
            } else {
                rng.random_range(0..=self.attack_time * 3 / 4)
            };
            let better = self.replan(&trajectories, &replanned, from, work / passes, stop);
            trajectories =
                better.filter(|better| better.capture >= trajectories.capture).unwrap_or(trajectories);
        }
        trajectories
    }

    /// One beam search for the `replanned` robots from time `from` on, as wide as `work` allows. Returns
    /// `None` if it was stopped.
    fn replan(
        &self,
        trajectories: &Trajectories,
        replanned: &[usize],
        from: usize,
        work: u64,
        stop: &Stop,
    ) -> Option<Trajectories> {
        let cells = self.random_walk.cells();
        let steps = (self.attack_time - from) as u64;
        let width = ((work / (steps * self.state_work(replanned.len())).max(1)) as usize)
            .clamp(1, MAX_BEAM_CELLS / cells);
        let fixed_paths: Vec<&Vec<u32>> = trajectories
            .paths
            .iter()
            .enumerate()
            .filter(|(robot, _)| !replanned.contains(robot))
            .map(|pair| pair.1)
            .collect();
        let escape_probabilities = self.escape_probabilities(&fixed_paths, from, stop)?;
        let (uncaught, _) = self.propagate(&trajectories.paths, from, stop)?;

        // The mass of state `s` on cell `c` is lane `s % LANES` of `masses[s / LANES * cells + c]`.
        let mut masses: Vec<Lanes> = uncaught.iter().map(|&mass| Lanes([mass as f32; LANES])).collect();
        let (mut next_masses, mut block) = (Vec::new(), vec![Lanes::default(); cells]);
        let locations: Vec<u32> = replanned.iter().map(|&robot| trajectories.paths[robot][from]).collect();
        let mut beam = Beam::new(&locations, width);
        let mut layers = Vec::new();
        for time in from + 1..=self.attack_time {
            if stop.is_due() {
                return None;
            }
            let escape = escape_probabilities.get((time - from - 1) * cells..).unwrap_or_default();
            for robot in 0..replanned.len() {
                beam.advance(robot, &self.graph, |parent, cell| {
                    masses[parent / LANES * cells + cell].0[parent % LANES] * escape.get(cell).unwrap_or(&1.0)
                });
            }
            let layer = beam.finish_step();
            next_masses.resize(layer.parents.len().div_ceil(LANES) * cells, Lanes::default());
            // Each new state copies its parent's masses, loses what the robots catch, and diffuses one step.
            let groups = layer.parents.chunks(LANES).zip(layer.locations.chunks(LANES * replanned.len()));
            for ((parents, locations), diffused) in groups.zip(next_masses.chunks_mut(cells)) {
                for (lane, (&parent, locations)) in
                    parents.iter().zip(locations.chunks(replanned.len())).enumerate()
                {
                    let source = &masses[parent as usize / LANES * cells..][..cells];
                    block
                        .iter_mut()
                        .zip(source)
                        .for_each(|(to, from)| to.0[lane] = from.0[parent as usize % LANES]);
                    locations
                        .iter()
                        .for_each(|&location| block[self.graph.cell[location as usize]].0[lane] = MIN_MASS);
                }
                fixed_paths
                    .iter()
                    .for_each(|path| block[self.graph.cell[path[time] as usize]] = Lanes([MIN_MASS; LANES]));
                self.random_walk.diffuse(&block, diffused, |weight| Lanes([weight as f32; LANES]));
            }
            std::mem::swap(&mut masses, &mut next_masses);
            layers.push(layer);
        }

        // Trace the best final state back through the layers.
        let (mut paths, mut state) = (trajectories.paths.clone(), 0);
        for (time, layer) in (from + 1..self.attack_time + 1).zip(&layers).rev() {
            replanned
                .iter()
                .zip(&layer.locations[state * replanned.len()..])
                .for_each(|(&robot, &location)| paths[robot][time] = location);
            state = layer.parents[state] as usize;
        }
        let (_, capture) = self.propagate(&paths, self.attack_time, stop)?;
        Some(Trajectories { paths, capture })
    }

    /// The distribution of the uncaught walker one step after `until`, and the probability that it was caught
    /// by then.
    fn propagate(&self, paths: &[Vec<u32>], until: usize, stop: &Stop) -> Option<(Vec<f64>, f64)> {
        let cell = |robot: usize, time: u64| self.graph.cell[paths[robot][time as usize] as usize];
        let (uncaught, caught) = self.random_walk.propagate(paths.len(), cell, until as u64);
        (!stop.is_due())
            .then(|| (uncaught.into_iter().map(|mass| mass.max(MIN_MASS.into())).collect(), caught))
    }

    /// For each time after `from` and each cell, the probability that a walker there escapes the robots on
    /// `paths` until the attack is over. It is computed backward in time, and is empty if there are no such
    /// robots.
    fn escape_probabilities(&self, paths: &[&Vec<u32>], from: usize, stop: &Stop) -> Option<Vec<f32>> {
        let cells = self.random_walk.cells();
        let mut escape_probabilities =
            vec![1.0; if paths.is_empty() { 0 } else { (self.attack_time - from) * cells }];
        let mut later: Option<&[f32]> = None;
        for (now, time) in escape_probabilities.chunks_mut(cells).zip(from + 1..self.attack_time + 1).rev() {
            later.inspect(|later| self.random_walk.diffuse(later, now, |weight| weight as f32));
            paths.iter().for_each(|path| now[self.graph.cell[path[time] as usize]] = MIN_MASS);
            later = Some(now);
        }
        (!stop.is_due()).then_some(escape_probabilities)
    }
}
