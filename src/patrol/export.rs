//! Routes in metres: timed CSV, and the waypoint YAML that Nav2's RViz panel loads.

use std::fmt::Write;

use super::{Patrol, Route};
use crate::input::{json, words};

words!(Format, "format": Csv = "csv", Yaml = "yaml", Json = "json");

impl Format {
    pub const EXTENSIONS: &str = "csv, yaml or json";

    pub fn named(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("yml") { Some(Self::Yaml) } else { name.parse().ok() }
    }
}

/// The text of each file. Only YAML has more than one: it holds a single robot's route.
pub fn write(patrol: &Patrol, format: Format) -> Vec<String> {
    match format {
        Format::Json => vec![json::to_text(patrol)],
        Format::Csv => vec![timed_csv(patrol)],
        Format::Yaml => {
            patrol.robots.iter().zip(1..).map(|(route, robot)| waypoints(patrol, route, robot)).collect()
        }
    }
}

fn timed_csv(patrol: &Patrol) -> String {
    let mut text = "robot,time,seconds,vertex,x,y,phase\n".to_owned();
    for (route, robot) in patrol.robots.iter().zip(1..) {
        for &(time, vertex) in &route.visits {
            let seconds = time as f64 * patrol.map.metres_per_cost / patrol.settings.speed;
            let [x, y] = patrol.map.vertices[vertex].at;
            let phase = if time < route.cycle_start { "lead-in" } else { "cycle" };
            let _ = writeln!(text, "{robot},{time},{seconds:.3},{vertex},{x:.4},{y:.4},{phase}");
        }
    }
    text
}

/// The format has no times, so waits are left out. Each pose faces the next.
fn waypoints(patrol: &Patrol, route: &Route, robot: usize) -> String {
    let mut stops = route.visits.clone();
    stops.dedup_by_key(|visit| visit.1);
    let cycle = stops.partition_point(|visit| visit.0 <= route.cycle_start) - 1;
    let mut text = format!(
        "# Robot {robot}. The last waypoint is waypoint{cycle} again: repeat from there.\nwaypoints:\n"
    );
    for (index, &(_, vertex)) in stops.iter().enumerate() {
        let next = stops.get(index + 1).or(stops.get(cycle + 1)).map_or(vertex, |visit| visit.1);
        let [[x, y], [next_x, next_y]] = [vertex, next].map(|vertex| patrol.map.vertices[vertex].at);
        let (z, w) = ((next_y - y).atan2(next_x - x) / 2.0).sin_cos();
        let _ = writeln!(
            text,
            "  waypoint{index}:\n    pose: [{x:.4}, {y:.4}, 0.0]\n    orientation: [{w:.8}, 0.0, 0.0, {z:.8}]"
        );
    }
    text
}
