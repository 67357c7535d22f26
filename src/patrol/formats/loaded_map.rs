//! What a reader returns: a map, and warnings of whatever was doubtful in its file.

use crate::patrol::model::map::{Map, Point};

#[derive(Clone, Debug)]
pub struct LoadedMap {
    pub map: Map,
    pub warnings: Vec<Warning>,
}

impl From<Map> for LoadedMap {
    fn from(map: Map) -> Self {
        Self { map, warnings: Vec::new() }
    }
}

/// Something in a map's file that may not mean what its author intended.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Warning {
    /// Holds the decoder's own warning.
    #[error("{0}")]
    GuessedEncoding(String),
    #[error("line {line} is blank, and counts as a row of the plan; remove it if it is not one")]
    BlankRow { line: usize },
    #[error("an edge with no stated cost costs 1, whatever its length")]
    UnstatedCosts,
    #[error("{key} differs between lines {first_line} and {other_line}; the first is used")]
    RepeatedKey { key: &'static str, first_line: usize, other_line: usize },
    #[error("the origin's yaw is not a number, so it is taken as 0")]
    YawNotANumber,
    #[error(
        "the origin has a yaw of {yaw}, and the routes are turned by it. Nav2's costmap ignores the yaw, so for Nav2 set it to 0"
    )]
    RotatedOrigin { yaw: f64 },
    #[error("there is no image {named}, so {used} beside the YAML file is used")]
    ImageMoved { named: String, used: String },
    #[error("grey usually means unexplored, but this map has no other floor, so it is taken as free")]
    GreyTakenAsFree,
    #[error(
        "{square_metres:.0} m2 of grey is taken as unexplored and left out, though free_thresh {free_threshold} would read it as free"
    )]
    GreyLeftOut { square_metres: f64, free_threshold: f64 },
    /// The areas are in order of importance.
    #[error("unreachable free space is left out of the map, and so unguarded: {}", list_areas(.0))]
    AreasLeftOut(Vec<OmittedArea>),
}

/// Free space in an image that is not connected to the area that is patrolled.
#[derive(Clone, Debug, PartialEq)]
pub struct OmittedArea {
    pub square_metres: f64,
    /// A point inside it.
    pub point: Point,
}

fn list_areas(areas: &[OmittedArea]) -> String {
    const MAX_LISTED: usize = 5;
    let describe = |OmittedArea { square_metres, point: [x, y] }: &OmittedArea| {
        format!("{square_metres:.1} m2 at {x:.2},{y:.2}")
    };
    let mut parts: Vec<String> = areas.iter().take(MAX_LISTED).map(describe).collect();
    parts.extend((areas.len() > MAX_LISTED).then(|| "and more".to_owned()));
    parts.join("; ")
}
