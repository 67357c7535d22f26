//! What a patrol is for: how many robots there are, who intrudes, and what a good plan is.

use crate::input::parse_by_name;

/// How an intruder behaves. Either kind chooses its first vertex in proportion to the risk weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Intruder {
    /// Arrives at a random time, once the robots are in their cycles, and stays on its vertex for the attack
    /// time.
    Stationary,
    /// Arrives at time 0 and takes a random walk for the attack time.
    Walker,
}
parse_by_name!(Intruder, "intruder");

/// What makes one plan better than another. The measure that is not chosen breaks ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The highest probability of catching the intruder.
    Capture,
    /// The lowest worst idleness: the longest time for which any vertex goes without a visit.
    Idleness,
}
parse_by_name!(Objective, "objective");

/// The team, intruder and objective that a map file suggests or a caller asks for. `None` leaves that
/// choice to the defaults.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scenario {
    pub robots: Option<usize>,
    pub intruder: Option<Intruder>,
    pub attack_time: Option<u64>,
    pub objective: Option<Objective>,
}

impl Scenario {
    pub fn describes_intruder(self) -> bool {
        self.intruder.is_some() || self.attack_time.is_some()
    }

    /// Fills the gaps from `fallback`. A caller who describes an intruder wants it caught, so in that case
    /// the fallback's objective is not taken.
    pub fn or(self, fallback: Self) -> Self {
        Self {
            robots: self.robots.or(fallback.robots),
            intruder: self.intruder.or(fallback.intruder),
            attack_time: self.attack_time.or(fallback.attack_time),
            objective: self.objective.or(fallback.objective.filter(|_| !self.describes_intruder())),
        }
    }
}
