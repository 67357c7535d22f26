//! The choices that decide how the image of a ROS map becomes a graph.

use crate::patrol::model::map::Point;

/// Lengths are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coarsening {
    /// The side of the square cells that get a vertex each. `None` chooses one that gives a few hundred.
    pub cell: Option<f64>,
    /// How far routes keep from walls: the radius of a robot.
    pub clearance: f64,
    /// Whether the grey that map savers write for unexplored space is floor.
    pub grey_is_free: bool,
    /// A point in the area that is to be patrolled. `None` chooses the largest area, preferring indoors.
    pub start: Option<Point>,
}

impl Default for Coarsening {
    /// The clearance is Nav2's default robot radius.
    fn default() -> Self {
        Self { cell: None, clearance: 0.22, grey_is_free: false, start: None }
    }
}
