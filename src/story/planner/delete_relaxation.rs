//! The task with nothing ever undone, which is easy to solve and says much about the real one.
//!
//! Nodes are literals and a few helpers; a step needs some nodes, gives others, and costs
//! −ln believability. A rule becomes a helper node that is either earned, by meeting the rule, or
//! bought, at the rule's penalty. A goal with a count becomes a ladder of "k of the first i".

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::reach::{Combine, Reach};
use crate::anytime::Stop;
use crate::story::ground::{GroundAction, GroundGoal, Literal, Task, negation};

pub const NONE: u32 = u32::MAX;
/// A ladder takes a node for each instance and rung, so it stops at this count.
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
    pub always: u32,
    pub needed_literals: Vec<Literal>,
    /// Literals that nothing can bring about, such as being alive, with the steps that they bar
    /// by failing. Most needs are of this kind, and are left out of `needs` for speed.
    pub guards: Vec<(Literal, Vec<u32>)>,
    pub need_counts: Vec<u32>,
    /// Every step's `gives` in one row, and where each starts, for the inner loop.
    all_gives: Vec<u32>,
    gives_start: Vec<u32>,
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
        needs.sort_unstable();
        needs.dedup();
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
    /// `None` if `stop` falls due.
    pub fn of(task: &Task, stop: &Stop) -> Option<Self> {
        let goes_on = || (!stop.is_due()).then_some(());
        let literals = 2 * task.bits as u32;
        let mut builder = Builder {
            steps: Vec::new(),
            nodes: literals + 1,
            always: literals,
            rule_nodes: FxHashMap::default(),
        };
        let paid_by: Vec<Vec<u32>> = (0..)
            .zip(&task.actions)
            .map(|(index, action)| goes_on().map(|()| builder.action(index, action)))
            .collect::<Option<_>>()?;
        let mut written = vec![false; literals as usize];
        task.actions
            .iter()
            .flat_map(|action| &action.effects)
            .flat_map(|effect| &effect.writes)
            .for_each(|&literal| written[literal as usize] = true);
        // How a derived bit could be cleared is not modelled, so where it could, that is free.
        let mut assumed = vec![false; builder.nodes as usize];
        for derived in &task.derived {
            for alternative in &derived.alternatives {
                builder.step(alternative.clone(), vec![derived.literal], Role::Logic, 0.0);
            }
            let can_fail =
                derived.alternatives.iter().flatten().any(|&literal| written[negation(literal) as usize]);
            assumed[negation(derived.literal) as usize] = can_fail;
        }
        let ladders: Vec<Vec<u32>> = task.goals.iter().map(|goal| builder.ladder(goal)).collect();
        assumed.resize(builder.nodes as usize, false);

        goes_on()?;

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
        let mut guards: BTreeMap<Literal, Vec<u32>> = BTreeMap::new();
        for (old, mut step) in all_steps.into_iter().enumerate().filter(|(old, _)| kept[*old]) {
            step.gives.retain(|&node| useful[node as usize]);
            let is_guard = |node: u32| node < literals && givers[node as usize].is_empty();
            for node in
                step.needs.extract_if(.., |node| is_guard(*node)).filter(|&node| !assumed[node as usize])
            {
                guards.entry(node).or_default().push(steps.len() as u32);
            }
            step.needs.extend(step.needs.is_empty().then_some(builder.always));
            renumbered[old] = steps.len() as u32;
            steps.push(step);
            costs.push(all_costs[old]);
        }
        goes_on()?;
        let still_paid = |paid: &Vec<u32>| {
            paid.iter().map(|&step| renumbered[step as usize]).filter(|&step| step != NONE).collect()
        };
        let users = index_by(builder.nodes, &steps, |step| &step.needs);
        let ends = steps.iter().scan(0, |end, step| {
            *end += step.gives.len() as u32;
            Some(*end)
        });
        Some(Self {
            needed_literals: (0..literals).filter(|&literal| !users[literal as usize].is_empty()).collect(),
            users,
            guards: guards.into_iter().collect(),
            all_gives: steps.iter().flat_map(|step| &step.gives).copied().collect(),
            gives_start: [0].into_iter().chain(ends).collect(),
            givers: index_by(builder.nodes, &steps, |step| &step.gives),
            need_counts: steps.iter().map(|step| step.needs.len() as u32).collect(),
            paid_by: paid_by.iter().map(still_paid).collect(),
            steps,
            costs,
            ladders,
            literals,
            always: builder.always,
        })
    }

    #[inline]
    pub fn gives(&self, step: u32) -> &[u32] {
        &self.all_gives
            [self.gives_start[step as usize] as usize..self.gives_start[step as usize + 1] as usize]
    }

    /// For each goal, a count that no plot exceeds.
    pub fn most_met(&self, task: &Task) -> Vec<usize> {
        let mut reach = Reach::default();
        reach.explore(self, &task.start, &self.costs, Combine::Max);
        let most = |(ladder, goal): (&Vec<u32>, &GroundGoal)| {
            match ladder.iter().filter(|&&rung| reach.is_reached(rung)).count() {
                // The ladder was cut short, so it rules out no higher count.
                HIGHEST_RUNG => goal.wanted.min(goal.instances.len()),
                count => count,
            }
        };
        self.ladders.iter().zip(&task.goals).map(most).collect()
    }
}
