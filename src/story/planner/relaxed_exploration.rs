//! The cheapest way to each node of the relaxed task from one state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::relaxed::{NONE, Relaxation};
use crate::story::ground::State;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Combine {
    /// A step's needs cost their sum, which guides well. It stops once every goal is reached.
    Sum,
    /// They cost as much as the dearest, which never overestimates. It reaches all that it can.
    Max,
}

/// How far a step is from being taken.
#[derive(Clone, Copy)]
pub struct Readiness {
    /// Needs that are not reached.
    pub waiting: u32,
    /// The need that was reached last, and so is the dearest.
    pub dearest_need: u32,
    needs_cost: f64,
}

#[derive(Default)]
pub struct Reach {
    pub cost: Vec<f64>,
    /// The step that gives each node most cheaply.
    pub supporter: Vec<u32>,
    pub steps: Vec<Readiness>,
    /// The nodes that hold in the state itself.
    pub given: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    free: Vec<u32>,
}

impl Reach {
    pub fn is_reached(&self, node: u32) -> bool {
        self.cost[node as usize].is_finite()
    }

    /// The highest rung reached of each goal's ladder.
    pub fn targets<'a>(&'a self, relaxation: &'a Relaxation) -> impl Iterator<Item = u32> + 'a {
        relaxation
            .ladders
            .iter()
            .filter_map(|ladder| ladder.iter().copied().rfind(|&rung| self.is_reached(rung)))
    }

    fn begin(&mut self, relaxation: &Relaxation, state: &State) {
        self.cost.clear();
        self.cost.resize(relaxation.users.len(), f64::INFINITY);
        self.supporter.clear();
        self.supporter.resize(relaxation.users.len(), NONE);
        self.steps.clear();
        self.steps.extend(relaxation.need_counts.iter().map(|&waiting| Readiness {
            waiting,
            dearest_need: NONE,
            needs_cost: 0.0,
        }));
        for (_, steps) in relaxation.guards.iter().filter(|(literal, _)| !state.holds(&[*literal])) {
            steps.iter().for_each(|&step| self.steps[step as usize].waiting += 1);
        }
        self.given.clear();
        self.given.extend(
            relaxation
                .needed_literals
                .iter()
                .filter(|&&literal| state.holds(&[literal]))
                .chain([&relaxation.always]),
        );
        self.given.iter().for_each(|&node| self.cost[node as usize] = 0.0);
        self.free.clone_from(&self.given);
        self.queue.clear();
    }

    /// Dijkstra's algorithm, where a step is taken once its last need is settled.
    pub fn explore(&mut self, relaxation: &Relaxation, state: &State, costs: &[f64], combine: Combine) {
        self.begin(relaxation, state);
        let mut tops: Vec<u32> =
            relaxation.ladders.iter().filter_map(|ladder| ladder.last().copied()).collect();
        while let Some(node) = self.next_settled() {
            tops.retain(|&top| top != node);
            if combine == Combine::Sum && tops.is_empty() {
                return;
            }
            let settled = self.cost[node as usize];
            for &index in &relaxation.users[node as usize] {
                let step = &mut self.steps[index as usize];
                *step = Readiness {
                    waiting: step.waiting - 1,
                    dearest_need: node,
                    needs_cost: step.needs_cost + settled,
                };
                if step.waiting > 0 {
                    continue;
                }
                let cost =
                    costs[index as usize] + if combine == Combine::Max { settled } else { step.needs_cost };
                for &given in relaxation.gives(index) {
                    if cost < self.cost[given as usize] {
                        (self.cost[given as usize], self.supporter[given as usize]) = (cost, index);
                        // What costs no more than the node in hand needs no sorting.
                        if cost == settled {
                            self.free.push(given)
                        } else {
                            self.queue.push(Reverse((cost.to_bits(), given)))
                        }
                    }
                }
            }
        }
    }

    fn next_settled(&mut self) -> Option<u32> {
        self.free.pop().or_else(|| {
            let mut entries = std::iter::from_fn(|| self.queue.pop());
            entries
                .find(|Reverse((bits, node))| self.cost[*node as usize].to_bits() == *bits)
                .map(|Reverse((_, node))| node)
        })
    }
}
