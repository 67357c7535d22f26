//! Some of the tasks as a small problem of their own, with its legs in a table. The depot is place 0.

use std::sync::OnceLock;

use super::problem::Solution;
use crate::allocation::model::scaled::{ScaledInstance, ScaledPlace};

/// Above this many places, legs are worked out as they are needed.
const MAX_TABLE_SIZE: usize = 1600;
const NEIGHBOURS: usize = 100;

pub struct Subproblem<'a> {
    scaled: &'a ScaledInstance<'a>,
    /// Each place's number in the whole problem, rising.
    pub tasks: Vec<usize>,
    pub places: Vec<ScaledPlace>,
    pub capacity: i64,
    /// Row by row: the legs out of each place, and, where they differ, into it.
    out: Vec<i64>,
    into: Vec<i64>,
    neighbours: Vec<OnceLock<Vec<usize>>>,
}

impl<'a> Subproblem<'a> {
    pub fn new(scaled: &'a ScaledInstance<'a>, solution: &Solution) -> Self {
        let mut tasks: Vec<usize> =
            solution.routes.iter().flatten().chain(&solution.unassigned).copied().chain([0]).collect();
        tasks.sort_unstable();
        let table = |leg: &dyn Fn(usize, usize) -> i64| {
            let mut table = Vec::with_capacity(tasks.len().pow(2));
            tasks.iter().for_each(|&a| table.extend(tasks.iter().map(|&b| leg(a, b))));
            table
        };
        let is_small = tasks.len() <= MAX_TABLE_SIZE || !scaled.is_symmetric;
        Self {
            scaled,
            places: tasks.iter().map(|&task| scaled.places[task]).collect(),
            capacity: scaled.capacity,
            out: if is_small { table(&|a, b| scaled.leg(a, b)) } else { Vec::new() },
            into: if scaled.is_symmetric { Vec::new() } else { table(&|a, b| scaled.leg(b, a)) },
            neighbours: vec![OnceLock::new(); tasks.len()],
            tasks,
        }
    }

    /// The same, with the depot closing no later than `deadline`.
    pub fn with_deadline(mut self, deadline: Option<i64>) -> Self {
        self.places[0].due = self.places[0].due.min(deadline.unwrap_or(i64::MAX));
        self
    }

    pub fn size(&self) -> usize {
        self.tasks.len()
    }

    pub fn place_of(&self, task: usize) -> usize {
        self.tasks.partition_point(|&other| other < task)
    }

    pub fn leg(&self, from: usize, to: usize) -> i64 {
        self.out
            .get(from * self.size() + to)
            .copied()
            .unwrap_or_else(|| self.scaled.leg(self.tasks[from], self.tasks[to]))
    }

    /// The legs into a place from each other, and out of it to each.
    pub fn legs_into_and_out_of<'s>(&'s self, place: usize, scratch: &'s mut Vec<i64>) -> [&'s [i64]; 2] {
        let row = place * self.size()..(place + 1) * self.size();
        let out = self.out.get(row.clone()).unwrap_or_else(|| {
            scratch.clear();
            scratch.extend(self.tasks.iter().map(|&other| self.scaled.leg(self.tasks[place], other)));
            scratch
        });
        [self.into.get(row).unwrap_or(out), out]
    }

    /// The tasks nearest to one, itself first.
    pub fn neighbours(&self, place: usize) -> &[usize] {
        self.neighbours[place].get_or_init(|| {
            let round_trip = |other: usize| {
                if other == place { -1 } else { self.leg(place, other) + self.leg(other, place) }
            };
            let mut neighbours: Vec<(i64, usize)> =
                (1..self.size()).map(|other| (round_trip(other), other)).collect();
            if neighbours.len() > NEIGHBOURS {
                neighbours.select_nth_unstable(NEIGHBOURS);
                neighbours.truncate(NEIGHBOURS);
            }
            neighbours.sort_unstable();
            neighbours.iter().map(|pair| pair.1).collect()
        })
    }
}
