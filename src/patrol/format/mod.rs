//! Maps from files, from a shape such as `ring:15`, and built in.

mod coarsen;
mod graph;
pub mod json;
mod occupancy;
mod ros;
mod shapes;

use std::path::Path;

pub use self::shapes::shape;
use super::{Floor, Map, Point, Wishes};
use crate::input::{InputError, Source};

pub const DEFAULT_MAP: &str = "lab";
pub const BUILT_IN: [(&str, &str); 7] = [
    ("lab", include_str!("../../../config/maps/lab.json")),
    ("perimeter", include_str!("../../../config/maps/perimeter.json")),
    ("corridor", include_str!("../../../config/maps/corridor.json")),
    ("hall", include_str!("../../../config/maps/hall.json")),
    ("obstacles", include_str!("../../../config/maps/obstacles.json")),
    ("museum", include_str!("../../../config/maps/museum.json")),
    ("harbour", include_str!("../../../config/maps/harbour.json")),
];

/// A map as it was read.
#[derive(Clone)]
pub struct Site {
    pub map: Map,
    pub suggested: Wishes,
    pub warnings: Vec<String>,
}

impl From<Map> for Site {
    fn from(map: Map) -> Self {
        Self { map, suggested: Wishes::default(), warnings: Vec::new() }
    }
}

/// How an image becomes a graph. Lengths are in metres.
#[derive(Clone, Copy)]
pub struct Coarsening {
    /// `None` chooses a size that gives a few hundred vertices.
    pub cell: Option<f64>,
    pub clearance: f64,
    /// A point in the area that is to be patrolled.
    pub start: Option<Point>,
}

/// Tells the format from the extension, or else from the content.
pub fn read(source: &Source, coarsening: Coarsening) -> Result<Site, InputError> {
    let extension = Path::new(&source.name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let text = source.text.trim_start();
    let is_blank_or_comment = |line: &&str| line.trim().is_empty() || line.starts_with(';');
    if text.starts_with('{') || extension == "json" {
        json::read(source)
    } else if matches!(&*extension, "yaml" | "yml") || text.lines().any(|line| line.starts_with("image:")) {
        ros::read(source, coarsening)
    } else if extension == "graph" || graph::looks_like(text) {
        graph::read(source).map(Site::from)
    } else {
        let skipped = source.text.lines().take_while(is_blank_or_comment).count();
        let rows: Vec<&str> = source.text.trim_end_matches('\n').lines().skip(skipped).take(20_000).collect();
        let (floor, start) = Floor::parse(&rows)
            .map_err(|(row, cause)| InputError::new(&source.name, row.map(|row| skipped + row + 1), cause))?;
        floor.into_map(source.stem(), start.unwrap_or(0)).map(Site::from).map_err(|cause| source.error(cause))
    }
}
