//! Writes a plan in the format that a user asks for: JSON, CSV with times and coordinates, or Nav2 waypoints.

use std::fmt::Write;

use super::waypoints::{self, ExportWarning};
use crate::input::parse_by_name;
use crate::patrol::evaluation::timetable;
use crate::patrol::plan::Patrol;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Format {
    Csv,
    Yaml,
    Json,
}
parse_by_name!(Format, "format");

impl Format {
    pub const EXTENSIONS: &str = "csv, yaml or json";

    /// The format with this name or file extension.
    pub fn named(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("yml") { Some(Self::Yaml) } else { name.parse().ok() }
    }
}

/// Returns the text of each file, and warnings of what the format cannot hold. YAML takes a file for each
/// robot, and the other formats one in all.
pub fn write(patrol: &Patrol, format: Format) -> (Vec<String>, Vec<ExportWarning>) {
    match format {
        Format::Json => (vec![patrol.to_json()], Vec::new()),
        Format::Csv => (vec![timed_csv(patrol)], Vec::new()),
        Format::Yaml => waypoints::write(patrol),
    }
}

/// A row for each visit of each robot.
fn timed_csv(patrol: &Patrol) -> String {
    let mut text = "robot,time,seconds,vertex,x,y,phase\n".to_owned();
    let timed_routes = timetable::timed_routes(&patrol.map, &patrol.routes, patrol.settings.speed);
    for ((route, timed_route), robot) in patrol.routes.iter().zip(timed_routes).zip(1..) {
        for (&(time, vertex), seconds) in route.visits.iter().zip(timed_route.seconds) {
            let [x, y] = patrol.map.vertices[vertex].position;
            let phase = if time < route.cycle_start { "lead-in" } else { "cycle" };
            let _ = writeln!(text, "{robot},{time},{seconds:.3},{vertex},{x:.4},{y:.4},{phase}");
        }
    }
    text
}
