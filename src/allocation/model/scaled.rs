//! An instance in scaled integers, so that sums and comparisons are exact.
//!
//! Times are multiplied by the speed, so a leg's distance is also its travel time. Under `exact` rounding,
//! legs are rounded up to the integer unit, which is about a billionth. A plan that is on time here is
//! therefore on time in real numbers too.

use std::sync::OnceLock;

use super::earliest_times::{EarliestTimes, dijkstra};
use super::instance::{FORBIDDEN_DISTANCE, Geometry, Instance, Rounding};
use super::validation::InstanceError;

/// Stands for "no limit". It is far above any sum of times or loads, and can be added to without overflow.
pub const UNLIMITED: i64 = i64::MAX / 8;
/// The scale is chosen to keep every sum below this, so that sums are exact as floats too.
const LARGEST_SUM: f64 = 4e15;
/// Every window closes by this time, which no route reaches unless it takes a forbidden leg.
const HORIZON: i64 = 2 * LARGEST_SUM as i64;
/// The length of a forbidden leg. It makes any route late, so the solvers need no special rule for it.
pub const FORBIDDEN_LEG: i64 = HORIZON + 1;

/// The demand, time window and service time of a place, in scaled integers.
#[derive(Clone, Copy)]
pub struct ScaledPlace {
    pub demand: i64,
    pub ready: i64,
    pub due: i64,
    pub service: i64,
}

/// An instance under one rounding, with its distances, times and loads as integers.
pub struct ScaledInstance<'a> {
    pub instance: &'a Instance,
    rounding: Rounding,
    /// The integer units in one unit of distance. It is a power of ten, as is `load_scale`.
    scale: f64,
    load_scale: f64,
    /// The depot, and then the tasks. The depot's `ready` includes the time for loading.
    pub places: Vec<ScaledPlace>,
    pub capacity: i64,
    /// Whether every leg is as long in one direction as in the other.
    pub is_symmetric: bool,
    /// Whether serving another task on the way may be quicker than the direct leg.
    has_shortcuts: bool,
    earliest_times: OnceLock<EarliestTimes>,
}

/// The largest power of ten, up to a billion, by which `largest_sum` can be scaled and stay exact.
fn scale_for(largest_sum: f64) -> f64 {
    10_f64.powi((LARGEST_SUM / largest_sum.max(1.0)).log10().floor().min(9.0) as i32)
}

impl<'a> ScaledInstance<'a> {
    pub fn new(instance: &'a Instance, rounding: Rounding) -> Result<Self, InstanceError> {
        let (places, size) = (&instance.places, instance.places.len());
        let (longest_leg, is_symmetric) = match &instance.geometry {
            Geometry::Matrix(_) => {
                let pairs = (0..size)
                    .flat_map(|a| (0..a).map(move |b| [instance.distance(a, b), instance.distance(b, a)]));
                pairs.fold((0.0, true), |(most, same), [out, back]| {
                    (
                        [out, back].into_iter().filter(|&leg| leg != FORBIDDEN_DISTANCE).fold(most, f64::max),
                        same && out == back,
                    )
                })
            }
            _ => (2.0 * (0..size).map(|task| instance.distance(0, task)).fold(0.0, f64::max), true),
        };
        let total_service = instance.loading + places.iter().map(|place| place.service).sum::<f64>();
        let latest_opening = places.iter().map(|place| place.ready).fold(0.0, f64::max);
        let scale = scale_for(
            2.0 * size as f64 * (longest_leg + 1.0) + (total_service + latest_opening) * instance.speed,
        );
        let load_scale = scale_for(places.iter().map(|place| place.demand).sum());
        if scale < 10.0 || load_scale < 1.0 {
            return Err(InstanceError::TooLarge);
        }
        let time = |time: f64| ((time * instance.speed * scale).round() as i64).min(HORIZON);
        let load = |load: f64| ((load * load_scale).round() as i64).min(UNLIMITED);
        let scaled_places = places.iter().enumerate().map(|(index, place)| ScaledPlace {
            demand: load(place.demand),
            ready: time(if index == 0 { place.ready + instance.loading } else { place.ready }),
            due: place.due.map_or(HORIZON, time),
            service: if index == 0 { 0 } else { time(place.service) },
        });
        let capacity = instance.capacity.map_or(UNLIMITED, load);
        // The most distance that a way through one more place can save over the direct leg.
        let saving = match (&instance.geometry, rounding) {
            (Geometry::Matrix(_), _) => f64::INFINITY,
            (Geometry::Tsplib(_), _) | (_, Rounding::Nearest) => 1.0,
            (_, Rounding::Dimacs) => 0.1,
            (_, Rounding::Exact) => 0.0,
        };
        let has_shortcuts = places[1..].iter().any(|place| place.service * instance.speed < saving);
        let (places, earliest_times) = (scaled_places.collect(), OnceLock::new());
        Ok(Self {
            instance,
            rounding,
            scale,
            load_scale,
            places,
            capacity,
            is_symmetric,
            has_shortcuts,
            earliest_times,
        })
    }

    /// The rounded distance from one place to another, which is also the travel time.
    pub fn leg(&self, from: usize, to: usize) -> i64 {
        let distance = self.instance.distance(from, to);
        // Casts truncate, and are quicker than `floor`. The small terms absorb floating-point noise.
        match self.rounding {
            _ if distance == FORBIDDEN_DISTANCE => FORBIDDEN_LEG,
            Rounding::Dimacs => (distance * 10.0 + 1e-9) as i64 * (self.scale / 10.0) as i64,
            Rounding::Nearest => (distance + 0.5) as i64 * self.scale as i64,
            Rounding::Exact => (distance * self.scale + 0.999) as i64,
        }
    }

    /// The earliest times are worked out on first use, because with shortcuts that looks at every leg.
    pub fn earliest_times(&self) -> &EarliestTimes {
        self.earliest_times.get_or_init(|| self.find_earliest_times())
    }

    fn find_earliest_times(&self) -> EarliestTimes {
        let can_pass =
            |via: usize, leaves: i64| self.places[via].demand <= self.capacity && leaves < FORBIDDEN_LEG;
        let outward = |via: usize, arrival: i64| {
            let scaled_place = self.places[via];
            let leaves = arrival.max(scaled_place.ready) + scaled_place.service;
            (arrival <= scaled_place.due && can_pass(via, leaves)).then_some(leaves)
        };
        // The way back is searched from the depot along reversed legs. It ignores the windows.
        let homeward = |via: usize, return_time: i64| {
            Some(return_time + self.places[via].service).filter(|&time| can_pass(via, time))
        };
        let (size, start) = (self.places.len(), self.places[0].ready);
        EarliestTimes {
            arrival: dijkstra(size, start, |from, to| self.leg(from, to), outward, self.has_shortcuts),
            return_time: dijkstra(size, 0, |to, from| self.leg(from, to), homeward, self.has_shortcuts),
        }
    }

    /// The earliest time at which a robot that serves `task` can be back at the depot.
    pub fn earliest_return(&self, task: usize) -> i64 {
        let (scaled_place, earliest_times) = (self.places[task], self.earliest_times());
        earliest_times.arrival[task].max(scaled_place.ready)
            + scaled_place.service
            + earliest_times.return_time[task]
    }

    /// Converts a distance back to the user's units, as `time` and `load` do for theirs.
    pub fn distance(&self, units: i64) -> f64 {
        round_to_millionths(units as f64 / self.scale)
    }

    pub fn time(&self, units: i64) -> f64 {
        round_to_millionths(units as f64 / self.scale / self.instance.speed)
    }

    pub fn load(&self, units: i64) -> f64 {
        units as f64 / self.load_scale
    }
}

fn round_to_millionths(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
