//! Some or all of the tasks as a problem of their own, with a table of its distances and lists of
//! neighbours.
//!
//! Its places are numbered from 0, which is the depot, with no gaps. That keeps the table of a cluster
//! small.

use std::sync::OnceLock;

use super::problem::Solution;
use crate::allocation::model::scaled::{ScaledInstance, ScaledPlace};

/// A symmetric subproblem with more places than this has no table, and works out each leg when it is
/// needed.
const MAX_TABLE_SIZE: usize = 1600;
/// The length of each place's list of neighbours.
const NEIGHBOURS: usize = 100;

pub struct Subproblem<'a> {
    scaled: &'a ScaledInstance<'a>,
    /// The task number in the instance of each place, in rising order.
    pub tasks: Vec<usize>,
    pub places: Vec<ScaledPlace>,
    pub capacity: i64,
    /// The legs out of each place, row by row. It is empty if the subproblem is too large for a table.
    out: Vec<i64>,
    /// The legs into each place. It is empty if distances are symmetric.
    into: Vec<i64>,
    /// Each list is made on first use.
    neighbours: Vec<OnceLock<Vec<usize>>>,
}

impl<'a> Subproblem<'a> {
    /// The subproblem that holds the tasks of `solution`, assigned or not.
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

    /// The same subproblem, with the depot closing no later than `deadline`.
    pub fn with_deadline(mut self, deadline: Option<i64>) -> Self {
        self.places[0].due = self.places[0].due.min(deadline.unwrap_or(i64::MAX));
        self
    }

    /// The number of places, the depot included.
    pub fn size(&self) -> usize {
        self.tasks.len()
    }

    /// The place here of a task of the instance, which must be in this subproblem.
    pub fn place_of(&self, task: usize) -> usize {
        self.tasks.partition_point(|&other| other < task)
    }

    #[inline]
    pub fn leg(&self, from: usize, to: usize) -> i64 {
        self.out
            .get(from * self.size() + to)
            .copied()
            .unwrap_or_else(|| self.scaled.leg(self.tasks[from], self.tasks[to]))
    }

    /// The legs into `place` from every place, and out of it to every place. Without a table they are
    /// written to `scratch`.
    pub fn legs_into_and_out_of<'s>(&'s self, place: usize, scratch: &'s mut Vec<i64>) -> [&'s [i64]; 2] {
        let row = place * self.size()..(place + 1) * self.size();
        let out = self.out.get(row.clone()).unwrap_or_else(|| {
            scratch.clear();
            scratch.extend(self.tasks.iter().map(|&other| self.scaled.leg(self.tasks[place], other)));
            scratch
        });
        [self.into.get(row).unwrap_or(out), out]
    }

    /// The places nearest to `place`, starting with itself. The depot is not among them.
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
