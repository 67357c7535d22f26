//! A smooth stand-in for the makespan, which the annealer minimises in place of the true maximum.

use super::route::Route;

/// Distance is weighted so that a route as long as the makespan costs this many times the softness. That
/// keeps it cheap to put an idle robot to work.
const ROUTE_COST: f64 = 0.3;
/// Keeps the exponential finite. A move that finishes so late is never accepted anyway.
const LARGEST_EXPONENT: f64 = 200.0;

/// Charges each route `softness · exp((finish − level) / softness)`. The sum falls when any of the longer
/// routes shrinks, where the true maximum would reward only the longest. A short route is nearly free to
/// grow, so work moves to idle robots however far away the depot is.
#[derive(Clone, Copy)]
pub struct MakespanPenalty {
    /// The finishing time at which a route's charge grows by one unit for each unit of delay.
    level: f64,
    /// The delay over which a route's charge grows by a factor of e. The smaller it is, the closer the sum
    /// of the charges comes to counting only the latest route.
    softness: f64,
    /// What one unit of distance costs beside the charges.
    pub distance_weight: f64,
}

impl MakespanPenalty {
    /// A penalty for routes that began at `start` and now finish at `finishes`. The level is set so that a
    /// unit of delay costs them 1 on average, as a unit of distance otherwise does, so the same
    /// temperatures suit both.
    pub fn new(finishes: &[i64], start: i64, softness: f64) -> Self {
        let latest = finishes.iter().copied().max().unwrap_or(start) as f64;
        let sum: f64 = finishes.iter().map(|&finish| ((finish as f64 - latest) / softness).exp()).sum();
        let level = latest + softness * (sum.max(1.0) / finishes.len().max(1) as f64).ln();
        Self {
            level,
            softness,
            distance_weight: ROUTE_COST * softness / (latest - start as f64).max(softness),
        }
    }

    /// The charge for a route that is back at the depot at `finish`.
    pub fn charge(self, finish: i64) -> f64 {
        self.softness * ((finish as f64 - self.level) / self.softness).min(LARGEST_EXPONENT).exp()
    }

    /// A bound for pruning insertions: with a longer detour than this, inserting a task with the service
    /// time `service` into `route` costs at least `cost`. `charged` is the route's present charge.
    pub fn longest_detour(self, route: &Route, charged: f64, service: i64, cost: f64) -> i64 {
        let latest_finish = self.level + self.softness * ((cost.max(0.0) + charged) / self.softness).ln();
        // Time that the robot spends waiting may absorb a detour.
        let by_delay = latest_finish - (route.finish() + service - route.waiting()) as f64;
        (by_delay.min(cost / self.distance_weight).max(0.0) + 1.0) as i64
    }
}
