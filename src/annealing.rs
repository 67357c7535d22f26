//! The acceptance rule of simulated annealing, for the improvers that follow a tree search.

use rand::RngExt;

use crate::random::Rng;

/// A cooling schedule: the temperature falls geometrically from `hot` at the start to `cold` at the end.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub hot: f64,
    pub cold: f64,
}

impl Cooling {
    pub fn temperature(self, spent: f64) -> f64 {
        self.hot * (self.cold / self.hot).powf(spent)
    }

    /// The Metropolis rule as a random threshold: how much worse than the current solution the next one may be
    /// and still be accepted, when the share `spent` of the run is gone.
    pub fn slack(self, spent: f64, rng: &mut Rng) -> f64 {
        -self.temperature(spent) * (1.0 - rng.random::<f64>()).ln()
    }
}
