//! The solution that a chain changes in place: removal of tasks, cheapest insertion with blinks, and undo.

use rand::RngExt;

use super::makespan_penalty::MakespanPenalty;
use super::problem::Solution;
use super::route::{Route, SuffixTime};
use super::subproblem::Subproblem;
use crate::random::Rng;

/// SISR's "blinks": insertion overlooks one position in a hundred, so that it does not always rebuild the
/// same routes.
const BLINK_THRESHOLD: u32 = u32::MAX / 100;
/// The entry of `route_of` for a place that is in no route.
pub const NO_ROUTE: usize = usize::MAX;

/// A solution to a subproblem, in that subproblem's numbering of places.
pub struct WorkingSolution<'a> {
    pub subproblem: &'a Subproblem<'a>,
    /// Some routes may be empty. They are kept, so that the indices of the others do not change.
    pub routes: Vec<Route>,
    pub unassigned: Vec<usize>,
    /// The most routes that there may be.
    pub robots: usize,
    /// If it is set, an insertion costs the rise in this penalty, and not only its detour.
    pub penalty: Option<MakespanPenalty>,
    /// The index of the route that serves each place.
    pub route_of: Vec<usize>,
    /// What is needed to undo the current step: the indices of the routes that it has changed, those routes
    /// as they were, and the unassigned places as they were.
    changed: Vec<usize>,
    routes_before: Vec<Route>,
    unassigned_before: Vec<usize>,
    /// The places that this step has removed and not yet inserted again.
    pub pending: Vec<usize>,
    /// Buffers that `cheapest_insertion` reuses.
    legs: Vec<i64>,
    suffix_times: Vec<SuffixTime>,
}

impl<'a> WorkingSolution<'a> {
    pub fn new(subproblem: &'a Subproblem<'a>, solution: &Solution, robots: usize) -> Self {
        let place = |&task: &usize| subproblem.place_of(task);
        let routes: Vec<Route> =
            solution.routes.iter().map(|route| Route::new(route.iter().map(place), subproblem)).collect();
        let mut route_of = vec![NO_ROUTE; subproblem.size()];
        for (index, route) in routes.iter().enumerate() {
            route.tasks().iter().for_each(|node| route_of[node.place] = index);
        }
        Self {
            subproblem,
            routes,
            unassigned: solution.unassigned.iter().map(place).collect(),
            robots,
            penalty: None,
            route_of,
            changed: Vec::new(),
            routes_before: Vec::new(),
            unassigned_before: Vec::new(),
            pending: Vec::new(),
            legs: Vec::new(),
            suffix_times: Vec::new(),
        }
    }

    pub fn used_routes(&self) -> impl Iterator<Item = &Route> {
        self.routes.iter().filter(|route| !route.is_empty())
    }

    /// The current routes, in the instance's numbering of tasks.
    pub fn solution(&self) -> Solution {
        Solution {
            routes: self
                .used_routes()
                .map(|route| route.tasks().iter().map(|node| self.subproblem.tasks[node.place]).collect())
                .collect(),
            unassigned: self.unassigned.iter().map(|&place| self.subproblem.tasks[place]).collect(),
        }
    }

    /// Builds a solution by cheapest insertion: inserts every unassigned task that fits, the farthest from
    /// the depot first. Once `should_continue` returns false, the rest stay unassigned.
    pub fn insert_unassigned(&mut self, rng: &mut Rng, should_continue: impl Fn() -> bool) {
        let mut pending = std::mem::take(&mut self.unassigned);
        pending.sort_by_key(|&place| -self.subproblem.leg(0, place));
        for place in pending {
            self.changed.clear();
            if !(should_continue() && self.insert(place, rng)) {
                self.unassigned.push(place);
            }
        }
    }

    /// Starts a step, which `undo_step` can then reverse.
    pub fn begin_step(&mut self) {
        self.changed.clear();
        self.pending.clear();
        self.unassigned_before.clone_from(&self.unassigned);
    }

    /// Updates the times of the routes that this step has changed. Returns false if one of them is late.
    pub fn refresh_changed(&mut self) -> bool {
        self.changed.iter().all(|&route| self.routes[route].refresh(self.subproblem))
    }

    pub fn undo_step(&mut self) {
        for (&index, before) in self.changed.iter().zip(&mut self.routes_before) {
            std::mem::swap(&mut self.routes[index], before);
            self.routes[index].tasks().iter().for_each(|node| self.route_of[node.place] = index);
        }
        std::mem::swap(&mut self.unassigned, &mut self.unassigned_before);
        self.unassigned.iter().for_each(|&place| self.route_of[place] = NO_ROUTE);
    }

    /// Must be called before a step changes a route. It keeps a copy of the route the first time.
    pub fn save_for_undo(&mut self, route: usize) {
        if !self.changed.contains(&route) {
            if self.routes_before.len() == self.changed.len() {
                self.routes_before.push(Route::default());
            }
            self.routes_before[self.changed.len()].copy_from(&self.routes[route]);
            self.changed.push(route);
        }
    }

    /// The index of the node of `place` in its route.
    pub fn index_in(&self, route: usize, place: usize) -> usize {
        self.routes[route].nodes.iter().position(|node| node.place == place).unwrap_or(1)
    }

    /// Moves some nodes of a route to `pending`. The route's times are out of date until it is refreshed.
    pub fn remove(&mut self, route: usize, nodes: std::ops::Range<usize>) {
        for node in self.routes[route].nodes.drain(nodes) {
            self.route_of[node.place] = NO_ROUTE;
            self.pending.push(node.place);
        }
    }

    /// An empty route, if a robot is free to take one.
    pub fn empty_route(&mut self) -> Option<usize> {
        self.routes.iter().position(Route::is_empty).or_else(|| {
            (self.routes.len() < self.robots).then(|| {
                self.routes.push(Route::new(std::iter::empty(), self.subproblem));
                self.routes.len() - 1
            })
        })
    }

    /// Inserts a place where it costs least, which may be in a new route. Returns false if it fits nowhere.
    pub fn insert(&mut self, place: usize, rng: &mut Rng) -> bool {
        self.empty_route();
        let found = self.cheapest_insertion(place, 0..self.routes.len(), rng);
        found.inspect(|&(route, index)| self.insert_at(place, route, index)).is_some()
    }

    pub fn insert_at(&mut self, place: usize, route: usize, index: usize) {
        self.save_for_undo(route);
        self.routes[route].insert(index, place, self.subproblem);
        self.route_of[place] = route;
    }

    /// Where inserting `place` costs least among `routes`: the route, and the node after which it goes.
    /// `None` if it fits nowhere. A position is skipped now and then, at random; see `BLINK_THRESHOLD`.
    pub fn cheapest_insertion(
        &mut self,
        place: usize,
        routes: std::ops::Range<usize>,
        rng: &mut Rng,
    ) -> Option<(usize, usize)> {
        let (subproblem, scaled_place) = (self.subproblem, self.subproblem.places[place]);
        let [into, out] = subproblem.legs_into_and_out_of(place, &mut self.legs);
        // A detour of `too_long` or more cannot win. Without a penalty, the detour is the whole cost.
        let (mut too_long, mut least_cost, mut found) = (i64::MAX / 2, f64::INFINITY, None);
        for number in routes {
            let route = &self.routes[number];
            if route.load + scaled_place.demand > subproblem.capacity {
                continue;
            }
            let mut charged = 0.0;
            if let Some(penalty) = self.penalty {
                charged = penalty.charge(route.finish());
                too_long = penalty.longest_detour(route, charged, scaled_place.service, least_cost);
                self.suffix_times.clear();
            }
            let mut later = route.nodes.iter();
            let Some(mut after) = later.next() else { continue };
            for (index, next) in later.enumerate() {
                let before = std::mem::replace(&mut after, next);
                let (arrival, onward) = (into[before.place], out[after.place]);
                let detour = arrival + onward - before.leg;
                if detour >= too_long {
                    continue;
                }
                let begins = scaled_place.ready.max(before.leaves + arrival);
                let reaches_next = begins + scaled_place.service + onward;
                if (begins > scaled_place.due) | (reaches_next > after.latest_arrival) {
                    continue;
                }
                let mut is_not_blinked = || route.is_empty() || rng.random::<u32>() >= BLINK_THRESHOLD;
                let Some(penalty) = self.penalty else {
                    if is_not_blinked() {
                        (too_long, found) = (detour, Some((number, index)));
                    }
                    continue;
                };
                let finish =
                    route.finish_if_reached(index + 1, reaches_next, subproblem, &mut self.suffix_times);
                let cost = penalty.distance_weight * detour as f64 + penalty.charge(finish) - charged;
                if cost < least_cost && is_not_blinked() {
                    (least_cost, found) = (cost, Some((number, index)));
                    too_long = penalty.longest_detour(route, charged, scaled_place.service, cost);
                }
            }
        }
        found
    }
}
