//! The routes that a walker is changing: removal, cheapest insertion, and taking a step back.

use rand::RngExt;

use super::Plan;
use super::makespan::MakespanPenalty;
use super::route::{Remainder, Route};
use super::subproblem::Part;
use crate::random::Rng;

/// One spot in a hundred is overlooked.
const BLINK: u32 = u32::MAX / 100;
pub const ABSENT: usize = usize::MAX;

pub struct Routing<'a> {
    pub part: &'a Part<'a>,
    /// Some may be empty.
    pub routes: Vec<Route>,
    pub absent: Vec<usize>,
    pub robots: usize,
    pub penalty: Option<MakespanPenalty>,
    pub route_of: Vec<usize>,
    /// The routes that this step has changed, and what they and the absent tasks were before it.
    touched: Vec<usize>,
    routes_before: Vec<Route>,
    absent_before: Vec<usize>,
    /// Removed in this step, and not yet put back.
    pub pending: Vec<usize>,
    legs: Vec<i64>,
    remainders: Vec<Remainder>,
}

impl<'a> Routing<'a> {
    pub fn new(part: &'a Part<'a>, plan: &Plan, robots: usize) -> Self {
        let place = |&task: &usize| part.place_of(task);
        let routes: Vec<Route> =
            plan.routes.iter().map(|route| Route::through(route.iter().map(place), part)).collect();
        let mut route_of = vec![ABSENT; part.size()];
        for (index, route) in routes.iter().enumerate() {
            route.tasks().iter().for_each(|stop| route_of[stop.place] = index);
        }
        Self {
            part,
            routes,
            absent: plan.absent.iter().map(place).collect(),
            robots,
            penalty: None,
            route_of,
            touched: Vec::new(),
            routes_before: Vec::new(),
            absent_before: Vec::new(),
            pending: Vec::new(),
            legs: Vec::new(),
            remainders: Vec::new(),
        }
    }

    pub fn used(&self) -> impl Iterator<Item = &Route> {
        self.routes.iter().filter(|route| !route.is_empty())
    }

    pub fn plan(&self) -> Plan {
        Plan {
            routes: self
                .used()
                .map(|route| route.tasks().iter().map(|stop| self.part.tasks[stop.place]).collect())
                .collect(),
            absent: self.absent.iter().map(|&place| self.part.tasks[place]).collect(),
        }
    }

    /// Inserts every absent task that fits, the farthest first.
    pub fn fill(&mut self, rng: &mut Rng, goes_on: impl Fn() -> bool) {
        let mut pending = std::mem::take(&mut self.absent);
        pending.sort_by_key(|&place| -self.part.leg(0, place));
        for place in pending {
            self.touched.clear();
            if !(goes_on() && self.insert(place, rng)) {
                self.absent.push(place);
            }
        }
    }

    pub fn begin_step(&mut self) {
        self.touched.clear();
        self.pending.clear();
        self.absent_before.clone_from(&self.absent);
    }

    /// False if a route that this step has changed is late.
    pub fn refresh_touched(&mut self) -> bool {
        self.touched.iter().all(|&route| self.routes[route].refresh(self.part))
    }

    pub fn take_back(&mut self) {
        for (&index, before) in self.touched.iter().zip(&mut self.routes_before) {
            std::mem::swap(&mut self.routes[index], before);
            self.routes[index].tasks().iter().for_each(|stop| self.route_of[stop.place] = index);
        }
        std::mem::swap(&mut self.absent, &mut self.absent_before);
        self.absent.iter().for_each(|&place| self.route_of[place] = ABSENT);
    }

    pub fn touch(&mut self, route: usize) {
        if !self.touched.contains(&route) {
            if self.routes_before.len() == self.touched.len() {
                self.routes_before.push(Route::default());
            }
            self.routes_before[self.touched.len()].copy(&self.routes[route]);
            self.touched.push(route);
        }
    }

    pub fn index_in(&self, route: usize, place: usize) -> usize {
        self.routes[route].stops.iter().position(|stop| stop.place == place).unwrap_or(1)
    }

    pub fn remove(&mut self, route: usize, stops: std::ops::Range<usize>) {
        for stop in self.routes[route].stops.drain(stops) {
            self.route_of[stop.place] = ABSENT;
            self.pending.push(stop.place);
        }
    }

    /// An empty route, if a robot is free to take one.
    pub fn spare_route(&mut self) -> Option<usize> {
        self.routes.iter().position(Route::is_empty).or_else(|| {
            (self.routes.len() < self.robots).then(|| {
                self.routes.push(Route::through(std::iter::empty(), self.part));
                self.routes.len() - 1
            })
        })
    }

    pub fn insert(&mut self, place: usize, rng: &mut Rng) -> bool {
        self.spare_route();
        let found = self.cheapest(place, 0..self.routes.len(), rng);
        found.inspect(|&(route, index)| self.put(place, route, index)).is_some()
    }

    pub fn put(&mut self, place: usize, route: usize, index: usize) {
        self.touch(route);
        self.routes[route].insert(index, place, self.part);
        self.route_of[place] = route;
    }

    /// The route and the stop after which a place costs least. Now and then a spot is overlooked.
    pub fn cheapest(
        &mut self,
        place: usize,
        routes: std::ops::Range<usize>,
        rng: &mut Rng,
    ) -> Option<(usize, usize)> {
        let (part, need) = (self.part, self.part.needs[place]);
        let [into, out] = part.legs_of(place, &mut self.legs);
        // A detour of `too_long` or more cannot win. Without a penalty, the detour is the whole cost.
        let (mut too_long, mut least_cost, mut found) = (i64::MAX / 2, f64::INFINITY, None);
        for number in routes {
            let route = &self.routes[number];
            if route.load + need.demand > part.capacity {
                continue;
            }
            let mut charged = 0.0;
            if let Some(penalty) = self.penalty {
                charged = penalty.charge(route.finish());
                too_long = penalty.longest_detour(route, charged, need.service, least_cost);
                self.remainders.clear();
            }
            let mut later = route.stops.iter();
            let Some(mut after) = later.next() else { continue };
            for (index, next) in later.enumerate() {
                let before = std::mem::replace(&mut after, next);
                let (arrival, onward) = (into[before.place], out[after.place]);
                let detour = arrival + onward - before.leg;
                if detour >= too_long {
                    continue;
                }
                let begins = need.ready.max(before.leaves + arrival);
                let reaches_next = begins + need.service + onward;
                if (begins > need.due) | (reaches_next > after.latest) {
                    continue;
                }
                let mut is_seen = || route.is_empty() || rng.random::<u32>() >= BLINK;
                let Some(penalty) = self.penalty else {
                    if is_seen() {
                        (too_long, found) = (detour, Some((number, index)));
                    }
                    continue;
                };
                let finish = route.finish_if_reached(index + 1, reaches_next, part, &mut self.remainders);
                let cost = penalty.distance_weight * detour as f64 + penalty.charge(finish) - charged;
                if cost < least_cost && is_seen() {
                    (least_cost, found) = (cost, Some((number, index)));
                    too_long = penalty.longest_detour(route, charged, need.service, cost);
                }
            }
        }
        found
    }
}
