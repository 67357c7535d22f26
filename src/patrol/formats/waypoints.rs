//! The waypoint YAML that Nav2's RViz panel loads, one file for each robot.
//!
//! Nav2 loops a file from its first waypoint and knows no times. So a file holds the cycle alone, and
//! the team's spacing lies in where each file begins: where its robot is at one common moment.

use std::fmt::Write;

use super::paths::Spread;
use super::timetable::{self, Lap, Timing};
use super::{Intruder, Objective, Patrol};

/// The visits that may be looked at in the search for the common moment.
const SEARCH_VISITS: usize = 2_000_000;
/// A second of difference between lead-ins counts as this much idleness in that search.
const UNEVENNESS_WEIGHT: f64 = 0.05;
/// Looping may differ from the plan by this factor without a warning.
const SLACK: f64 = 1.02;

/// Each robot's file, and warnings of what the files cannot hold.
pub fn write(patrol: &Patrol) -> (Vec<String>, Vec<String>) {
    let timings = timetable::timings(&patrol.map, &patrol.robots, patrol.settings.speed);
    let lead_ins = lead_in_seconds(patrol);
    let laps = best_spaced(&timings, &lead_ins);
    let idleness = timetable::worst_idleness(&laps);
    let lead_in = |lap: &Lap| lead_ins[lap.visits[0].1];
    let longest = laps.iter().map(lead_in).fold(0.0, f64::max);
    let scope = match patrol.figures.unguarded.len() {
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
    (laps.iter().zip(1..).map(file).collect(), warnings(patrol, &timings, &laps, idleness))
}

fn warnings(patrol: &Patrol, timings: &[Timing], laps: &[Lap], idleness: f64) -> Vec<String> {
    let (mission, planned) = (&patrol.settings, patrol.seconds.guarded_idleness_seconds);
    let has_opening = patrol.settled() > 0 && mission.intruder == Intruder::Walker;
    let is_off_scale = |lap: &Lap| {
        let metres: f64 = lap.visits.windows(2).map(|leg| patrol.map.metres(leg[0].1, leg[1].1)).sum();
        !lap.is_post() && !(1.0 / SLACK..SLACK).contains(&(metres / mission.speed / lap.period()))
    };
    let warnings = [
        laps.iter().any(is_off_scale).then(|| {
            "the times follow the map's costs, which differ from the distances between the waypoints; if the legs are straight, plan with --costs-from-coordinates".to_owned()
        }),
        timings
            .iter()
            .any(|timing| timing.lap.has_waits())
            .then(|| "waypoints cannot hold the plan's waits; the CSV export has them".to_owned()),
        (has_opening && mission.objective == Objective::Capture).then(|| {
            "waypoints hold only the cycles, not the opening that catches the walker; the CSV export has it"
                .to_owned()
        }),
        (idleness > planned * SLACK).then(|| {
            format!(
                "waypoints hold no times, so looping them gives a worst idleness of up to {idleness:.1} s, against the plan's {planned:.1} s"
            )
        }),
    ];
    warnings.into_iter().flatten().collect()
}

/// How long the way from the start to each vertex takes.
fn lead_in_seconds(patrol: &Patrol) -> Vec<f64> {
    let (map, leg_metres) = (&patrol.map, patrol.map.leg_metres());
    let spread = Spread::from(map.start, &map.edges);
    let mut nearest_first: Vec<usize> = (0..map.size()).collect();
    nearest_first.sort_unstable_by_key(|&vertex| spread.distance[vertex]);
    let mut seconds = vec![0.0; map.size()];
    for vertex in nearest_first {
        let before = spread.before[vertex];
        seconds[vertex] = seconds[before] + leg_metres(before, vertex) / patrol.settings.speed;
    }
    seconds
}

/// Each robot's lap without its waits, from time 0 at its first waypoint.
///
/// At most moments some robot is between vertices, and beginning at the nearest shifts it. The moment
/// is chosen for the least idleness, and then for lead-ins of like length, which spoil the spacing
/// least if the robots simply leave the start together.
fn best_spaced(timings: &[Timing], lead_ins: &[f64]) -> Vec<Lap> {
    let laps: Vec<Lap> = timings.iter().map(|timing| timing.lap.without_waits()).collect();
    let mut spaced = laps.clone();
    for (robot, lap) in laps.iter().enumerate() {
        let mates: Vec<usize> = (0..laps.len()).filter(|&mate| laps[mate].is_as_long_as(lap)).collect();
        if mates[0] != robot {
            continue;
        }
        let at_moment = |&(moment, _): &(f64, usize)| {
            let group: Vec<Lap> = mates.iter().map(|&mate| begun_near(&laps[mate], moment)).collect();
            let ways = || group.iter().map(|lap| lead_ins[lap.visits[0].1]);
            let unevenness = ways().fold(0.0, f64::max) - ways().fold(f64::INFINITY, f64::min);
            (timetable::worst_idleness(&group) + unevenness * UNEVENNESS_WEIGHT, group)
        };
        let visits: usize = laps.iter().map(|lap| lap.visits.len()).sum();
        let tries = if mates.len() == 1 { 1 } else { (SEARCH_VISITS / visits).max(1) };
        let moments = lap.visits.iter().step_by(lap.visits.len().div_ceil(tries));
        let best = moments.map(at_moment).reduce(|best, new| if new.0 < best.0 - 1e-6 { new } else { best });
        for (&mate, lap) in mates.iter().zip(best.into_iter().flat_map(|best| best.1)) {
            spaced[mate] = lap;
        }
    }
    spaced
}

/// The same lap from time 0, begun at the visit that is nearest in time to `moment`.
fn begun_near(lap: &Lap, moment: f64) -> Lap {
    let (stops, period) = (lap.visits.len() - 1, lap.period());
    let moment = lap.visits[0].0 + (moment - lap.visits[0].0).rem_euclid(period);
    let away = |index: &usize| (lap.visits[*index].0 - moment).abs();
    let first = (0..=stops).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0) % stops;
    let next_lap = lap.visits[1..=first].iter().map(|&(second, vertex)| (second + period, vertex));
    let visits = lap.visits[first..].iter().copied().chain(next_lap);
    Lap { visits: visits.map(|(second, vertex)| (second - lap.visits[first].0, vertex)).collect() }
}

/// Each pose faces the next. The first is not repeated at the end, since Nav2 returns to it.
fn poses(patrol: &Patrol, lap: &Lap) -> String {
    let mut text = "waypoints:\n".to_owned();
    for (index, leg) in lap.visits.windows(2).enumerate() {
        let [[x, y], [next_x, next_y]] = [leg[0].1, leg[1].1].map(|vertex| patrol.map.vertices[vertex].at);
        let (z, w) = ((next_y - y).atan2(next_x - x) / 2.0).sin_cos();
        let _ = writeln!(
            text,
            "  waypoint{index}:\n    pose: [{x:.4}, {y:.4}, 0.0]\n    orientation: [{w:.8}, 0.0, 0.0, {z:.8}]"
        );
    }
    text
}
