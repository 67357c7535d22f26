//! The acceptance rule of simulated annealing, for the improvers that follow a tree search.

use rand::RngExt;

use crate::random::Rng;

/// A temperature that falls geometrically.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub hot: f64,
    pub cold: f64,
}

impl Cooling {
    pub fn temperature(self, spent: f64) -> f64 {
        self.hot * (self.cold / self.hot).powf(spent)
    }

    /// How much worse than the present solution the next may be, with `spent` of the run gone.
    pub fn slack(self, spent: f64, rng: &mut Rng) -> f64 {
        -self.temperature(spent) * (1.0 - rng.random::<f64>()).ln()
    }
}
