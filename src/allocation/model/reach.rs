//! The quickest ways between the depot and each task. They are the direct legs, unless the distances
//! break the triangle inequality: a matrix may, and so may rounding.

use crate::allocation::model::scaled::{FORBIDDEN_LEG, Model};

/// Lower limits that hold for every route. `FORBIDDEN_LEG` or more means that there is no way at all.
pub struct Reach {
    /// When a robot can be at each place.
    pub arrival: Vec<i64>,
    /// How long it takes from leaving each place to be back at the depot.
    pub way_home: Vec<i64>,
}

impl Reach {
    pub fn new(model: &Model<'_>) -> Self {
        let can_stop_at = |place: usize| model.needs[place].demand <= model.capacity;
        let outward = |via: usize, arrival: i64| {
            let need = model.needs[via];
            (can_stop_at(via) && arrival <= need.due).then(|| arrival.max(need.ready) + need.service)
        };
        let homeward =
            |via: usize, way_home: i64| can_stop_at(via).then(|| way_home + model.needs[via].service);
        let size = model.needs.len();
        Self {
            arrival: dijkstra(
                size,
                model.needs[0].ready,
                |from, to| model.leg(from, to),
                outward,
                model.has_shortcuts(),
            ),
            way_home: dijkstra(size, 0, |to, from| model.leg(from, to), homeward, model.has_shortcuts()),
        }
    }
}

/// The least time to each place from the depot, which is left at `start`. `pass` gives the time at which
/// a place that is reached at some time can be left, if a route can go through it then.
fn dijkstra(
    size: usize,
    start: i64,
    leg: impl Fn(usize, usize) -> i64,
    pass: impl Fn(usize, i64) -> Option<i64>,
    has_shortcuts: bool,
) -> Vec<i64> {
    let mut times: Vec<i64> = (0..size).map(|place| start + leg(0, place)).collect();
    let mut open: Vec<usize> = if has_shortcuts { (1..size).collect() } else { Vec::new() };
    while let Some(index) = (0..open.len()).min_by_key(|&index| times[open[index]]) {
        let via = open.swap_remove(index);
        if let Some(leaves) = pass(via, times[via]).filter(|&leaves| leaves < FORBIDDEN_LEG) {
            open.iter().for_each(|&place| times[place] = times[place].min(leaves + leg(via, place)));
        }
    }
    times
}
