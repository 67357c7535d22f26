//! The incumbent: the best solution that any stage of a search has found so far.
//!
//! A stage is one technique, such as the tree search or the annealing that follows it. The best score of
//! each is kept as well, so that a result can say what each technique contributed.

use super::{Observer, Progress};

/// How a domain scores its solutions, compares them and turns one into a result.
pub(crate) trait Evaluator {
    type Solution: Clone;
    type Score: Clone;
    type Output;

    /// `None` for a solution that cannot be used.
    fn score(&self, solution: &Self::Solution) -> Option<Self::Score>;

    fn is_better(&self, new: &Self::Score, old: &Self::Score) -> bool;

    /// Whether `new`, which `stage` found, should replace an incumbent that scores the same.
    fn wins_tie(&self, _stage: &str, _new: &Self::Solution, _old: &Self::Solution) -> bool {
        false
    }

    /// What an observer is shown of a new incumbent.
    fn output(&self, best: &Scored<Self>) -> Option<Self::Output>;
}

pub(crate) struct Scored<E: Evaluator + ?Sized> {
    pub solution: E::Solution,
    pub score: E::Score,
    /// The stage that found it.
    pub stage: &'static str,
}

pub(crate) struct Incumbent<'a, 'o, E: Evaluator> {
    evaluator: &'a E,
    best: Option<Scored<E>>,
    stages: Vec<(&'static str, E::Score)>,
    spent: f64,
    observe: &'a mut Observer<'o, E::Output>,
}

impl<'a, 'o, E: Evaluator> Incumbent<'a, 'o, E> {
    pub fn new(evaluator: &'a E, observe: &'a mut Observer<'o, E::Output>) -> Self {
        Self { evaluator, best: None, stages: Vec::new(), spent: 0.0, observe }
    }

    pub fn evaluator(&self) -> &'a E {
        self.evaluator
    }

    pub fn best(&self) -> Option<&Scored<E>> {
        self.best.as_ref()
    }

    /// The best score of each stage, in the order in which the stages first offered a solution.
    pub fn stages(&self) -> &[(&'static str, E::Score)] {
        &self.stages
    }

    /// Credits `stage` with the solution, and keeps it if it is the best so far. Returns whether it was kept.
    pub fn offer(&mut self, stage: &'static str, solution: &E::Solution) -> bool {
        let evaluator = self.evaluator;
        let Some(score) = evaluator.score(solution) else { return false };
        match self.stages.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, best)) if evaluator.is_better(&score, best) => *best = score.clone(),
            Some(_) => {}
            None => self.stages.push((stage, score.clone())),
        }
        let replaces = |best: &Scored<E>| {
            evaluator.is_better(&score, &best.score)
                || !evaluator.is_better(&best.score, &score)
                    && evaluator.wins_tie(stage, solution, &best.solution)
        };
        if !self.best.as_ref().is_none_or(replaces) {
            return false;
        }
        let best = self.best.insert(Scored { solution: solution.clone(), score, stage });
        (self.observe)(Progress::improved(self.spent, &|| evaluator.output(best)));
        true
    }

    /// Tells the observer that the share `spent` of the budget is gone.
    pub fn advance(&mut self, spent: f64) {
        self.spent = spent;
        (self.observe)(Progress::at(spent));
    }
}
