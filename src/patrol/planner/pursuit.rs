//! Beam search against the walker. Each state of the beam carries the walker's exact distribution.
//!
//! Some robots are planned anew from some time on, while the rest keep their trails. What a move
//! gains is the mass on its cell, times the chance that this mass would have escaped the rest.

use std::iter::Sum;
use std::ops::{Add, Mul};

use rand::RngExt;
use rand::seq::index;

use super::beam::Beam;
use crate::anytime::Stop;
use crate::patrol::route::{Leg, Visit};
use crate::patrol::walker::Walkway;
use crate::patrol::{Map, Route};
use crate::random::Rng;

const LANES: usize = 8;
/// Keeps masses from sinking to where floating point is slow.
const LEAST_MASS: f32 = 1e-18;
/// The cells of all states of a beam, which bounds its memory.
const MOST_CELLS: usize = 6_000_000;

/// One cell of several states, side by side so that they are diffused together.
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

/// Each robot's spot at each time of the attack, and the share of walkers that they catch.
#[derive(Clone)]
pub struct Chase {
    trails: Vec<Vec<u32>>,
    pub capture: f64,
}

/// Where a robot can be: on a vertex, or some way along an edge, which it must then finish.
pub struct Hunt<'a> {
    map: &'a Map,
    walkway: &'a Walkway,
    attack_time: usize,
    pub cell: Vec<usize>,
    pub onward: Vec<Vec<u32>>,
}

impl<'a> Hunt<'a> {
    pub fn new(map: &'a Map, territory: &[usize], walkway: &'a Walkway, attack_time: u64) -> Self {
        let mut cell: Vec<usize> = (0..map.size()).collect();
        let mut onward: Vec<Vec<u32>> = (0..map.size() as u32).map(|vertex| vec![vertex]).collect();
        for (from, to, cost) in map.arcs().filter(|arc| territory.binary_search(&arc.1).is_ok()) {
            let mut before = from;
            // No robot gets farther along an edge than the attack lasts.
            for gone in 1..u64::from(cost).min(attack_time + 1) {
                onward[before].push(cell.len() as u32);
                before = cell.len();
                cell.push(walkway.cell_of(Leg { from, to, gone, length: cost.into() }));
                onward.push(Vec::new());
            }
            onward[before].push(to as u32);
        }
        Self { map, walkway, attack_time: attack_time as usize, cell, onward }
    }

    pub fn chase_of(&self, routes: &[Route]) -> Chase {
        let trail = |route: &Route| {
            let mut spot = self.map.start as u32;
            let spots = (0..=self.attack_time as u64).map(|time| {
                let leg = route.leg_at(time);
                let ways = &self.onward[spot as usize];
                spot = match leg.gone {
                    _ if leg.gone == 0 || leg.from == leg.to => leg.from as u32,
                    1 => *ways.iter().find(|&&way| self.end_of(way) == leg.to).unwrap_or(&ways[0]),
                    _ => ways[0],
                };
                spot
            });
            spots.collect()
        };
        Chase {
            trails: routes.iter().map(trail).collect(),
            capture: self.walkway.capture(routes, self.attack_time as u64),
        }
    }

    /// The vertex that a spot is on or leads to.
    fn end_of(&self, mut spot: u32) -> usize {
        while spot as usize >= self.map.size() {
            spot = self.onward[spot as usize][0];
        }
        spot as usize
    }

    /// Each robot's visits, up to the first at or after the end of the attack.
    pub fn openings(&self, chase: &Chase) -> Vec<Vec<Visit>> {
        let opening = |trail: &Vec<u32>| {
            let visits = (0..).zip(trail.iter().map(|&spot| spot as usize));
            let mut visits: Vec<Visit> = visits.filter(|visit| visit.1 < self.map.size()).collect();
            let (time, vertex) = visits[visits.len() - 1];
            if time < self.attack_time as u64 {
                let end = self.end_of(trail[self.attack_time]);
                visits.push((time + self.map.step_time(vertex, end), end));
            }
            visits
        };
        chase.trails.iter().map(opening).collect()
    }

    fn state_work(&self, movers: usize) -> u64 {
        (2 * self.walkway.cells() + movers * (250 + movers)) as u64
    }

    /// Plans the whole team anew.
    pub fn together(&self, chase: &Chase, work: u64, stop: &Stop) -> Option<Chase> {
        self.replan(chase, &(0..chase.trails.len()).collect::<Vec<_>>(), 0, work, stop)
    }

    /// Plans one or two robots anew, again and again, and keeps what is no worse.
    pub fn in_turns(&self, mut chase: Chase, work: u64, rng: &mut Rng, stop: &Stop) -> Chase {
        let robots = chase.trails.len();
        let least = self.attack_time as u64 * self.state_work(1) * 4 * LANES as u64;
        let turns = (work / least.max(1)).clamp(1, 4 * robots as u64 + 4);
        for _ in 0..turns {
            let count = if rng.random_bool(0.3) { robots.min(2) } else { 1 };
            let movers = index::sample(rng, robots, count).into_vec();
            let from = if count < robots && rng.random() {
                0
            } else {
                rng.random_range(0..=self.attack_time * 3 / 4)
            };
            let better = self.replan(&chase, &movers, from, work / turns, stop);
            chase = better.filter(|better| better.capture >= chase.capture).unwrap_or(chase);
        }
        chase
    }

    /// `None` if it was stopped.
    fn replan(&self, chase: &Chase, movers: &[usize], from: usize, work: u64, stop: &Stop) -> Option<Chase> {
        let cells = self.walkway.cells();
        let steps = (self.attack_time - from) as u64;
        let width =
            ((work / (steps * self.state_work(movers.len())).max(1)) as usize).clamp(1, MOST_CELLS / cells);
        let rest: Vec<&Vec<u32>> = chase
            .trails
            .iter()
            .enumerate()
            .filter(|(robot, _)| !movers.contains(robot))
            .map(|pair| pair.1)
            .collect();
        let escapes = self.escapes(&rest, from, stop)?;
        let (opening, _) = self.walk(&chase.trails, from, stop)?;

        let mut masses: Vec<Lanes> = opening.iter().map(|&mass| Lanes([mass as f32; LANES])).collect();
        let (mut next_masses, mut block) = (Vec::new(), vec![Lanes::default(); cells]);
        let spots: Vec<u32> = movers.iter().map(|&robot| chase.trails[robot][from]).collect();
        let mut beam = Beam::of(&spots, width);
        let mut layers = Vec::new();
        for time in from + 1..=self.attack_time {
            if stop.is_due() {
                return None;
            }
            let escape = escapes.get((time - from - 1) * cells..).unwrap_or_default();
            for mover in 0..movers.len() {
                beam.advance(mover, self, |parent, cell| {
                    masses[parent / LANES * cells + cell].0[parent % LANES] * escape.get(cell).unwrap_or(&1.0)
                });
            }
            let layer = beam.finish_step();
            next_masses.resize(layer.parents.len().div_ceil(LANES) * cells, Lanes::default());
            let groups = layer.parents.chunks(LANES).zip(layer.spots.chunks(LANES * movers.len()));
            for ((parents, spots), diffused) in groups.zip(next_masses.chunks_mut(cells)) {
                for (lane, (&parent, spots)) in parents.iter().zip(spots.chunks(movers.len())).enumerate() {
                    let source = &masses[parent as usize / LANES * cells..][..cells];
                    block
                        .iter_mut()
                        .zip(source)
                        .for_each(|(to, from)| to.0[lane] = from.0[parent as usize % LANES]);
                    spots.iter().for_each(|&spot| block[self.cell[spot as usize]].0[lane] = LEAST_MASS);
                }
                rest.iter()
                    .for_each(|trail| block[self.cell[trail[time] as usize]] = Lanes([LEAST_MASS; LANES]));
                self.walkway.diffuse(&block, diffused, |weight| Lanes([weight as f32; LANES]));
            }
            std::mem::swap(&mut masses, &mut next_masses);
            layers.push(layer);
        }

        let (mut trails, mut state) = (chase.trails.clone(), 0);
        for (time, layer) in (from + 1..self.attack_time + 1).zip(&layers).rev() {
            movers
                .iter()
                .zip(&layer.spots[state * movers.len()..])
                .for_each(|(&robot, &spot)| trails[robot][time] = spot);
            state = layer.parents[state] as usize;
        }
        let (_, capture) = self.walk(&trails, self.attack_time, stop)?;
        Some(Chase { trails, capture })
    }

    /// The walkers that are free just after `until`, and the share that was caught.
    fn walk(&self, trails: &[Vec<u32>], until: usize, stop: &Stop) -> Option<(Vec<f64>, f64)> {
        let cell = |robot: usize, time: u64| self.cell[trails[robot][time as usize] as usize];
        let (free, caught) = self.walkway.carry(trails.len(), cell, until as u64);
        (!stop.is_due()).then(|| (free.into_iter().map(|mass| mass.max(LEAST_MASS.into())).collect(), caught))
    }

    /// For each time after `from` and each cell, the chance that a walker there escapes `trails`.
    /// Empty where there are none.
    fn escapes(&self, trails: &[&Vec<u32>], from: usize, stop: &Stop) -> Option<Vec<f32>> {
        let cells = self.walkway.cells();
        let mut escapes = vec![1.0; if trails.is_empty() { 0 } else { (self.attack_time - from) * cells }];
        let mut later: Option<&[f32]> = None;
        for (now, time) in escapes.chunks_mut(cells).zip(from + 1..self.attack_time + 1).rev() {
            later.inspect(|later| self.walkway.diffuse(later, now, |weight| weight as f32));
            trails.iter().for_each(|trail| now[self.cell[trail[time] as usize]] = LEAST_MASS);
            later = Some(now);
        }
        (!stop.is_due()).then_some(escapes)
    }
}
