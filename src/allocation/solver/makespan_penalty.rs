//! A smooth stand-in for the makespan, which the annealer minimises in place of the true maximum.

use super::route::Route;

/// The distance of a whole route costs this many times the softness, so opening one is always cheap.
const ROUTE_COST: f64 = 0.3;
/// Keeps the exponential finite. No move that is so late is accepted anyway.
const LARGEST_EXPONENT: f64 = 200.0;

/// Charges each route `softness · exp((finish − level) / softness)`. The sum falls when any of the longer
/// routes shrinks, where the true maximum would reward only the longest. A short route is nearly free to
/// grow, so work moves to idle robots however far away the depot is.
#[derive(Clone, Copy)]
pub struct MakespanPenalty {
    /// A route that finishes here pays one unit for each unit of delay.
    level: f64,
    softness: f64,
    pub distance_weight: f64,
}

impl MakespanPenalty {
    /// The level is where the routes' charges for a delay average 1, so temperatures keep their meaning.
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

    pub fn charge(self, finish: i64) -> f64 {
        self.softness * ((finish as f64 - self.level) / self.softness).min(LARGEST_EXPONENT).exp()
    }

    /// No insertion into `route`, whose charge is `charged`, costs less than `cost` with a longer detour.
    pub fn longest_detour(self, route: &Route, charged: f64, service: i64, cost: f64) -> i64 {
        let latest_finish = self.level + self.softness * ((cost.max(0.0) + charged) / self.softness).ln();
        // Time that the robot spends waiting may absorb a detour.
        let by_delay = latest_finish - (route.finish() + service - route.waiting()) as f64;
        (by_delay.min(cost / self.distance_weight).max(0.0) + 1.0) as i64
    }
}
