//! The `[patrol]` settings.

use serde::{Deserialize, Serialize};

use super::{Refusal, within};
use crate::patrol::formats::ros::options::Coarsening;
use crate::patrol::request::SPEED_RANGE;
use crate::patrol::{Map, Method, Request};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PatrolSettings {
    pub method: Method,
    pub speed: f64,
    pub clearance: f64,
    pub grey_is_free: bool,
}

impl PatrolSettings {
    pub(super) fn check(&self) -> Result<(), Refusal> {
        within(self.speed, SPEED_RANGE)?;
        within(self.clearance, 0.0..=100.0)
    }

    /// How a ROS map is read when no flag says otherwise.
    pub fn coarsening(&self) -> Coarsening {
        Coarsening { clearance: self.clearance, grey_is_free: self.grey_is_free, ..Coarsening::default() }
    }

    /// A request to patrol `map` with these settings.
    pub fn request(&self, map: Map) -> Request {
        Request::new(map).method(self.method).speed(self.speed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Settings;

    #[test]
    fn the_library_has_the_same_defaults_as_the_program() {
        let (defaults, map) = (Settings::with(None).unwrap().patrol, Map::ring(5).unwrap());
        assert_eq!(defaults.request(map.clone()).settings(), Request::new(map).settings());
        assert_eq!(defaults.coarsening(), Coarsening::default());
    }
}
