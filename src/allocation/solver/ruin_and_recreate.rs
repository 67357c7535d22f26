//! The routing neighbourhood: one step of ruin and recreate, by Slack Induction by String Removals (SISR:
//! Christiaens and Vanden Berghe, 2020).
//!
//! The ruin removes strings of consecutive tasks from a few routes that pass near one random task, the
//! seed. The recreate puts those tasks back one at a time by cheapest insertion. Some steps first let two
//! routes exchange their tails (2-opt*), which SISR itself does not do.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::route::RouteNode;
use super::working_solution::{NO_ROUTE, WorkingSolution};
use crate::random::Rng;

/// The mean number of tasks that a step removes, and the most in one string.
const MEAN_REMOVED: f64 = 11.0;
const MAX_STRING_LENGTH: f64 = 15.0;
/// The chance that a string is split, so that some tasks in its middle stay in the route. Then the chance,
/// after each task that stays, that no more do.
const SPLIT_CHANCE: f64 = 0.5;
const GAP_END_CHANCE: f64 = 0.4;
/// The chances that a step begins by exchanging tails, and that it opens a new route.
const EXCHANGE_CHANCE: f64 = 0.4;
const NEW_ROUTE_CHANCE: f64 = 0.05;
/// The chance that the ruin is centred on an unassigned task, if there is one, to make room for it.
const UNASSIGNED_SEED_CHANCE: f64 = 0.3;
/// The most tasks that one step tries to insert of those that were unassigned before it.
const MAX_RETRIED: usize = 12;

impl WorkingSolution<'_> {
    /// Takes one step. Returns false if the ruin made a route late, in which case the step must be undone.
    pub fn ruin_and_recreate(&mut self, rng: &mut Rng) -> bool {
        self.begin_step();
        let seed_task = match self.unassigned.len() {
            count @ 1.. if rng.random_bool(UNASSIGNED_SEED_CHANCE) => {
                self.unassigned[rng.random_range(0..count)]
            }
            _ => rng.random_range(1..self.subproblem.size()),
        };
        let exchanged = rng.random_bool(EXCHANGE_CHANCE) && self.exchange_tails(seed_task, rng);
        self.remove_strings(seed_task, exchanged, rng);
        if !self.refresh_changed() {
            return false;
        }
        for _ in 0..self.unassigned.len().min(MAX_RETRIED) {
            self.pending.push(self.unassigned.swap_remove(rng.random_range(0..self.unassigned.len())));
        }
        self.order_pending(rng);
        if rng.random_bool(NEW_ROUTE_CHANCE)
            && let Some((route, &first)) = self.empty_route().zip(self.pending.last())
            && self.cheapest_insertion(first, route..route + 1, rng).is_some()
        {
            self.pending.pop();
            self.insert_at(first, route, 0);
        }
        while let Some(place) = self.pending.pop() {
            if !self.insert(place, rng) {
                self.unassigned.push(place);
            }
        }
        true
    }

    /// Removes one string of tasks from each of a few routes that pass near the place `seed_task`.
    fn remove_strings(&mut self, seed_task: usize, after_exchange: bool, rng: &mut Rng) {
        let served = self.subproblem.size() - 1 - self.unassigned.len();
        let longest =
            (served as f64 / self.used_routes().count().max(1) as f64).clamp(1.0, MAX_STRING_LENGTH);
        let max_strings = 4.0 * MEAN_REMOVED / (1.0 + longest) - 1.0;
        let mut strings = if after_exchange { 2 } else { (rng.random::<f64>() * max_strings) as usize + 1 };
        // A bit for each route that has lost a string. Routes 64 apart share a bit, which only skips a
        // route.
        let mut ruined = 0_u64;
        for &place in self.subproblem.neighbours(seed_task) {
            let route = self.route_of[place];
            if route == NO_ROUTE || ruined >> (route % 64) & 1 == 1 {
                continue;
            }
            ruined |= 1 << (route % 64);
            self.save_for_undo(route);
            let count = self.routes[route].tasks().len();
            let length = (rng.random::<f64>() * longest.min(count as f64)) as usize + 1;
            // A split string leaves `kept` tasks in its middle where they are.
            let mut kept = usize::from(length > 1 && length < count && rng.random_bool(SPLIT_CHANCE));
            while kept > 0 && length + kept < count && !rng.random_bool(GAP_END_CHANCE) {
                kept += 1;
            }
            let (index, span) = (self.index_in(route, place), length + kept);
            let first =
                rng.random_range((index + 1).saturating_sub(span).max(1)..=index.min(count + 1 - span));
            let middle = first + if kept > 0 { rng.random_range(1..length) } else { length };
            self.remove(route, middle + kept..first + span);
            self.remove(route, first..middle);
            strings -= 1;
            if strings == 0 {
                return;
            }
        }
    }

    /// The 2-opt* move: the seed's route and a route nearby exchange their tails. String removals alone
    /// seldom achieve that when routes are long. Returns false if no feasible exchange was found.
    fn exchange_tails(&mut self, seed_task: usize, rng: &mut Rng) -> bool {
        let (subproblem, one) = (self.subproblem, self.route_of[seed_task]);
        let skipped = rng.random_range(0..6);
        let mut others = subproblem
            .neighbours(seed_task)
            .iter()
            .filter(|&&place| ![NO_ROUTE, one].contains(&self.route_of[place]));
        let Some(&place) = others.nth(skipped).filter(|_| one != NO_ROUTE) else { return false };
        let other = self.route_of[place];
        let cuts = [self.index_in(one, seed_task) + 1, self.index_in(other, place)];
        let [first, second] = [one, other].map(|route| &self.routes[route].nodes);
        // Nodes next to the join are dropped until the head reaches its new tail in time and within the
        // capacity. Dropped tasks are inserted again with the rest.
        let feasible_join =
            |head: &[RouteNode], mut end: usize, tail: &[RouteNode], mut start: usize, rng: &mut Rng| {
                for _ in 0..5 {
                    if head[end - 1].leaves + subproblem.leg(head[end - 1].place, tail[start].place)
                        <= tail[start].latest_arrival
                    {
                        let load: i64 = head[..end]
                            .iter()
                            .chain(&tail[start..])
                            .map(|node| subproblem.places[node.place].demand)
                            .sum();
                        if load <= subproblem.capacity {
                            return Some((end, start));
                        }
                    }
                    if end > 1 && (start + 1 == tail.len() || rng.random()) {
                        end -= 1
                    } else {
                        start = (start + 1).min(tail.len() - 1)
                    }
                }
                None
            };
        let Some(((first_end, second_start), (second_end, first_start))) =
            feasible_join(first, cuts[0], second, cuts[1], rng)
                .zip(feasible_join(second, cuts[1], first, cuts[0], rng))
        else {
            return false;
        };
        let tails = [second[second_start..].to_vec(), first[first_start..].to_vec()];
        for (route, (end, start), tail) in
            [(one, (first_end, first_start), &tails[0]), (other, (second_end, second_start), &tails[1])]
        {
            self.save_for_undo(route);
            self.remove(route, end..start);
            self.routes[route].nodes.truncate(end);
            self.routes[route].nodes.extend(tail);
            tail.iter().for_each(|node| self.route_of[node.place] = route);
        }
        true
    }

    /// Puts the removed places in one of SISR's insertion orders, chosen at random. The last is inserted
    /// first.
    fn order_pending(&mut self, rng: &mut Rng) {
        let (subproblem, pending) = (self.subproblem, &mut self.pending);
        let places = &subproblem.places;
        match rng.random_range(0..17) {
            0..4 => pending.shuffle(rng),
            // The heaviest first.
            4..8 => pending.sort_unstable_by_key(|&place| places[place].demand),
            // The farthest from the depot first, or the nearest.
            8..10 => pending.sort_unstable_by_key(|&place| subproblem.leg(0, place)),
            10 => pending.sort_unstable_by_key(|&place| -subproblem.leg(0, place)),
            // The narrowest window first, the earliest to open, or the latest to close.
            11..13 => pending.sort_unstable_by_key(|&place| places[place].ready - places[place].due),
            13..15 => pending.sort_unstable_by_key(|&place| -places[place].ready),
            _ => pending.sort_unstable_by_key(|&place| places[place].due),
        }
    }
}
