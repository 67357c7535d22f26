//! What to do from a position: the next push, or that the position is lost. And where a box can be taken.

use rustc_hash::FxHashMap;

use crate::anytime::Stop;
use crate::sokoban::rules::board::{Board, Cell};
use crate::sokoban::rules::floor_graph::{Maze, Reach, WALL, Way};
use crate::sokoban::rules::macro_moves::Hauler;
use crate::sokoban::rules::moves::{Direction, Push, Solution};
use crate::sokoban::rules::walks;
use crate::sokoban::solver::retrograde::{self, Atlas};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    Push(Push),
    Lost,
}

/// All that is known of one level's positions.
pub struct Guide {
    maze: Maze,
    /// Only a whole one.
    pub atlas: Option<Box<dyn Atlas>>,
    known: FxHashMap<u64, Advice>,
}

impl Guide {
    pub fn of(board: &Board) -> Self {
        Self { maze: Maze::of(board), atlas: None, known: FxHashMap::default() }
    }

    /// For `atlas`. It gives up at about 100 MB, or a second's work.
    pub fn chart(board: &Board, stop: &Stop) -> Box<dyn Atlas> {
        retrograde::chart(board, usize::MAX, 2_000_000, stop)
    }

    fn walk(&self, position: &Board) -> (Reach, Vec<bool>, u64) {
        let (boxes, mut reach) = (self.maze.boxes(position), Reach::on(&self.maze));
        let blocked = self.maze.blocked_by(&boxes);
        let corner = reach.flood(&self.maze, self.maze.spot(position.player()), &blocked);
        (reach, blocked, self.maze.key(&boxes, corner))
    }

    /// The same for positions that differ only by walking.
    pub fn key(&self, position: &Board) -> u64 {
        self.walk(position).2
    }

    /// Remembers each push of a solution from `position`. What was known stays, so hints never go in circles.
    pub fn learn(&mut self, position: &Board, solution: &Solution) {
        let (mut board, mut line) = (position.clone(), Vec::new());
        for step in solution.steps() {
            let push =
                Push { from: step.direction.from(board.player(), board.width()), direction: step.direction };
            line.extend(step.pushes.then(|| (self.key(&board), push)));
            board.step(step.direction);
        }
        for (key, push) in line.into_iter().rev() {
            self.known.entry(key).or_insert(Advice::Push(push));
        }
    }

    pub fn learn_loss(&mut self, position: &Board) {
        self.known.insert(self.key(position), Advice::Lost);
    }

    /// With an atlas, the push is one of a shortest solution.
    pub fn advice(&self, position: &Board) -> Option<Advice> {
        let known = self.known.get(&self.key(position)).copied();
        let Some(atlas) = &self.atlas else { return known };
        let winning =
            atlas.winning_pushes(position).into_iter().map(|(left, push)| (left, Advice::Push(push)));
        Some(
            winning
                .min_by_key(|&(left, advice)| (left, Some(advice) != known))
                .map_or(Advice::Lost, |(_, advice)| advice),
        )
    }

    /// The cells from which no box can reach any goal.
    pub fn dead_cells(&self) -> Vec<Cell> {
        let distances =
            self.maze.distances(Way::Forward, self.maze.goals.iter().copied(), &self.maze.blocked_by(&[]));
        self.maze
            .floor()
            .filter(|&spot| distances[usize::from(spot)] == u16::MAX)
            .map(|spot| self.maze.cell(spot))
            .collect()
    }

    fn haul(&self, position: &Board, from: Cell) -> Option<Hauler> {
        let spot =
            Some(self.maze.spot(from)).filter(|&spot| spot != WALL && position.squares()[from].has_box)?;
        let ((reach, mut blocked, _), mut hauler) = (self.walk(position), Hauler::on(&self.maze));
        blocked[usize::from(spot)] = false;
        hauler.haul(&self.maze, Way::Forward, spot, &blocked, |spot| reach.has(spot), |_| true);
        Some(hauler)
    }

    /// Where the box on `from` can be pushed without moving another.
    pub fn destinations(&self, position: &Board, from: Cell) -> Vec<Cell> {
        self.haul(position, from)
            .iter()
            .flat_map(|hauler| &hauler.legs)
            .map(|leg| self.maze.cell(leg.spot))
            .filter(|&cell| cell != from)
            .collect()
    }

    /// The moves that take it there in the fewest pushes.
    pub fn carry(&self, position: &Board, from: Cell, to: Cell) -> Option<Vec<Direction>> {
        let hauler = self.haul(position, from)?;
        let trail = hauler.trail(*hauler.legs.iter().find(|leg| self.maze.cell(leg.spot) == to)?);
        walks::moves_for(
            position,
            &trail.iter().map(|leg| leg.push(&self.maze, Way::Forward)).collect::<Vec<_>>(),
        )
        .ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::seeded;
    use crate::sokoban::play::game::Game;
    use crate::sokoban::testing::{board, brute_force_pushes, random_board};

    #[test]
    fn following_the_advice_takes_the_fewest_pushes_and_lost_means_unsolvable() {
        for seed in 0..300 {
            let start = random_board(&mut seeded(seed, 2), 5, 5, 1 + seed as usize % 3);
            let guide = Guide { atlas: Some(Guide::chart(&start, &Stop::default())), ..Guide::of(&start) };
            let mut game = Game::new(start.clone());
            while let Some(Advice::Push(push)) = guide.advice(game.board()).filter(|_| !game.is_solved()) {
                assert!(game.follow(walks::moves_for(game.board(), &[push]).unwrap()) > 0);
            }
            assert_eq!(
                game.is_solved().then(|| game.pushes()),
                brute_force_pushes(&start),
                "{:?}",
                start.rows()
            );
        }
    }

    #[test]
    fn a_box_outside_the_walls_and_off_its_goal_loses_the_level() {
        let start = board("########|#@$.#$.#|########");
        let guide = Guide { atlas: Some(Guide::chart(&start, &Stop::default())), ..Guide::of(&start) };
        assert_eq!(guide.advice(&start), Some(Advice::Lost));
    }

    #[test]
    fn a_box_can_be_carried_exactly_where_it_could_be_a_lone_goal() {
        for seed in 0..60 {
            let start = random_board(&mut seeded(seed, 3), 5, 5, 1);
            let find = |is_it: fn(&crate::sokoban::rules::board::Square) -> bool| {
                start.squares().iter().position(is_it).unwrap()
            };
            let (from, goal) = (find(|square| square.has_box), find(|square| square.goal));
            let mut game = Game::new(start.clone());
            let pushes = Guide::of(&start)
                .carry(&start, from, goal)
                .map(|moves| (game.follow(moves), game.pushes()).1);
            assert_eq!(pushes, brute_force_pushes(&start), "{:?}", start.rows());
        }
    }
}
