//! The `[allocation]` settings.

use serde::{Deserialize, Serialize};

use crate::allocation;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AllocationSettings {
    pub method: allocation::Method,
    pub objective: allocation::Objective,
}
