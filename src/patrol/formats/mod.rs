//! Maps from files, from a shape such as `ring:15`, and built in.

mod area;
mod coarsen;
mod graph;
pub mod json;
mod occupancy;
mod picture;
mod ros;
mod shapes;
mod yaml;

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

const UNSTATED_COSTS: &str = "an edge with no stated cost costs 1, whatever its length; to plan by the lengths, add --costs-from-coordinates";

impl Site {
    /// A suggested attack time keeps its length in seconds.
    pub fn take_costs_from_coordinates(&mut self) -> Result<(), String> {
        if !shapes::has_coordinates(&self.map) {
            return Err("--costs-from-coordinates needs a map that gives x and y for its vertices".to_owned());
        }
        let old_unit = self.map.metres_per_cost;
        self.map.take_costs_from_coordinates();
        let rescaled = |time: u64| (time as f64 * old_unit / self.map.metres_per_cost).round() as u64;
        self.suggested.attack_time = self.suggested.attack_time.map(rescaled);
        self.warnings.retain(|warning| warning != UNSTATED_COSTS);
        Ok(())
    }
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
    /// Whether the grey that map savers write for unexplored space is floor.
    pub grey_is_free: bool,
    /// A point in the area that is to be patrolled.
    pub start: Option<Point>,
}

/// Tells the format from the extension, or else from the content.
pub fn read(source: &Source, coarsening: Coarsening) -> Result<Site, InputError> {
    let extension = Path::new(&source.name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let text = source.text.trim_start();
    if text.starts_with('{') || extension == "json" {
        json::read(source)
    } else if matches!(&*extension, "yaml" | "yml") || text.lines().any(|line| line.starts_with("image:")) {
        ros::read(source, coarsening)
    } else if extension == "graph" || graph::looks_like(text) {
        graph::read(source).map(Site::from)
    } else {
        floor_plan(source)
    }
}

fn floor_plan(source: &Source) -> Result<Site, InputError> {
    let is_blank_or_comment = |line: &&str| line.trim().is_empty() || line.starts_with(';');
    let skipped = source.text.lines().take_while(is_blank_or_comment).count();
    let mut rows: Vec<&str> = source.text.lines().skip(skipped).take(20_000).collect();
    rows.truncate(rows.len() - rows.iter().copied().rev().take_while(is_blank_or_comment).count());
    let (floor, start) = Floor::parse(&rows)
        .map_err(|(row, cause)| InputError::new(&source.name, row.map(|row| skipped + row + 1), cause))?;
    let map = floor.into_map(source.stem(), start.unwrap_or(0)).map_err(|cause| source.error(cause))?;
    let warning = rows.iter().position(|row| row.trim().is_empty()).map(|row| {
        format!(
            "line {} is blank, and counts as a row of the plan; remove it if it is not one",
            skipped + row + 1
        )
    });
    Ok(Site { warnings: Vec::from_iter(warning), ..map.into() })
}
