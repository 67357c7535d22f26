//! One UCT tree and its iteration: select by UCB1, expand, roll out, back-propagate.
//!
//! A node is closed when nothing below it is left to search, because every child is closed or because its
//! upper bound cannot beat the incumbent. Selection skips closed nodes, and a closed root ends the search.

use rand::RngExt;

use super::arena::{Arena, Node, NodeId, ROOT};
use super::history::HistoryTable;
use super::{Bias, Config, Problem, Solution};
use crate::anytime::Stop;
use crate::random::{Rng, seeded};

/// Selection bias blends a node's mean score with that of the history table until the node has this many
/// visits (`q` in the thesis's equation 5.5).
const TRUSTED_VISITS: f64 = 20.0;
/// A prime above any branching factor. Stepping through a node's actions by it, modulo their number, meets
/// each of them once, in an order that looks random.
const SHUFFLE_STRIDE: u64 = 2_654_435_761;

pub(super) struct Tree<'a, P: Problem> {
    problem: &'a P,
    config: &'a Config,
    exploration: f64,
    node_limit: usize,
    rng: Rng,
    arena: Arena<P::Action>,
    history: HistoryTable<P::Action>,
    /// The state at the root. Each commitment moves the root down, so it is the state after the first
    /// `committed` of `actions`.
    root_state: P::State,
    committed: usize,
    // Buffers of the current iteration.
    state: P::State,
    actions: Vec<P::Action>,
    path: Vec<NodeId>,
    legal: Vec<P::Action>,
    cumulative_weights: Vec<f64>,
    /// The best score known to this tree, its own or another's.
    pub incumbent: f64,
    /// Each solution that beat the incumbent since the last round, with its iteration.
    pub improvements: Vec<(u64, Solution<P::Action>)>,
    pub iterations: u64,
    pub peak_nodes: usize,
}

impl<'a, P: Problem> Tree<'a, P> {
    pub fn new(problem: &'a P, config: &'a Config, index: usize) -> Self {
        let mut rng = seeded(config.seed, index as u64);
        let node_limit = config.memory / config.trees / size_of::<Node<P::Action>>();
        Self {
            problem,
            config,
            exploration: config.exploration_of(index),
            node_limit: node_limit.clamp(64, NodeId::MAX as usize / 2),
            arena: Arena::new(rng.random()),
            rng,
            history: HistoryTable::new(),
            root_state: problem.start(),
            committed: 0,
            state: problem.start(),
            actions: Vec::new(),
            path: Vec::new(),
            legal: Vec::new(),
            cumulative_weights: Vec::new(),
            incumbent: f64::NEG_INFINITY,
            improvements: Vec::new(),
            iterations: 0,
            peak_nodes: 1,
        }
    }

    /// Nothing is left to search below the root.
    pub fn is_finished(&self) -> bool {
        self.arena[ROOT].closed
    }

    /// The whole problem was searched or bounded, so the incumbent is the optimum.
    pub fn has_proof(&self) -> bool {
        self.is_finished() && self.committed == 0
    }

    /// Runs up to `iterations` iterations.
    pub fn grow(&mut self, iterations: u64, stop: &Stop) {
        for _ in 0..iterations {
            if self.is_finished() || stop.is_due() {
                return;
            }
            // An iteration adds a node, and perhaps its cyclic sibling.
            if self.arena.len() + 2 > self.node_limit {
                self.arena.prune(self.node_limit / 2);
            }
            self.iterate();
            self.iterations += 1;
            self.peak_nodes = self.peak_nodes.max(self.arena.len());
            if self.config.commit_every.is_some_and(|n| self.iterations.is_multiple_of(n)) {
                self.commit();
            }
        }
    }

    fn iterate(&mut self) {
        self.state.clone_from(&self.root_state);
        self.actions.truncate(self.committed);
        self.path.clear();
        self.path.push(ROOT);
        if self.descend() {
            let score = self.roll_out();
            self.back_propagate(score);
        }
        self.close_finished_ancestors();
    }

    /// Walks down to a node that needs a rollout. False if the walk met a branch to cut instead.
    fn descend(&mut self) -> bool {
        let mut node = ROOT;
        loop {
            if self.problem.upper_bound(&self.state) <= self.incumbent {
                self.arena[node].closed = true;
                return false;
            }
            if node != ROOT && self.arena[node].visits == 0 {
                return true;
            }
            let child = if self.arena[node].expanded { self.select(node) } else { self.expand(node) };
            match child {
                Some(child) => node = child,
                None => {
                    self.arena[node].closed = true;
                    return !self.arena[node].expanded;
                }
            }
        }
    }

    fn select(&mut self, parent: NodeId) -> Option<NodeId> {
        let log_visits = (self.arena[parent].visits.max(1) as f64).ln();
        let open = self.arena.children(parent).filter(|&child| !self.arena[child].closed);
        let (child, _) = open
            .map(|child| (child, self.ucb1(&self.arena[child], log_visits)))
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        self.enter(child);
        Some(child)
    }

    /// The mean score plus the exploration term. An unvisited node comes before all others.
    fn ucb1(&self, node: &Node<P::Action>, log_parent_visits: f64) -> f64 {
        if node.visits == 0 {
            return f64::INFINITY;
        }
        let visits = node.visits as f64;
        let mut value = node.total / visits;
        if self.config.bias == Bias::Selection
            && visits < TRUSTED_VISITS
            && let Some(action) = node.action
        {
            let trust = visits / TRUSTED_VISITS;
            value = trust * value + (1.0 - trust) * self.history.mean(action);
        }
        value + self.exploration * (log_parent_visits / visits).sqrt()
    }

    /// Adds and enters the next untried child. `None` at a final state.
    fn expand(&mut self, parent: NodeId) -> Option<NodeId> {
        self.list_legal_actions();
        let count = self.legal.len() as u64;
        let node = &mut self.arena[parent];
        let turn = u64::from(node.shuffle) + u64::from(node.tried) * SHUFFLE_STRIDE;
        let action = self.legal[turn.checked_rem(count)? as usize];
        node.tried += 1;
        node.expanded = u64::from(node.tried) == count;
        let child = self.arena.add_child(parent, action, self.rng.random());
        self.enter(child);
        if let Some(cycle) = self.problem.cyclic_arm(&self.state, action) {
            self.arena.add_child(parent, cycle, self.rng.random());
        }
        Some(child)
    }

    fn enter(&mut self, child: NodeId) {
        self.path.push(child);
        if let Some(action) = self.arena[child].action {
            self.take(action);
        }
    }

    fn take(&mut self, action: P::Action) {
        self.problem.apply(&mut self.state, action);
        self.actions.push(action);
    }

    fn list_legal_actions(&mut self) {
        self.legal.clear();
        self.problem.actions(&self.state, &mut self.legal);
    }

    fn roll_out(&mut self) -> f64 {
        let steps_in_tree = self.actions.len();
        while let Some(action) = self.draw_rollout_action() {
            self.take(action);
        }
        if self.actions.len() == steps_in_tree
            && let Some(&leaf) = self.path.last()
        {
            self.arena[leaf].closed = true;
        }
        self.problem.score(&self.state)
    }

    fn draw_rollout_action(&mut self) -> Option<P::Action> {
        self.list_legal_actions();
        let last = self.legal.len().checked_sub(1)?;
        self.cumulative_weights.clear();
        let mut total = 0.0;
        for &action in &self.legal {
            let mut weight = self.problem.rollout_weight(&self.state, action);
            if self.config.bias == Bias::Rollout {
                weight *= self.history.preference(action);
            }
            total += weight;
            self.cumulative_weights.push(total);
        }
        let index = if total > 0.0 {
            let threshold = self.rng.random::<f64>() * total;
            self.cumulative_weights.partition_point(|&sum| sum <= threshold).min(last)
        } else {
            self.rng.random_range(0..=last as u32) as usize
        };
        Some(self.legal[index])
    }

    fn back_propagate(&mut self, score: f64) {
        for &id in &self.path {
            let node = &mut self.arena[id];
            node.visits += 1;
            node.total += score;
        }
        if self.config.bias != Bias::None {
            self.history.record(&self.actions, score);
        }
        if score > self.incumbent {
            self.incumbent = score;
            let solution = Solution { actions: self.actions.clone(), score };
            self.improvements.push((self.iterations, solution));
        }
    }

    fn close_finished_ancestors(&mut self) {
        for pair in self.path.windows(2).rev() {
            let (parent, child) = (pair[0], pair[1]);
            let finished = self.arena[child].closed
                && self.arena[parent].expanded
                && self.arena.children(parent).all(|sibling| self.arena[sibling].closed);
            if !finished {
                return;
            }
            self.arena[parent].closed = true;
        }
    }

    /// Makes the most visited child the root, and drops its siblings (thesis 5.5.1).
    fn commit(&mut self) {
        let open = self.arena.children(ROOT).filter(|&child| !self.arena[child].closed);
        if let Some(child) = open.max_by_key(|&child| self.arena[child].visits)
            && let Some(action) = self.arena[child].action
        {
            self.problem.apply(&mut self.root_state, action);
            self.actions.truncate(self.committed);
            self.actions.push(action);
            self.committed += 1;
            self.arena.reroot(child);
        }
    }
}
