//! The quickest ways between the depot and each task. They are the direct legs, unless the distances
//! break the triangle inequality: a matrix may, and so may rounding.

use crate::allocation::model::scaled::{FORBIDDEN_LEG, ScaledInstance};

/// Lower limits that hold for every route. `FORBIDDEN_LEG` or more means that there is no way at all.
pub struct EarliestTimes {
    /// When a robot can be at each place.
    pub arrival: Vec<i64>,
    /// How long it takes from leaving each place to be back at the depot.
    pub return_time: Vec<i64>,
}

impl EarliestTimes {
    pub fn new(scaled: &ScaledInstance<'_>) -> Self {
        let fits_a_robot = |place: usize| scaled.places[place].demand <= scaled.capacity;
        let outward = |via: usize, arrival: i64| {
            let data = scaled.places[via];
            (fits_a_robot(via) && arrival <= data.due).then(|| arrival.max(data.ready) + data.service)
        };
        let homeward = |via: usize, return_time: i64| {
            fits_a_robot(via).then(|| return_time + scaled.places[via].service)
        };
        let size = scaled.places.len();
        Self {
            arrival: dijkstra(
                size,
                scaled.places[0].ready,
                |from, to| scaled.leg(from, to),
                outward,
                scaled.has_shortcuts(),
            ),
            return_time: dijkstra(size, 0, |to, from| scaled.leg(from, to), homeward, scaled.has_shortcuts()),
        }
    }
}

/// The least time to each place from the depot, which is left at `start`. `departure_via` gives the time at which
/// a place that is reached at some time can be left, if a route can go through it then.
fn dijkstra(
    size: usize,
    start: i64,
    leg: impl Fn(usize, usize) -> i64,
    departure_via: impl Fn(usize, i64) -> Option<i64>,
    has_shortcuts: bool,
) -> Vec<i64> {
    let mut times: Vec<i64> = (0..size).map(|place| start + leg(0, place)).collect();
    let mut open: Vec<usize> = if has_shortcuts { (1..size).collect() } else { Vec::new() };
    while let Some(index) = (0..open.len()).min_by_key(|&index| times[open[index]]) {
        let via = open.swap_remove(index);
        if let Some(leaves) = departure_via(via, times[via]).filter(|&leaves| leaves < FORBIDDEN_LEG) {
            open.iter().for_each(|&place| times[place] = times[place].min(leaves + leg(via, place)));
        }
    }
    times
}
