//! Reads a map in any format, or a built-in one.

use std::path::Path;

use super::error::ReadError;
use super::loaded_map::{LoadedMap, Warning};
use super::ros::options::Coarsening;
use super::{floor_plan, json, patrolling_sim, ros, saved_plan};
use crate::input::json::has_field;
use crate::input::{InputError, Source, ValueError, look_up};
use crate::patrol::model::map::Map;
use crate::patrol::plan::Patrol;

/// The name and the JSON of each built-in map.
pub const BUILT_IN: [(&str, &str); 7] = [
    ("lab", include_str!("../../../config/maps/lab.json")),
    ("perimeter", include_str!("../../../config/maps/perimeter.json")),
    ("corridor", include_str!("../../../config/maps/corridor.json")),
    ("hall", include_str!("../../../config/maps/hall.json")),
    ("obstacles", include_str!("../../../config/maps/obstacles.json")),
    ("museum", include_str!("../../../config/maps/museum.json")),
    ("harbour", include_str!("../../../config/maps/harbour.json")),
];

impl Map {
    /// Reads a floor plan, a JSON map, a `.graph` file of patrolling_sim, or the YAML file of a ROS map. A
    /// saved plan gives its map, which then suggests the plan's team and intruder.
    ///
    /// A ROS map becomes a graph of about 300 vertices that keeps 0.22 m clear of walls.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_source(&Source::read(path.as_ref())?)
    }

    /// Reads a map from text, in the same formats as [`read`](Self::read). In a floor plan, `#` is wall, `.`
    /// is floor, `@` is the start, and `1` to `9` is floor with that risk weight.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        Self::from_source(&Source::from_bytes("map", text.as_bytes())?)
    }

    /// One of the maps `lab`, `perimeter`, `corridor`, `hall`, `obstacles`, `museum` and `harbour`. Each
    /// suggests a team and an attack time.
    pub fn built_in(name: &str) -> Result<Self, ValueError> {
        let (name, text) = BUILT_IN[look_up("map", name, BUILT_IN.map(|(name, _)| name))?];
        Ok(Self::from_source(&Source::embedded(name, text)).expect("the tests read every built-in map"))
    }

    fn from_source(source: &Source) -> Result<Self, InputError> {
        let LoadedMap { map, warnings } = read(source, Coarsening::default())?.into_loaded_map();
        Ok(Self { warnings: warnings.iter().map(|warning| source.error(warning)).collect(), ..map })
    }
}

/// What a file holds. A saved plan is accepted wherever a map is.
pub enum MapOrPlan {
    Map(Box<LoadedMap>),
    Plan(Box<Patrol>),
}

impl MapOrPlan {
    /// A plan gives its map, which then suggests the plan's team, intruder and objective.
    pub fn into_loaded_map(self) -> LoadedMap {
        match self {
            Self::Map(loaded) => *loaded,
            Self::Plan(plan) => Map { suggested: plan.settings.scenario(), ..plan.map }.into(),
        }
    }
}

/// Tells the format from the extension, or else from the content. `coarsening` applies only to a ROS map.
pub fn read(source: &Source, coarsening: Coarsening) -> Result<MapOrPlan, ReadError> {
    if has_field(&source.text, "map") {
        return Ok(MapOrPlan::Plan(Box::new(saved_plan::read(source)?)));
    }
    let extension = Path::new(&source.name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let text = source.text.trim_start();
    let mut loaded = if text.starts_with('{') || extension == "json" {
        json::read(source)?
    } else if matches!(&*extension, "yaml" | "yml") || text.lines().any(|line| line.starts_with("image:")) {
        ros::read(source, coarsening)?
    } else if extension == "graph" || patrolling_sim::looks_like(text) {
        patrolling_sim::read(source)?.into()
    } else {
        floor_plan::read(source)?
    };
    loaded.warnings.extend(source.encoding_warning.clone().map(Warning::GuessedEncoding));
    Ok(MapOrPlan::Map(Box::new(loaded)))
}
