//! Simulated intruders, which the screen shows and the tests compare with the exact measures.
//!
//! Each attack follows from the seed and its own number alone, so that playback can jump to any time.

use rand::RngExt;
use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;

use super::random_walk::RandomWalk;
#[cfg(feature = "app")]
use crate::patrol::model::route::EdgePosition;
use crate::patrol::model::scenario::Intruder;
use crate::patrol::plan::Patrol;
use crate::random::seeded;

/// About this many stationary intruders are on the map at once.
const CONCURRENT_ATTACKS: u64 = 5;

/// What happens to one intruder.
#[cfg_attr(not(feature = "app"), expect(dead_code, reason = "the tests ask only whether it was caught"))]
pub struct Attack {
    pub arrives: u64,
    /// When it is caught, or else when its attack time is over.
    pub ends: u64,
    pub caught: bool,
    /// Its cell at each time from its arrival. It stays on the last.
    cells: Vec<usize>,
}

pub struct IntruderSimulation {
    seed: u64,
    /// Chooses the vertex on which an intruder appears.
    targets: WeightedIndex<f64>,
    /// `None` for stationary intruders.
    random_walk: Option<RandomWalk>,
    /// One stationary intruder arrives at a random time within each interval of this length.
    pub interval: u64,
}

impl IntruderSimulation {
    /// `None` if the plan's map and settings allow no intruder, which a checked plan's always do.
    pub fn new(patrol: &Patrol, seed: u64) -> Option<Self> {
        let (map, settings) = (&patrol.map, &patrol.settings);
        let walks = settings.intruder == Intruder::Walker;
        Some(Self {
            seed,
            targets: WeightedIndex::new(map.attack_probabilities()).ok()?,
            random_walk: walks.then(|| RandomWalk::new(map, settings.attack_time)).transpose().ok()?,
            interval: (settings.attack_time / CONCURRENT_ATTACKS).max(map.median_edge_cost()),
        })
    }

    /// Simulates the intruder with this number.
    pub fn attack(&self, patrol: &Patrol, number: u64) -> Attack {
        let mut rng = seeded(self.seed, number);
        let mut cells = vec![self.targets.sample(&mut rng)];
        let attack_time = patrol.settings.attack_time;
        let Some(random_walk) = &self.random_walk else {
            let arrives =
                patrol.all_in_cycle_at() + number * self.interval + rng.random_range(0..self.interval);
            let first_visits = patrol.routes.iter().filter_map(|route| {
                // If the robot does not come within one pass of its route, it never does.
                let stays = route.stays_from(arrives).take(route.visits.len());
                let stay =
                    stays.take_while(|stay| stay.1 <= arrives + attack_time).find(|stay| stay.0 == cells[0]);
                stay.map(|stay| stay.1.max(arrives))
            });
            let caught_at = first_visits.min();
            return Attack {
                arrives,
                ends: caught_at.unwrap_or(arrives + attack_time),
                caught: caught_at.is_some(),
                cells,
            };
        };
        loop {
            let (time, cell) = (cells.len() as u64 - 1, cells[cells.len() - 1]);
            let caught =
                patrol.routes.iter().any(|route| random_walk.cell_of(route.position_at(time)) == cell);
            if caught || time == attack_time {
                return Attack { arrives: 0, ends: time, caught, cells };
            }
            let neighbour = (rng.random::<f64>() / random_walk.step_probability) as usize;
            cells.push(random_walk.neighbours[cell].get(neighbour).map_or(cell, |&next| next as usize));
        }
    }

    /// Where the intruder is at `time`.
    #[cfg(feature = "app")]
    pub fn position(&self, attack: &Attack, time: u64) -> EdgePosition {
        let cell = attack.cells[(time.saturating_sub(attack.arrives) as usize).min(attack.cells.len() - 1)];
        self.random_walk.as_ref().map_or(EdgePosition::on_vertex(cell), |walk| walk.position_of(cell))
    }
}
