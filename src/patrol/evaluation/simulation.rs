//! Simulated intruders, to watch and to check the exact figures. Each follows from the seed and its
//! number, so time can run back and forth.

use rand::RngExt;
use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;

use super::route::Leg;
use super::walker::Walkway;
use super::{Intruder, Map, Patrol, Point};
use crate::random::seeded;

/// About so many stationary intruders are inside at once.
const AT_ONCE: u64 = 5;

/// A place on the map: a share of the way from one vertex to another.
#[derive(Clone, Copy)]
pub struct Spot {
    pub from: usize,
    pub to: usize,
    pub along: f64,
}

impl Spot {
    /// `extra` is a part of a time unit.
    pub fn on(leg: Leg, extra: f64) -> Self {
        Self { from: leg.from, to: leg.to, along: (leg.gone as f64 + extra) / leg.length as f64 }
    }

    pub fn point(self, map: &Map) -> Point {
        let [from, to] = [self.from, self.to].map(|vertex| map.vertices[vertex].at);
        [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * self.along)
    }
}

pub struct Fate {
    pub arrives: u64,
    /// When it is caught, or has done its work.
    pub ends: u64,
    pub caught: bool,
    /// Its cell at each time from its arrival. It stays on the last.
    cells: Vec<usize>,
}

pub struct Intrusions {
    seed: u64,
    choice: WeightedIndex<f64>,
    walkway: Option<Walkway>,
    /// One stationary intruder arrives in each stretch of this length.
    pub interval: u64,
}

impl Intrusions {
    pub fn new(patrol: &Patrol, seed: u64) -> Option<Self> {
        let (map, mission) = (&patrol.map, &patrol.settings);
        let walks = mission.intruder == Intruder::Walker;
        Some(Self {
            seed,
            choice: WeightedIndex::new(map.chances()).ok()?,
            walkway: walks.then(|| Walkway::new(map, mission.attack_time)).transpose().ok()?,
            interval: (mission.attack_time / AT_ONCE).max(map.stride()),
        })
    }

    pub fn fate(&self, patrol: &Patrol, number: u64) -> Fate {
        let mut rng = seeded(self.seed, number);
        let mut cells = vec![self.choice.sample(&mut rng)];
        let attack_time = patrol.settings.attack_time;
        let Some(walkway) = &self.walkway else {
            let arrives = patrol.settled() + number * self.interval + rng.random_range(0..self.interval);
            let meeting = patrol.robots.iter().filter_map(|route| {
                // One lap shows whether the robot ever comes.
                let stays = route.stays_from(arrives).take(route.visits.len());
                let stay =
                    stays.take_while(|stay| stay.1 <= arrives + attack_time).find(|stay| stay.0 == cells[0]);
                stay.map(|stay| stay.1.max(arrives))
            });
            let met = meeting.min();
            return Fate {
                arrives,
                ends: met.unwrap_or(arrives + attack_time),
                caught: met.is_some(),
                cells,
            };
        };
        loop {
            let (time, cell) = (cells.len() as u64 - 1, cells[cells.len() - 1]);
            let caught = patrol.robots.iter().any(|route| walkway.cell_of(route.leg_at(time)) == cell);
            if caught || time == attack_time {
                return Fate { arrives: 0, ends: time, caught, cells };
            }
            let way = (rng.random::<f64>() / walkway.step_chance) as usize;
            cells.push(walkway.neighbours[cell].get(way).map_or(cell, |&next| next as usize));
        }
    }

    pub fn spot(&self, fate: &Fate, time: u64) -> Spot {
        let cell = fate.cells[(time.saturating_sub(fate.arrives) as usize).min(fate.cells.len() - 1)];
        let standing = Spot { from: cell, to: cell, along: 0.0 };
        self.walkway.as_ref().map_or(standing, |walkway| Spot::on(walkway.leg_of(cell), 0.0))
    }
}
