//! The task with nothing ever undone, which is easy to solve and says much about the real one.
//!
//! Nodes are literals and a few helpers; a step needs some nodes, gives others, and costs
//! −ln believability. A rule becomes a helper node that is either earned, by meeting the rule, or
//! bought, at the rule's penalty. A goal with a count becomes a ladder of "k of the first i".

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::story::ground::{GroundAction, GroundGoal, Literal, State, Task, negation};

pub const NONE: u32 = u32::MAX;
/// Counts above this are not worth a ladder: no story is that long.
const HIGHEST_RUNG: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Takes this ground action.
    Act(u32),
    /// A conditional effect of this ground action.
    Follow(u32),
    Penalty,
    Logic,
}

pub struct Step {
    pub needs: Vec<u32>,
    pub gives: Vec<u32>,
    pub role: Role,
}

pub struct Relaxation {
    pub steps: Vec<Step>,
    pub costs: Vec<f64>,
    /// For each node, the steps that need it.
    pub users: Vec<Vec<u32>>,
    /// For each node, the steps that give it.
    pub givers: Vec<Vec<u32>>,
    /// For each ground action, the steps whose cost it may pay.
    pub paid_by: Vec<Vec<u32>>,
    /// For each goal, the nodes that mean it is met once, twice and so on.
    pub ladders: Vec<Vec<u32>>,
    /// Nodes below this are literals.
    pub literals: u32,
    /// Always reached. Every step needs some node, if only this one.
    always: u32,
    /// Derived bits that could be cleared. How is not modelled, so it counts as free.
    assumed: Vec<Literal>,
    need_counts: Vec<u32>,
}

struct Builder {
    steps: Vec<(Step, f64)>,
    nodes: u32,
    always: u32,
    rule_nodes: FxHashMap<(Vec<Literal>, bool, u64), (u32, u32)>,
}

impl Builder {
    fn node(&mut self) -> u32 {
        self.nodes += 1;
        self.nodes - 1
    }

    fn step(&mut self, mut needs: Vec<u32>, gives: Vec<u32>, role: Role, cost: f64) -> u32 {
        needs.push(self.always);
        needs.sort_unstable();
        needs.dedup();
        needs.retain(|&node| node != self.always);
        needs.extend(needs.is_empty().then_some(self.always));
        self.steps.push((Step { needs, gives, role }, cost));
        self.steps.len() as u32 - 1
    }

    /// The node of a rule that is met by all of `when` or, if not `all`, by any of it failing.
    fn rule(&mut self, when: &[Literal], all: bool, penalty: f64) -> (u32, u32) {
        let key = (when.to_vec(), all, penalty.to_bits());
        if let Some(&known) = self.rule_nodes.get(&key) {
            return known;
        }
        let node = self.node();
        let ways = if all {
            vec![when.to_vec()]
        } else {
            when.iter().map(|&literal| vec![negation(literal)]).collect()
        };
        for needs in ways {
            self.step(needs, vec![node], Role::Logic, 0.0);
        }
        let bought = if penalty.is_finite() {
            self.step(Vec::new(), vec![node], Role::Penalty, penalty)
        } else {
            NONE
        };
        self.rule_nodes.insert(key, (node, bought));
        (node, bought)
    }

    /// Returns the steps whose cost the action may pay.
    fn action(&mut self, index: u32, action: &GroundAction) -> Vec<u32> {
        let best_case = -action
            .rules
            .iter()
            .fold(action.believability, |product, rule| product * rule.times.max(1.0))
            .ln();
        let (mut needs, mut paid) = (action.when.clone(), Vec::new());
        for rule in &action.rules {
            // Believability is capped at 1, so a surplus can swallow part of a penalty.
            let penalty = rule.times.ln().abs() + best_case.min(0.0);
            if penalty > 0.0 {
                let (node, bought) = self.rule(&rule.when, rule.unless == (rule.times < 1.0), penalty);
                needs.push(node);
                paid.extend((bought != NONE).then_some(bought));
            }
        }
        let done = self.node();
        let mut gives = vec![done];
        for effect in &action.effects {
            if effect.when.is_empty() {
                gives.extend(&effect.writes);
            } else {
                self.step(
                    [effect.when.as_slice(), &[done]].concat(),
                    effect.writes.clone(),
                    Role::Follow(index),
                    0.0,
                );
            }
        }
        paid.push(self.step(needs, gives, Role::Act(index), best_case.max(0.0)));
        paid
    }

    fn ladder(&mut self, goal: &GroundGoal) -> Vec<u32> {
        let mut rungs: Vec<u32> = Vec::new();
        for instance in &goal.instances {
            let height = (rungs.len() + 1).min(goal.wanted).min(HIGHEST_RUNG);
            let next: Vec<u32> = (0..height).map(|_| self.node()).collect();
            for (count, &node) in next.iter().enumerate() {
                if let Some(&without) = rungs.get(count) {
                    self.step(vec![without], vec![node], Role::Logic, 0.0);
                }
                let below = count.checked_sub(1).map(|count| rungs[count]);
                for way in instance {
                    self.step(way.iter().copied().chain(below).collect(), vec![node], Role::Logic, 0.0);
                }
            }
            rungs = next;
        }
        rungs
    }
}

fn index_by(nodes: u32, steps: &[Step], of: fn(&Step) -> &[u32]) -> Vec<Vec<u32>> {
    let mut index = vec![Vec::new(); nodes as usize];
    (0..)
        .zip(steps)
        .for_each(|(number, step)| of(step).iter().for_each(|&node| index[node as usize].push(number)));
    index
}

impl Relaxation {
    pub fn of(task: &Task) -> Self {
        let literals = 2 * task.bits as u32;
        let mut builder = Builder {
            steps: Vec::new(),
            nodes: literals + 1,
            always: literals,
            rule_nodes: FxHashMap::default(),
        };
        let paid_by: Vec<Vec<u32>> =
            (0..).zip(&task.actions).map(|(index, action)| builder.action(index, action)).collect();
        let mut written = vec![false; literals as usize];
        task.actions
            .iter()
            .flat_map(|action| &action.effects)
            .flat_map(|effect| &effect.writes)
            .for_each(|&literal| written[literal as usize] = true);
        let mut assumed = Vec::new();
        for derived in &task.derived {
            for alternative in &derived.alternatives {
                builder.step(alternative.clone(), vec![derived.literal], Role::Logic, 0.0);
            }
            let can_fail =
                derived.alternatives.iter().flatten().any(|&literal| written[negation(literal) as usize]);
            assumed.extend(can_fail.then_some(negation(derived.literal)));
        }
        let ladders: Vec<Vec<u32>> = task.goals.iter().map(|goal| builder.ladder(goal)).collect();

        // Only what can lead to a goal is kept.
        let (all_steps, all_costs): (Vec<Step>, Vec<f64>) = builder.steps.into_iter().unzip();
        let givers = index_by(builder.nodes, &all_steps, |step| &step.gives);
        let (mut useful, mut kept) = (vec![false; builder.nodes as usize], vec![false; all_steps.len()]);
        let mut pending = ladders.concat();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut useful[node as usize], true) {
                for &step in givers[node as usize]
                    .iter()
                    .filter(|&&step| !std::mem::replace(&mut kept[step as usize], true))
                {
                    pending.extend(&all_steps[step as usize].needs);
                }
            }
        }
        let (mut steps, mut costs, mut renumbered) = (Vec::new(), Vec::new(), vec![NONE; all_steps.len()]);
        for (old, mut step) in all_steps.into_iter().enumerate().filter(|(old, _)| kept[*old]) {
            step.gives.retain(|&node| useful[node as usize]);
            renumbered[old] = steps.len() as u32;
            steps.push(step);
            costs.push(all_costs[old]);
        }
        let still_paid = |paid: &Vec<u32>| {
            paid.iter().map(|&step| renumbered[step as usize]).filter(|&step| step != NONE).collect()
        };
        Self {
            users: index_by(builder.nodes, &steps, |step| &step.needs),
            givers: index_by(builder.nodes, &steps, |step| &step.gives),
            need_counts: steps.iter().map(|step| step.needs.len() as u32).collect(),
            paid_by: paid_by.iter().map(still_paid).collect(),
            steps,
            costs,
            ladders,
            literals,
            always: builder.always,
            assumed,
        }
    }

    /// For each goal, how many times it could be met at most, and for each action, whether it
    /// could ever be taken on the way to one.
    pub fn outlook(&self, task: &Task) -> (Vec<usize>, Vec<bool>) {
        let mut reach = Reach::default();
        reach.explore(self, &task.start, &self.costs, Combine::Max);
        let mut useful = vec![false; task.actions.len()];
        for (step, &waiting) in self.steps.iter().zip(&reach.waiting) {
            if let (Role::Act(action), 0) = (step.role, waiting) {
                useful[action as usize] = true;
            }
        }
        (
            self.ladders
                .iter()
                .map(|ladder| ladder.iter().filter(|&&rung| reach.is_reached(rung)).count())
                .collect(),
            useful,
        )
    }
}

/// How the costs of a step's needs add up. The sum guides well; the maximum never overestimates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Combine {
    Sum,
    Max,
}

/// The cheapest way to each node from one state.
#[derive(Default)]
pub struct Reach {
    pub cost: Vec<f64>,
    /// The step that gives each node most cheaply.
    pub supporter: Vec<u32>,
    /// For each step, how many needs are not reached, and the dearest of them once all are.
    pub waiting: Vec<u32>,
    pub dearest_need: Vec<u32>,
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

    /// Dijkstra's algorithm, where a step fires once its last need is settled.
    pub fn explore(&mut self, relaxation: &Relaxation, state: &State, costs: &[f64], combine: Combine) {
        self.cost.clear();
        self.cost.resize(relaxation.users.len(), f64::INFINITY);
        self.supporter.clear();
        self.supporter.resize(relaxation.users.len(), NONE);
        self.waiting.clone_from(&relaxation.need_counts);
        self.dearest_need.resize(relaxation.steps.len(), NONE);
        self.given.clear();
        self.given
            .extend((0..relaxation.literals / 2).map(|bit| 2 * bit + u32::from(!state.holds(&[2 * bit]))));
        self.given.extend(
            relaxation
                .assumed
                .iter()
                .filter(|&&literal| !state.holds(&[literal]))
                .chain([&relaxation.always]),
        );
        self.given.iter().for_each(|&node| self.cost[node as usize] = 0.0);
        self.free.clone_from(&self.given);

        while let Some(node) = self.next_settled() {
            let settled = self.cost[node as usize];
            for &index in &relaxation.users[node as usize] {
                let waiting = &mut self.waiting[index as usize];
                *waiting -= 1;
                if *waiting > 0 {
                    continue;
                }
                self.dearest_need[index as usize] = node;
                let step = &relaxation.steps[index as usize];
                let needs = if combine == Combine::Max {
                    settled
                } else {
                    step.needs.iter().map(|&need| self.cost[need as usize]).sum()
                };
                let cost = needs + costs[index as usize];
                for &given in &step.gives {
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
