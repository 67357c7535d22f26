//! Root parallelism: several trees search independently, in rounds, and share the best score between
//! rounds.

use rayon::prelude::*;

use super::tree::Tree;
use super::{Config, Problem, Solution};
use crate::anytime::{Budget, BudgetMeter, Stop};

/// The iterations of each tree in a round. Fewer would spend too long waiting for the other threads, and more
/// would delay the reports of progress.
const ROUND: u64 = 256;

/// A report from a running tree search.
#[derive(Debug)]
#[non_exhaustive]
pub struct Progress<'a, A> {
    /// Iterations of all trees so far.
    pub iterations: u64,
    /// The share of the budget that is gone, from 0 to 1.
    pub spent: f64,
    /// A solution better than every earlier one, if one has just been found.
    pub new_best: Option<&'a Solution<A>>,
}

/// What a search found, and what it cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome<A> {
    /// The best solution. `None` only if the search ended before its first rollout.
    pub best: Option<Solution<A>>,
    /// Every branch was searched or bounded, so no better solution exists.
    pub proved: bool,
    /// Iterations of all trees.
    pub iterations: u64,
    /// The sum of each tree's largest number of nodes.
    pub peak_nodes: usize,
}

/// Searches until the budget is spent, `stop` is requested or nothing is left to search.
/// `observe` hears of each new best, in order, and of the end of each round.
pub fn search<P: Problem>(
    problem: &P,
    config: &Config,
    stop: &Stop,
    mut observe: impl FnMut(Progress<'_, P::Action>),
) -> Outcome<P::Action> {
    run_rounds(problem, config, stop, &mut observe)
}

/// Takes its observer as a trait object, so that it is compiled once for each problem and not for each caller.
fn run_rounds<P: Problem>(
    problem: &P,
    config: &Config,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_, P::Action>),
) -> Outcome<P::Action> {
    let meter = BudgetMeter::start(config.budget, stop);
    let mut trees: Vec<_> = (0..config.trees).map(|index| Tree::new(problem, config, index)).collect();
    let mut best: Option<Solution<P::Action>> = None;
    let mut iterations = 0;
    loop {
        let left = match config.budget {
            Budget::Iterations(limit) => limit - iterations,
            Budget::Time(_) => u64::MAX,
        };
        let proved = trees.iter().any(Tree::has_proof);
        if left == 0 || proved || trees.iter().all(Tree::is_finished) || meter.stop().is_due() {
            let peak_nodes = trees.iter().map(|tree| tree.peak_nodes).sum();
            return Outcome { best, proved, iterations, peak_nodes };
        }
        let unfinished = trees.iter_mut().filter(|tree| !tree.is_finished());
        grow_round(unfinished.map(|tree| tree as &mut dyn Grow).collect(), left, meter.stop());
        iterations = trees.iter().map(|tree| tree.iterations).sum();
        let spent = meter.spent(iterations);

        let mut found: Vec<_> = trees.iter_mut().flat_map(|tree| tree.improvements.drain(..)).collect();
        found.sort_by_key(|(iteration, _)| *iteration);
        for (_, solution) in found {
            if best.as_ref().is_none_or(|best| solution.score > best.score) {
                observe(Progress { iterations, spent, new_best: Some(&solution) });
                trees.iter_mut().for_each(|tree| tree.incumbent = solution.score);
                best = Some(solution);
            }
        }
        observe(Progress { iterations, spent, new_best: None });
    }
}

/// A tree of any problem. It hides the problem's type from rayon, whose code is then compiled only once.
trait Grow: Send {
    fn grow(&mut self, iterations: u64, stop: &Stop);
}

impl<P: Problem> Grow for Tree<'_, P> {
    fn grow(&mut self, iterations: u64, stop: &Stop) {
        Tree::grow(self, iterations, stop);
    }
}

/// Shares at most `left` iterations among the trees, and grows them side by side.
fn grow_round(mut trees: Vec<&mut dyn Grow>, left: u64, stop: &Stop) {
    let count = trees.len() as u64;
    trees.par_iter_mut().enumerate().for_each(|(index, tree)| {
        let share = left / count + u64::from((index as u64) < left % count);
        tree.grow(share.min(ROUND), stop);
    });
}
