//! The turns that have been played, and the choices that lead from one to another. The graph has no cycle.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::line::{Line, Step};
use crate::story::play::Game;

/// A point at which the player chooses, or the end of a game.
pub struct Turn {
    pub game: Game,
    /// For each option, whether it has been picked to be played. One that led nowhere new has no edge.
    pub is_opened: Vec<bool>,
    /// By option, so that links come in the order of the game's menu and do not show which was suggested.
    pub edges: BTreeMap<usize, Edge>,
}

pub struct Edge {
    /// What is told between the choice and the next turn.
    pub paragraphs: Vec<String>,
    pub to: usize,
}

pub struct TurnGraph {
    pub turns: Vec<Turn>,
    /// The first turn that was reached with each `state_key`.
    by_world: FxHashMap<u64, usize>,
}

impl TurnGraph {
    pub const START: usize = 0;

    pub fn new(game: &Game) -> Self {
        let mut graph = Self { turns: Vec::new(), by_world: FxHashMap::default() };
        graph.push(game.clone());
        graph
    }

    pub fn has(&self, world: u64) -> bool {
        self.by_world.contains_key(&world)
    }

    pub fn open(&mut self, turn: usize, option: usize) {
        self.turns[turn].is_opened[option] = true;
    }

    /// Adds a line as far as the first world that is in the graph already. If that world comes before `from`,
    /// the line only goes round in a circle, and is dropped.
    pub fn add(&mut self, from: usize, mut line: Line) {
        let known =
            |step: &Step| self.by_world.get(&step.game.state_key()).filter(|_| !step.game.has_ended());
        let join = line.steps.iter().enumerate().find_map(|(index, step)| Some((index, *known(step)?)));
        if let Some((index, target)) = join {
            if self.in_order_from(target).contains(&from) {
                return;
            }
            line.steps.truncate(index + 1);
            line.other_endings.clear();
        }
        let Some(last) = line.steps.pop() else { return };
        let before = line.steps.into_iter().fold(from, |turn, step| self.link(turn, step, None));
        self.link(before, last, join.map(|(_, target)| target));
        for step in line.other_endings {
            self.link(before, step, None);
        }
    }

    /// Adds the edge of a step, which leads to `target` or else to a new turn. Returns where it leads.
    fn link(&mut self, from: usize, Step { option, game }: Step, target: Option<usize>) -> usize {
        let told = self.turns[from].game.story().scenes.len();
        let paragraphs = game.story().scenes.iter().skip(told).map(|scene| scene.text.clone()).collect();
        let to = target.unwrap_or_else(|| self.push(game));
        self.open(from, option);
        self.turns[from].edges.insert(option, Edge { paragraphs, to });
        to
    }

    fn push(&mut self, game: Game) -> usize {
        let index = self.turns.len();
        if !game.has_ended() {
            self.by_world.entry(game.state_key()).or_insert(index);
        }
        self.turns.push(Turn { is_opened: vec![false; game.choices().len()], edges: BTreeMap::new(), game });
        index
    }

    /// The turns that can be reached from `start`, each before all that it leads to.
    pub fn in_order_from(&self, start: usize) -> Vec<usize> {
        topological_order(start, self.turns.len(), &|turn| {
            self.turns[turn].edges.values().map(|edge| edge.to).collect()
        })
    }
}

/// The nodes of an acyclic graph that `start` leads to, each before its successors. What follows a first
/// successor comes before the second successor, unless that leads to it as well.
pub fn topological_order(start: usize, count: usize, successors: &dyn Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let (mut is_seen, mut order) = (vec![false; count], Vec::new());
    let mut stack = vec![(start, successors(start))];
    while let Some((node, waiting)) = stack.last_mut() {
        match waiting.pop() {
            Some(next) if std::mem::replace(&mut is_seen[next], true) => {}
            Some(next) => stack.push((next, successors(next))),
            None => {
                order.push(*node);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}
