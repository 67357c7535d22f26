//! Picks the choice to open next: one that many readers will meet, far from other choices, and unlike those that
//! the book has.

use super::turns::{Turn, TurnGraph};
use crate::story::model::formula::{Change, Predicate};
use crate::story::model::lifted::{Action, LiftedDomain};

/// The weight of a choice between doing a decisive act and doing something else.
const DECISION: f64 = 6.0;
/// The weight of an option with the same action as one that the turn has already.
const SAME_ACTION: f64 = 0.6;
const WAIT: f64 = 0.3;

pub struct Selector {
    /// For each action, whether it changes a fact that an outcome depends on.
    is_decisive: Vec<bool>,
    /// For each action, how often it has been picked.
    picks: Vec<u32>,
}

/// Where a turn stands among the choices of the book, for a reader who chooses at random.
#[derive(Clone, Copy, Default)]
struct Position {
    /// The chance of coming to the turn.
    chance: f64,
    /// The turns since the reader last had a choice, on the longest way.
    since_choice: f64,
    /// The turns until the next choice, or the end.
    until_choice: f64,
}

impl Selector {
    pub fn new(domain: &LiftedDomain) -> Self {
        let is_decisive = domain.actions.iter().map(|action| is_decisive(action, domain)).collect();
        Self { is_decisive, picks: vec![0; domain.actions.len()] }
    }

    /// Opens the best option that is left, and returns its turn and its number.
    pub fn open_next(&mut self, graph: &mut TurnGraph) -> Option<(usize, usize)> {
        let mut best: Option<(f64, usize, usize)> = None;
        for (index, (turn, position)) in graph.turns.iter().zip(positions(graph)).enumerate() {
            let room = match opened(turn).count() {
                0 | 1 => position.since_choice.min(position.until_choice),
                count => (count as f64).powi(-2),
            };
            for option in (0..turn.is_opened.len()).filter(|&option| !turn.is_opened[option]) {
                let value = position.chance * room * self.interest(turn, option);
                if best.is_none_or(|(most, ..)| value > most) {
                    best = Some((value, index, option));
                }
            }
        }
        let (_, turn, option) = best?;
        graph.open(turn, option);
        if let Some(action) = graph.turns[turn].game.offered_action(option) {
            self.picks[action] += 1;
        }
        Some((turn, option))
    }

    fn interest(&self, turn: &Turn, option: usize) -> f64 {
        let Some(action) = turn.game.offered_action(option) else { return WAIT };
        let others: Vec<usize> = opened(turn).filter_map(|other| turn.game.offered_action(other)).collect();
        let weight = if others.contains(&action) {
            SAME_ACTION
        } else if others.iter().chain([&action]).any(|&it| self.is_decisive[it]) {
            DECISION
        } else {
            1.0
        };
        weight / f64::from(1 + self.picks[action]).sqrt()
    }
}

fn is_decisive(action: &Action, domain: &LiftedDomain) -> bool {
    let is_tested = |fact: usize| {
        let mut conditions = domain.play.outcomes.iter().flat_map(|outcome| &outcome.goal.when);
        conditions.any(|it| it.contains(&|part| part.predicate == Predicate::Fact(fact)))
    };
    let mut effects = action.conditional_effects.iter().flat_map(|it| &it.effects);
    effects.any(|effect| matches!(effect.change, Change::Fact(fact, _) if is_tested(fact)))
}

fn opened(turn: &Turn) -> impl Iterator<Item = usize> {
    (0..turn.is_opened.len()).filter(|&option| turn.is_opened[option])
}

/// An option that is opened and not yet played counts as a choice, so that the picks of one batch keep apart.
fn positions(graph: &TurnGraph) -> Vec<Position> {
    let order = graph.in_order_from(TurnGraph::START);
    let options = |index: usize| opened(&graph.turns[index]).count();
    let mut positions = vec![Position::default(); graph.turns.len()];
    // The first page should end in a choice.
    positions[TurnGraph::START] = Position { chance: 1.0, since_choice: f64::INFINITY, until_choice: 0.0 };
    for &index in &order {
        let Position { chance, since_choice, .. } = positions[index];
        let since_choice = if options(index) > 1 { 1.0 } else { since_choice + 1.0 };
        for edge in graph.turns[index].edges.values() {
            let next = &mut positions[edge.to];
            next.chance += chance / options(index) as f64;
            next.since_choice = next.since_choice.max(since_choice);
        }
    }
    for &index in order.iter().rev() {
        let until = |to: usize| if options(to) == 1 { positions[to].until_choice + 1.0 } else { 1.0 };
        positions[index].until_choice =
            graph.turns[index].edges.values().map(|edge| until(edge.to)).fold(0.0, f64::max);
    }
    positions
}
