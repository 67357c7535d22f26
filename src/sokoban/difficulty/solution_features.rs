//! Measures what a player meets along a shortest solution: how many pushes there are to choose from, and how
//! misleading they are.
//!
//! The player is modelled as choosing among the legal pushes at random, without looking ahead, but with a
//! liking for those that bring the boxes nearer their goals.

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::rules::moves::{Cell, Direction, Push};

/// How many times likelier the player is to try a push that lowers the matching bound.
const GREEDY_PUSH_WEIGHT: f64 = 4.0;

/// Sums over the positions of a shortest solution.
#[derive(Clone, Copy, Debug, Default)]
pub struct SolutionFeatures {
    /// Minus the logarithm of the chance that the modelled player keeps to a shortest solution all the way.
    pub surprise: f64,
    /// The number of legal pushes after which every box could still reach a goal of its own.
    pub choices: u32,
    /// The number of those pushes that lower the matching bound, but are not known to lead to a solution.
    pub traps: u32,
}

/// Where a push leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PushOutcome {
    /// It begins a shortest solution.
    Optimal,
    /// The level can still be solved, but with more pushes.
    Suboptimal,
    /// No solution is known after it.
    Losing,
}

/// A position on bitboards, with the room that it is in.
pub struct GridPosition<'a, const N: usize> {
    pub grid: &'a Grid<N>,
    pub floor: Bits<N>,
    pub boxes: Bits<N>,
    pub player: Cell,
}

impl<const N: usize> GridPosition<'_, N> {
    /// Each legal push, and the boxes after it.
    pub fn pushes(&self) -> impl Iterator<Item = (Push, Bits<N>)> + use<'_, N> {
        let free = self.floor & !self.boxes;
        let pushable = self.grid.pushable(self.boxes, self.grid.flood(self.player, free), free);
        let pushes = Direction::ALL.into_iter().flat_map(move |direction| {
            pushable[direction as usize].cells().map(move |from| Push { from, direction })
        });
        pushes.map(|push| (push, self.after(push)))
    }

    fn after(&self, push: Push) -> Bits<N> {
        self.boxes.without(push.from).with(push.direction.neighbour(push.from, self.grid.width))
    }

    /// Plays `shortest` from this position and measures it. `outcome` classifies a push, given the boxes
    /// after it and the rest of the solution. If that returns `None`, so does this.
    pub fn measure_solution(
        mut self,
        shortest: &[Push],
        matching: &mut Matching,
        outcome: impl Fn(Push, &Bits<N>, &[Push]) -> Option<PushOutcome>,
    ) -> Option<SolutionFeatures> {
        let mut features = SolutionFeatures::default();
        for (made, &next) in shortest.iter().enumerate() {
            let bound = matching.bound(self.boxes.cells())?;
            let (mut optimal, mut all) = (0.0, 0.0);
            for (push, boxes) in self.pushes() {
                let Some(bound_after) =
                    matching.bound_after(push.from, push.direction.neighbour(push.from, self.grid.width))
                else {
                    continue;
                };
                let (outcome, weight) = (
                    outcome(push, &boxes, &shortest[made..])?,
                    if bound_after < bound { GREEDY_PUSH_WEIGHT } else { 1.0 },
                );
                (optimal, all) =
                    (optimal + weight * f64::from(outcome == PushOutcome::Optimal), all + weight);
                features.choices += 1;
                features.traps += u32::from(bound_after < bound && outcome == PushOutcome::Losing);
            }
            features.surprise += (f64::max(all, 1.0) / f64::max(optimal, 1.0)).ln();
            (self.boxes, self.player) = (self.after(next), next.from);
        }
        Some(features)
    }
}
