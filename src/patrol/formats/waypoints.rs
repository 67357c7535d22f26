//! The waypoint YAML that Nav2's RViz panel loads, with one file for each robot.
//!
//! Nav2 loops through a file from its first waypoint, and knows nothing of times. So a file holds only the
//! robot's cycle, and the team's spacing is kept by where each file begins: at the vertex that its robot is
//! nearest to at one common moment.

use std::fmt::Write;

use crate::patrol::evaluation::timetable::{self, Lap, TimedRoute};
use crate::patrol::model::paths::ShortestPathTree;
use crate::patrol::model::scenario::{Intruder, Objective};
use crate::patrol::plan::Patrol;

/// Limits the search for the common moment, which looks at every visit for each moment that it tries.
const MAX_VISITS_SEARCHED: usize = 2_000_000;
/// In that search, a second of difference between the robots' lead-ins counts as this many seconds of
/// idleness.
const UNEVENNESS_WEIGHT: f64 = 0.05;
/// Times may differ from the plan's by this factor without a warning.
const WARNING_RATIO: f64 = 1.02;

/// A way in which robots that loop the waypoints will depart from the plan.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum ExportWarning {
    #[error("the times follow the map's costs, which differ from the distances between the waypoints")]
    CostsAreNotDistances,
    #[error("waypoints cannot hold the plan's waits; the CSV export has them")]
    WaitsLost,
    #[error("waypoints hold only the cycles, not the opening that catches the walker; the CSV export has it")]
    PursuitLost,
    #[error(
        "waypoints hold no times, so looping them gives a worst idleness of up to {looped:.1} s, against the plan's {planned:.1} s"
    )]
    WorseIdleness { looped: f64, planned: f64 },
}

/// Returns each robot's file, and warnings of what the files cannot hold.
pub fn write(patrol: &Patrol) -> (Vec<String>, Vec<ExportWarning>) {
    let timed_routes = timetable::timed_routes(&patrol.map, &patrol.routes, patrol.settings.speed);
    let lead_ins = lead_in_seconds(patrol);
    let laps = best_spaced(&timed_routes, &lead_ins);
    let idleness = timetable::worst_idleness(&laps);
    let lead_in = |lap: &Lap| lead_ins[lap.visits[0].1];
    let longest = laps.iter().map(lead_in).fold(0.0, f64::max);
    let scope = match patrol.metrics.unguarded.len() {
        0 => String::new(),
        count => format!(" where robots go; {count} of the vertices are never visited"),
    };
    let file = |(lap, robot): (&Lap, usize)| {
        let mut text = format!(
            "# Robot {robot} of {}. Loop these waypoints. At {} m/s the worst idleness is at most {idleness:.1} s{scope}.\n",
            laps.len(),
            patrol.settings.speed
        );
        if laps.len() > 1 {
            let _ = writeln!(
                text,
                "# Bring every robot to its waypoint0, and then start them together.\n# Or, from the plan's start, set this one off {:.1} s after the first.",
                longest - lead_in(lap)
            );
        }
        text + &poses(patrol, lap)
    };
    (laps.iter().zip(1..).map(file).collect(), warnings(patrol, &timed_routes, &laps, idleness))
}

fn warnings(patrol: &Patrol, timed_routes: &[TimedRoute], laps: &[Lap], idleness: f64) -> Vec<ExportWarning> {
    let (settings, planned) = (&patrol.settings, patrol.seconds.guarded_idleness_seconds);
    let has_pursuit = patrol.all_in_cycle_at() > 0 && settings.intruder == Intruder::Walker;
    let is_off_scale = |lap: &Lap| {
        let metres: f64 = lap.visits.windows(2).map(|leg| patrol.map.metres(leg[0].1, leg[1].1)).sum();
        !lap.is_stationary()
            && !(1.0 / WARNING_RATIO..WARNING_RATIO).contains(&(metres / settings.speed / lap.period()))
    };
    let warnings = [
        laps.iter().any(is_off_scale).then_some(ExportWarning::CostsAreNotDistances),
        timed_routes.iter().any(|route| route.lap.has_waits()).then_some(ExportWarning::WaitsLost),
        (has_pursuit && settings.objective == Objective::Capture).then_some(ExportWarning::PursuitLost),
        (idleness > planned * WARNING_RATIO)
            .then_some(ExportWarning::WorseIdleness { looped: idleness, planned }),
    ];
    warnings.into_iter().flatten().collect()
}

/// How long a robot takes from the start to each vertex.
fn lead_in_seconds(patrol: &Patrol) -> Vec<f64> {
    let (map, leg_metres) = (&patrol.map, patrol.map.leg_metres());
    let tree = ShortestPathTree::new(map.start, &map.edges);
    let mut nearest_first: Vec<usize> = (0..map.vertex_count()).collect();
    nearest_first.sort_unstable_by_key(|&vertex| tree.distance[vertex]);
    let mut seconds = vec![0.0; map.vertex_count()];
    for vertex in nearest_first {
        let parent = tree.parent[vertex];
        seconds[vertex] = seconds[parent] + leg_metres(parent, vertex) / patrol.settings.speed;
    }
    seconds
}

/// Each robot's lap without its waits, rotated to begin at its first waypoint at time 0.
///
/// At most moments some robot is between two vertices, and beginning its file at the nearer one shifts it out
/// of its spacing. So each group of robots with equal laps gets the moment that gives the least idleness.
/// Lead-ins of similar length are preferred too, since they keep the spacing best if the robots simply leave
/// the start together.
fn best_spaced(timed_routes: &[TimedRoute], lead_ins: &[f64]) -> Vec<Lap> {
    let laps: Vec<Lap> = timed_routes.iter().map(|timed_route| timed_route.lap.without_waits()).collect();
    let mut spaced = laps.clone();
    for (robot, lap) in laps.iter().enumerate() {
        let peers: Vec<usize> = (0..laps.len()).filter(|&peer| laps[peer].is_as_long_as(lap)).collect();
        if peers[0] != robot {
            continue;
        }
        let at_moment = |&(moment, _): &(f64, usize)| {
            let group: Vec<Lap> = peers.iter().map(|&peer| starting_near(&laps[peer], moment)).collect();
            let lead_in_times = || group.iter().map(|lap| lead_ins[lap.visits[0].1]);
            let unevenness =
                lead_in_times().fold(0.0, f64::max) - lead_in_times().fold(f64::INFINITY, f64::min);
            (timetable::worst_idleness(&group) + unevenness * UNEVENNESS_WEIGHT, group)
        };
        let visits: usize = laps.iter().map(|lap| lap.visits.len()).sum();
        let tries = if peers.len() == 1 { 1 } else { (MAX_VISITS_SEARCHED / visits).max(1) };
        let moments = lap.visits.iter().step_by(lap.visits.len().div_ceil(tries));
        let best = moments.map(at_moment).reduce(|best, new| if new.0 < best.0 - 1e-6 { new } else { best });
        for (&peer, lap) in peers.iter().zip(best.into_iter().flat_map(|best| best.1)) {
            spaced[peer] = lap;
        }
    }
    spaced
}

/// The same lap, rotated so that the visit nearest in time to `moment` comes first, at time 0.
fn starting_near(lap: &Lap, moment: f64) -> Lap {
    let (stops, period) = (lap.visits.len() - 1, lap.period());
    let moment = lap.visits[0].0 + (moment - lap.visits[0].0).rem_euclid(period);
    let time_apart = |index: &usize| (lap.visits[*index].0 - moment).abs();
    let first = (0..=stops).min_by(|a, b| time_apart(a).total_cmp(&time_apart(b))).unwrap_or(0) % stops;
    let next_lap = lap.visits[1..=first].iter().map(|&(second, vertex)| (second + period, vertex));
    let visits = lap.visits[first..].iter().copied().chain(next_lap);
    Lap { visits: visits.map(|(second, vertex)| (second - lap.visits[first].0, vertex)).collect() }
}

/// The YAML of a lap's waypoints. Each faces the next. The first is not repeated at the end, since Nav2
/// returns to it.
fn poses(patrol: &Patrol, lap: &Lap) -> String {
    let mut text = "waypoints:\n".to_owned();
    for (index, leg) in lap.visits.windows(2).enumerate() {
        let [[x, y], [next_x, next_y]] =
            [leg[0].1, leg[1].1].map(|vertex| patrol.map.vertices[vertex].position);
        let (z, w) = ((next_y - y).atan2(next_x - x) / 2.0).sin_cos();
        let _ = writeln!(
            text,
            "  waypoint{index}:\n    pose: [{x:.4}, {y:.4}, 0.0]\n    orientation: [{w:.8}, 0.0, 0.0, {z:.8}]"
        );
    }
    text
}
