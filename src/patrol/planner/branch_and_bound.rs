//! The highest chance that one robot has of catching the walker, proved by branch and bound.
//!
//! The bound is the discounted mean (DMEAN) of Lau, Huang and Dissanayake. The walkers that are still
//! free spread as if nobody caught them, and a move earns those on its vertex, less the ones that
//! came there from the robot's previous vertex. No caught walker goes uncounted, so the longest
//! path through these earnings is at least what any route catches.

use super::judge::TOLERANCE;
use crate::patrol::Map;
use crate::patrol::walker::Walkway;

struct Search {
    walkway: Walkway,
    /// For each vertex, where the robot can go next, with the chance that a walker makes the same move.
    moves: Vec<Vec<(usize, f64)>>,
    best: f64,
}

/// `known` is a chance that some route reaches; the nearer to the best, the quicker the proof.
pub fn highest_capture(map: &Map, attack_time: u64, known: f64) -> Result<f64, String> {
    if !map.has_unit_edges() {
        return Err("branch and bound needs a map whose edges all cost 1".to_owned());
    }
    let walkway = Walkway::new(map, attack_time)?;
    let moves = |from: usize| {
        let onward = map.edges[from].iter().map(|edge| (edge.to, walkway.step_chance));
        onward.chain([(from, walkway.stay_chance(walkway.neighbours[from].len()))]).collect()
    };
    let (moves, opening) = ((0..map.size()).map(moves).collect(), walkway.opening.clone());
    let mut search = Search { walkway, moves, best: known };
    search.visit(map.start, opening, attack_time);
    Ok(search.best)
}

impl Search {
    fn visit(&mut self, vertex: usize, mut free: Vec<f64>, moves_left: u64) {
        free[vertex] = 0.0;
        let caught = 1.0 - free.iter().sum::<f64>();
        if caught + self.most_to_come(vertex, &free, moves_left) <= self.best + TOLERANCE {
            return;
        }
        if moves_left == 0 {
            self.best = caught;
            return;
        }
        let mut spread = free.clone();
        self.walkway.diffuse(&free, &mut spread, |weight| weight);
        for index in 0..self.moves[vertex].len() {
            self.visit(self.moves[vertex][index].0, spread.clone(), moves_left - 1);
        }
    }

    fn most_to_come(&self, vertex: usize, free: &[f64], moves_left: u64) -> f64 {
        let (mut before, mut after) = (free.to_vec(), free.to_vec());
        let mut earned = vec![f64::NEG_INFINITY; free.len()];
        let mut next = earned.clone();
        earned[vertex] = 0.0;
        for _ in 0..moves_left {
            self.walkway.diffuse(&before, &mut after, |weight| weight);
            next.fill(f64::NEG_INFINITY);
            for (from, moves) in self.moves.iter().enumerate().filter(|(from, _)| earned[*from].is_finite()) {
                for &(to, chance) in moves {
                    next[to] = next[to].max(earned[from] + after[to] - before[from] * chance);
                }
            }
            std::mem::swap(&mut before, &mut after);
            std::mem::swap(&mut earned, &mut next);
        }
        earned.into_iter().fold(0.0, f64::max)
    }
}
