//! The highest probability with which one robot can catch the walker, proved by branch and bound.
//!
//! The bound is the discounted mean (DMEAN) of Lau, Huang and Dissanayake. The uncaught probability mass is
//! diffused as if nobody caught any of it. A move earns the mass on the vertex that it enters, less the mass
//! that came there from the robot's previous vertex, which was counted already. Every capture is counted at
//! least once, so the longest path through these earnings is at least what any route catches.

use crate::patrol::error::Error;
use crate::patrol::evaluation::evaluator::TOLERANCE;
use crate::patrol::evaluation::random_walk::RandomWalk;
use crate::patrol::model::map::Map;

/// Why the optimum cannot be computed on a map.
#[derive(Debug, thiserror::Error)]
pub enum ProofError {
    #[error("branch and bound needs a map whose edges all cost 1")]
    NonUnitEdges,
    #[error(transparent)]
    TooLarge(#[from] Error),
}

struct BranchAndBound {
    random_walk: RandomWalk,
    /// For each vertex, where the robot can go next, with the probability that the walker makes the same
    /// move.
    moves: Vec<Vec<(usize, f64)>>,
    best: f64,
}

/// `known` is a capture probability that some route reaches. The nearer it is to the optimum, the more is
/// pruned.
pub fn optimal_capture(map: &Map, attack_time: u64, known: f64) -> Result<f64, ProofError> {
    if !map.has_unit_edges() {
        return Err(ProofError::NonUnitEdges);
    }
    let random_walk = RandomWalk::new(map, attack_time)?;
    let moves = |from: usize| {
        let onward = map.edges[from].iter().map(|edge| (edge.to, random_walk.step_probability));
        onward.chain([(from, random_walk.stay_probability(random_walk.neighbours[from].len()))]).collect()
    };
    let (moves, initial) =
        ((0..map.vertex_count()).map(moves).collect(), random_walk.initial_distribution.clone());
    let mut search = BranchAndBound { random_walk, moves, best: known };
    search.branch(map.start, initial, attack_time);
    Ok(search.best)
}

impl BranchAndBound {
    /// Searches depth first from a robot that has just entered `vertex`.
    fn branch(&mut self, vertex: usize, mut uncaught: Vec<f64>, moves_left: u64) {
        uncaught[vertex] = 0.0;
        let caught = 1.0 - uncaught.iter().sum::<f64>();
        if caught + self.dmean_bound(vertex, &uncaught, moves_left) <= self.best + TOLERANCE {
            return;
        }
        if moves_left == 0 {
            self.best = caught;
            return;
        }
        let mut diffused = uncaught.clone();
        self.random_walk.diffuse(&uncaught, &mut diffused, |weight| weight);
        for index in 0..self.moves[vertex].len() {
            self.branch(self.moves[vertex][index].0, diffused.clone(), moves_left - 1);
        }
    }

    /// An upper bound on the mass that the remaining moves can catch.
    fn dmean_bound(&self, vertex: usize, uncaught: &[f64], moves_left: u64) -> f64 {
        let (mut before, mut after) = (uncaught.to_vec(), uncaught.to_vec());
        let mut longest_path = vec![f64::NEG_INFINITY; uncaught.len()];
        let mut next = longest_path.clone();
        longest_path[vertex] = 0.0;
        for _ in 0..moves_left {
            self.random_walk.diffuse(&before, &mut after, |weight| weight);
            next.fill(f64::NEG_INFINITY);
            for (from, moves) in
                self.moves.iter().enumerate().filter(|(from, _)| longest_path[*from].is_finite())
            {
                for &(to, probability) in moves {
                    next[to] = next[to].max(longest_path[from] + after[to] - before[from] * probability);
                }
            }
            std::mem::swap(&mut before, &mut after);
            std::mem::swap(&mut longest_path, &mut next);
        }
        longest_path.into_iter().fold(0.0, f64::max)
    }
}
