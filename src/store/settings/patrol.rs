//! The `[patrol]` settings.

use serde::{Deserialize, Serialize};

use super::{Refusal, within};
use crate::patrol::{self, format::Coarsening};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PatrolSettings {
    pub method: patrol::Method,
    pub speed: f64,
    pub clearance: f64,
    pub grey_is_free: bool,
}

impl PatrolSettings {
    pub(super) fn check(&self) -> Result<(), Refusal> {
        within(self.speed, 0.001..=1000.0)?;
        within(self.clearance, 0.0..=100.0)
    }

    pub fn coarsening(&self) -> Coarsening {
        Coarsening { cell: None, clearance: self.clearance, grey_is_free: self.grey_is_free, start: None }
    }
}
