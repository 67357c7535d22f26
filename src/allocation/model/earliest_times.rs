//! The quickest ways between the depot and each task, by Dijkstra's algorithm.
//!
//! The quickest way is the direct leg, unless the distances break the triangle inequality. A matrix may do
//! that, and so may rounding.

/// Lower bounds that hold for every route. `FORBIDDEN_LEG` or more means that there is no way at all.
pub struct EarliestTimes {
    /// The earliest time at which a robot can be at each place.
    pub arrival: Vec<i64>,
    /// The least time that it takes from leaving each place to being back at the depot.
    pub return_time: Vec<i64>,
}

/// The earliest time at each of `size` places, for a robot that leaves the depot at `start`.
///
/// Given a place and the time of arrival there, `departure_via` returns when the robot can leave it again, or
/// `None` if no route can pass through it then. Without `has_shortcuts`, only direct legs are looked at.
pub fn dijkstra(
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
        if let Some(leaves) = departure_via(via, times[via]) {
            open.iter().for_each(|&place| times[place] = times[place].min(leaves + leg(via, place)));
        }
    }
    times
}
