//! Why a patrol cannot be planned.

/// Why a [`Request`](crate::patrol::Request) cannot be run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The team has no robot, or too many.
    #[error("a team has from 1 to {limit} robots")]
    #[non_exhaustive]
    RobotsOutOfRange {
        /// The largest team.
        limit: usize,
    },
    /// The attack time is too long for any map.
    #[error("the attack time may be up to {limit}")]
    #[non_exhaustive]
    AttackTimeTooLong {
        /// The longest attack time.
        limit: u64,
    },
    /// The speed is out of range, or not a number.
    #[error("the speed must be from {min} to {max} metres a second")]
    #[non_exhaustive]
    SpeedOutOfRange {
        /// The lowest speed.
        min: f64,
        /// The highest speed.
        max: f64,
    },
    /// No vertex has a risk weight above 0.
    #[error("every vertex has a risk weight of 0, so no intruder would come")]
    NoRisk,
    /// The map is too large for the walking intruder, for which each edge is cut into steps of cost 1.
    #[error(
        "cut into unit steps this map has {cells} cells, and the walker's limit is {limit}; use smaller costs or the stationary intruder"
    )]
    #[non_exhaustive]
    MapTooLargeForWalker {
        /// The vertices, plus the points at which edges are cut.
        cells: u64,
        /// The most cells that can be evaluated.
        limit: u64,
    },
    /// Following the walking intruder over this map for the whole attack time would take too long.
    #[error("against the walker, this map takes an attack time of up to {limit}")]
    #[non_exhaustive]
    AttackTimeTooLongForWalker {
        /// The longest attack time on this map.
        limit: u64,
    },
    /// The search ended without any plan whose measures could be computed.
    #[error("no plan could be evaluated")]
    NoPlan,
}
