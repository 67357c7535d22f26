//! What a player meets along a shortest solution: how many pushes are on offer, and how misleading they are.

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::rules::moves::{Cell, Direction, Push};

/// How much likelier a person is to try a push that brings the boxes nearer their goals.
const GREEDY_PUSH_WEIGHT: f64 = 4.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct SolutionFeatures {
    /// Minus the logarithm of the chance that a player who does not look ahead keeps to a shortest solution.
    pub surprise: f64,
    /// The pushes on offer after which every box could still reach a goal of its own.
    pub choices: u32,
    /// Those that bring the boxes nearer their goals, and are not known to win.
    pub traps: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PushOutcome {
    Optimal,
    Suboptimal,
    Losing,
}

/// A position on the way, in cells of a grid.
pub struct GridPosition<'a, const N: usize> {
    pub grid: &'a Grid<N>,
    pub floor: Bits<N>,
    pub boxes: Bits<N>,
    pub player: Cell,
}

impl<const N: usize> GridPosition<'_, N> {
    /// Each push that can be made, and the boxes after it.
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

    /// `outcome` judges a push, given the boxes after it and the part of the solution that is left to
    /// make. `None` from it gives up.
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
