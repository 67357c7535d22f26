//! Some of the tasks as a small problem of their own, with its legs in a table. The depot is place 0.

use std::sync::OnceLock;

use super::Plan;
use crate::allocation::model::scaled::{Model, Need};

/// Above this many places, legs are worked out as they are needed.
const LARGEST_TABLE: usize = 1600;
const NEAR: usize = 100;

pub struct Part<'a> {
    model: &'a Model<'a>,
    /// Each place's number in the whole problem, rising.
    pub tasks: Vec<usize>,
    pub needs: Vec<Need>,
    pub capacity: i64,
    /// Row by row: the legs out of each place, and, where they differ, into it.
    out: Vec<i64>,
    into: Vec<i64>,
    near: Vec<OnceLock<Vec<usize>>>,
}

impl<'a> Part<'a> {
    pub fn new(model: &'a Model<'a>, plan: &Plan) -> Self {
        let mut tasks: Vec<usize> =
            plan.routes.iter().flatten().chain(&plan.absent).copied().chain([0]).collect();
        tasks.sort_unstable();
        let table = |leg: &dyn Fn(usize, usize) -> i64| {
            let mut table = Vec::with_capacity(tasks.len().pow(2));
            tasks.iter().for_each(|&a| table.extend(tasks.iter().map(|&b| leg(a, b))));
            table
        };
        let is_small = tasks.len() <= LARGEST_TABLE || !model.is_symmetric;
        Self {
            model,
            needs: tasks.iter().map(|&task| model.needs[task]).collect(),
            capacity: model.capacity,
            out: if is_small { table(&|a, b| model.leg(a, b)) } else { Vec::new() },
            into: if model.is_symmetric { Vec::new() } else { table(&|a, b| model.leg(b, a)) },
            near: vec![OnceLock::new(); tasks.len()],
            tasks,
        }
    }

    /// The same, with the depot closing no later than `deadline`.
    pub fn closing_by(mut self, deadline: Option<i64>) -> Self {
        self.needs[0].due = self.needs[0].due.min(deadline.unwrap_or(i64::MAX));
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
            .unwrap_or_else(|| self.model.leg(self.tasks[from], self.tasks[to]))
    }

    /// The legs into a place from each other, and out of it to each.
    pub fn legs_of<'s>(&'s self, place: usize, scratch: &'s mut Vec<i64>) -> [&'s [i64]; 2] {
        let row = place * self.size()..(place + 1) * self.size();
        let out = self.out.get(row.clone()).unwrap_or_else(|| {
            scratch.clear();
            scratch.extend(self.tasks.iter().map(|&other| self.model.leg(self.tasks[place], other)));
            scratch
        });
        [self.into.get(row).unwrap_or(out), out]
    }

    /// The tasks nearest to one, itself first.
    pub fn near(&self, place: usize) -> &[usize] {
        self.near[place].get_or_init(|| {
            let away = |other: usize| {
                if other == place { -1 } else { self.leg(place, other) + self.leg(other, place) }
            };
            let mut near: Vec<(i64, usize)> = (1..self.size()).map(|other| (away(other), other)).collect();
            if near.len() > NEAR {
                near.select_nth_unstable(NEAR);
                near.truncate(NEAR);
            }
            near.sort_unstable();
            near.iter().map(|pair| pair.1).collect()
        })
    }
}
