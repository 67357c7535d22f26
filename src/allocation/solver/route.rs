//! A route that knows each stop's earliest departure and latest arrival, so that an insertion is
//! checked in constant time.

use super::subproblem::Part;
use crate::allocation::model::scaled::{Need, UNLIMITED};

#[derive(Clone, Copy)]
pub struct Stop {
    pub place: usize,
    /// To the next stop.
    pub leg: i64,
    pub leaves: i64,
    pub latest: i64,
}

/// What follows an arrival at a stop: the robot is home at `max(floor, arrival + rest)`.
#[derive(Clone, Copy)]
pub struct Remainder {
    pub rest: i64,
    pub floor: i64,
}

#[derive(Default)]
pub struct Route {
    /// The depot is at both ends.
    pub stops: Vec<Stop>,
    pub load: i64,
    pub distance: i64,
    service: i64,
}

impl Route {
    pub fn through(places: impl Iterator<Item = usize>, part: &Part<'_>) -> Self {
        let stops = [0].into_iter().chain(places).chain([0]).map(|place| Stop {
            place,
            leg: 0,
            leaves: 0,
            latest: 0,
        });
        let mut route = Self { stops: stops.collect(), ..Self::default() };
        route.refresh(part);
        route
    }

    pub fn copy(&mut self, other: &Self) {
        self.stops.clone_from(&other.stops);
        (self.load, self.distance, self.service) = (other.load, other.distance, other.service);
    }

    pub fn tasks(&self) -> &[Stop] {
        &self.stops[1..self.stops.len() - 1]
    }

    pub fn is_empty(&self) -> bool {
        self.stops.len() == 2
    }

    pub fn finish(&self) -> i64 {
        self.stops[self.stops.len() - 1].leaves
    }

    /// The time spent waiting for windows to open.
    pub fn waiting(&self) -> i64 {
        self.finish() - self.stops[0].leaves - self.distance - self.service
    }

    /// Works everything out from the places. False if the route is late somewhere, as it can be
    /// even after a removal: rounding and matrices break the triangle inequality.
    pub fn refresh(&mut self, part: &Part<'_>) -> bool {
        let (mut time, mut is_on_time) = (0, true);
        (self.load, self.distance, self.service) = (0, 0, 0);
        for index in 0..self.stops.len() {
            let next = self.stops.get(index + 1).map_or(0, |next| next.place);
            let stop = &mut self.stops[index];
            let need = &part.needs[stop.place];
            is_on_time &= time <= need.due;
            (stop.leaves, stop.leg) = (time.max(need.ready) + need.service, part.leg(stop.place, next));
            time = stop.leaves + stop.leg;
            self.load += need.demand;
            self.distance += stop.leg;
            self.service += need.service;
        }
        let mut latest = UNLIMITED;
        for stop in self.stops.iter_mut().rev() {
            let need = &part.needs[stop.place];
            latest = need.due.min(latest - stop.leg - need.service);
            stop.latest = latest;
        }
        is_on_time
    }

    /// Puts a place after the stop at `index`. Times are carried along only as far as they change.
    pub fn insert(&mut self, index: usize, place: usize, part: &Part<'_>) {
        let (before, after) = (self.stops[index], self.stops[index + 1]);
        let (into, leg) = (part.leg(before.place, place), part.leg(place, after.place));
        self.stops[index].leg = into;
        self.stops.insert(index + 1, Stop { place, leg, leaves: -1, latest: -1 });
        self.load += part.needs[place].demand;
        self.service += part.needs[place].service;
        self.distance += into + leg - before.leg;
        let mut time = before.leaves + into;
        for stop in &mut self.stops[index + 1..] {
            let Need { ready, service, .. } = part.needs[stop.place];
            if std::mem::replace(&mut stop.leaves, time.max(ready) + service) == stop.leaves {
                break;
            }
            time = stop.leaves + stop.leg;
        }
        let mut latest = after.latest;
        for stop in self.stops[..index + 2].iter_mut().rev() {
            let Need { due, service, .. } = part.needs[stop.place];
            latest = due.min(latest - stop.leg - service);
            if std::mem::replace(&mut stop.latest, latest) == latest {
                break;
            }
        }
    }

    /// When the robot would be home if it reached the stop at `index` at another time, no earlier than now.
    /// `remainders` is filled for this route if it is empty and they are needed.
    pub fn finish_if_reached(
        &self,
        index: usize,
        time: i64,
        part: &Part<'_>,
        remainders: &mut Vec<Remainder>,
    ) -> i64 {
        if self.waiting() == 0 {
            let before = self.stops[index - 1];
            return self.finish() + time - (before.leaves + before.leg);
        }
        if remainders.is_empty() {
            self.list_remainders(part, remainders);
        }
        remainders[index].floor.max(time + remainders[index].rest)
    }

    /// One for each stop.
    fn list_remainders(&self, part: &Part<'_>, out: &mut Vec<Remainder>) {
        let mut later = Remainder { rest: 0, floor: 0 };
        out.extend(self.stops.iter().rev().map(|stop| {
            let need = &part.needs[stop.place];
            let rest = later.rest + stop.leg + need.service;
            later = Remainder { rest, floor: later.floor.max(need.ready + rest) };
            later
        }));
        out.reverse();
    }
}
