//! A route that keeps the earliest departure and the latest arrival at each of its nodes, so that an
//! insertion is checked against the time windows in constant time (Kindervater and Savelsbergh, 1997).

use super::subproblem::Subproblem;
use crate::allocation::model::scaled::{ScaledPlace, UNLIMITED};

/// One place of a route.
#[derive(Clone, Copy)]
pub struct RouteNode {
    /// The place's index in the subproblem.
    pub place: usize,
    /// The distance to the next node.
    pub leg: i64,
    /// The earliest time at which the robot can leave.
    pub leaves: i64,
    /// The latest arrival that keeps this window and all later ones.
    pub latest_arrival: i64,
}

/// A summary of a route from one node on. A robot that arrives at that node at `time` is back at the depot
/// at `max(earliest_finish, time + duration)`.
#[derive(Clone, Copy)]
pub struct SuffixTime {
    pub duration: i64,
    pub earliest_finish: i64,
}

#[derive(Default)]
pub struct Route {
    /// The depot is at both ends.
    pub nodes: Vec<RouteNode>,
    pub load: i64,
    pub distance: i64,
    /// The total service time.
    service: i64,
}

impl Route {
    /// The route through `places`, from the depot and back.
    pub fn new(places: impl Iterator<Item = usize>, subproblem: &Subproblem<'_>) -> Self {
        let nodes = [0].into_iter().chain(places).chain([0]).map(|place| RouteNode {
            place,
            leg: 0,
            leaves: 0,
            latest_arrival: 0,
        });
        let mut route = Self { nodes: nodes.collect(), ..Self::default() };
        route.refresh(subproblem);
        route
    }

    /// Becomes a copy of `other` without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        (self.load, self.distance, self.service) = (other.load, other.distance, other.service);
    }

    /// The nodes without the depot.
    pub fn tasks(&self) -> &[RouteNode] {
        &self.nodes[1..self.nodes.len() - 1]
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.len() == 2
    }

    /// When the robot is back at the depot.
    pub fn finish(&self) -> i64 {
        self.nodes[self.nodes.len() - 1].leaves
    }

    /// The time spent waiting for windows to open.
    pub fn waiting(&self) -> i64 {
        self.finish() - self.nodes[0].leaves - self.distance - self.service
    }

    /// Works out the legs, times and totals from the places alone. Returns false if the route is late
    /// somewhere. Even a removal can make it late, because rounding and matrices may break the triangle
    /// inequality.
    pub fn refresh(&mut self, subproblem: &Subproblem<'_>) -> bool {
        let (mut time, mut is_on_time) = (0, true);
        (self.load, self.distance, self.service) = (0, 0, 0);
        for index in 0..self.nodes.len() {
            let next = self.nodes.get(index + 1).map_or(0, |next| next.place);
            let node = &mut self.nodes[index];
            let scaled_place = &subproblem.places[node.place];
            is_on_time &= time <= scaled_place.due;
            (node.leaves, node.leg) =
                (time.max(scaled_place.ready) + scaled_place.service, subproblem.leg(node.place, next));
            time = node.leaves + node.leg;
            self.load += scaled_place.demand;
            self.distance += node.leg;
            self.service += scaled_place.service;
        }
        let mut latest_arrival = UNLIMITED;
        for node in self.nodes.iter_mut().rev() {
            let scaled_place = &subproblem.places[node.place];
            latest_arrival = scaled_place.due.min(latest_arrival - node.leg - scaled_place.service);
            node.latest_arrival = latest_arrival;
        }
        is_on_time
    }

    /// Inserts a place after the node at `index`. Times are updated outwards from there, only as far as
    /// they change.
    pub fn insert(&mut self, index: usize, place: usize, subproblem: &Subproblem<'_>) {
        let (before, after) = (self.nodes[index], self.nodes[index + 1]);
        let (into, leg) = (subproblem.leg(before.place, place), subproblem.leg(place, after.place));
        self.nodes[index].leg = into;
        self.nodes.insert(index + 1, RouteNode { place, leg, leaves: -1, latest_arrival: -1 });
        self.load += subproblem.places[place].demand;
        self.service += subproblem.places[place].service;
        self.distance += into + leg - before.leg;
        let mut time = before.leaves + into;
        for node in &mut self.nodes[index + 1..] {
            let ScaledPlace { ready, service, .. } = subproblem.places[node.place];
            if std::mem::replace(&mut node.leaves, time.max(ready) + service) == node.leaves {
                break;
            }
            time = node.leaves + node.leg;
        }
        let mut latest_arrival = after.latest_arrival;
        for node in self.nodes[..index + 2].iter_mut().rev() {
            let ScaledPlace { due, service, .. } = subproblem.places[node.place];
            latest_arrival = due.min(latest_arrival - node.leg - service);
            if std::mem::replace(&mut node.latest_arrival, latest_arrival) == latest_arrival {
                break;
            }
        }
    }

    /// When the robot would be back at the depot if it reached the node at `index` at `time`, which must be
    /// no earlier than it does now. `suffix_times` is a cache for this route, which is filled on first
    /// need.
    pub fn finish_if_reached(
        &self,
        index: usize,
        time: i64,
        subproblem: &Subproblem<'_>,
        suffix_times: &mut Vec<SuffixTime>,
    ) -> i64 {
        if self.waiting() == 0 {
            let before = self.nodes[index - 1];
            return self.finish() + time - (before.leaves + before.leg);
        }
        if suffix_times.is_empty() {
            self.list_suffix_times(subproblem, suffix_times);
        }
        suffix_times[index].earliest_finish.max(time + suffix_times[index].duration)
    }

    /// Fills `out` with the `SuffixTime` of each node.
    fn list_suffix_times(&self, subproblem: &Subproblem<'_>, out: &mut Vec<SuffixTime>) {
        let mut later = SuffixTime { duration: 0, earliest_finish: 0 };
        out.extend(self.nodes.iter().rev().map(|node| {
            let scaled_place = &subproblem.places[node.place];
            let duration = later.duration + node.leg + scaled_place.service;
            later = SuffixTime {
                duration,
                earliest_finish: later.earliest_finish.max(scaled_place.ready + duration),
            };
            later
        }));
        out.reverse();
    }
}
