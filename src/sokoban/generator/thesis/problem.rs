//! Level generation as a search problem (thesis 6.4.1): carve floor and place boxes, freeze, then
//! play at random. Where the boxes end become the goals, so every level has a solution.

use super::features::{Measured, Weights};
use crate::search::Problem;
use crate::sokoban::bits::Bits;
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::request::{Boxes, MAX_BOXES};
use crate::sokoban::grid::Grid;
use crate::sokoban::moves::Push;
use crate::sokoban::{Cell, Direction};

/// Simulated play ends after this many moves for each floor cell.
const MOVES_PER_CELL: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Carve(u16),
    PlaceBox(u16),
    Freeze,
    Move(Direction),
    Evaluate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Building,
    Playing,
    Evaluated,
}

#[derive(Clone, Copy, Default)]
struct Journey {
    start: u16,
    now: u16,
    pushes: u16,
}

#[derive(Clone, Copy)]
pub struct Draft<const N: usize> {
    phase: Phase,
    floor: Bits<N>,
    boxes: Bits<N>,
    /// Where a box could be pushed along at least one axis. It guides rollouts while building.
    roomy: Bits<N>,
    player: Cell,
    journeys: [Journey; MAX_BOXES],
    box_count: usize,
    floor_count: usize,
    moves: usize,
    last_move: Option<Direction>,
}

impl<const N: usize> Draft<N> {
    fn journeys(&self) -> &[Journey] {
        &self.journeys[..self.box_count]
    }

    fn journey_at(&self, cell: Cell) -> Option<usize> {
        self.boxes
            .has(cell)
            .then(|| self.journeys().iter().position(|journey| Cell::from(journey.now) == cell))?
    }

    /// The clean-up: a box never pushed becomes wall, and one pushed once is removed.
    fn cleaned_floor(&self) -> Bits<N> {
        let idle = self.journeys().iter().filter(|journey| journey.pushes == 0);
        self.floor & !idle.map(|journey| Cell::from(journey.start)).collect::<Bits<N>>()
    }

    fn kept_journeys(&self) -> impl Iterator<Item = (Cell, Cell)> {
        let kept = self.journeys().iter().filter(|journey| journey.pushes > 1);
        kept.map(|journey| (journey.start.into(), journey.now.into()))
    }
}

pub struct LevelProblem<'a, const N: usize> {
    pub grid: Grid<N>,
    pub player: Cell,
    pub boxes: Boxes,
    /// The share of the grid that a rollout tends to carve.
    pub floor_share: f64,
    pub weights: &'a Weights,
}

impl<const N: usize> LevelProblem<'_, N> {
    /// The level that a complete sequence of actions makes, after the clean-up.
    pub fn layout(&self, actions: &[Action]) -> Layout<N> {
        let mut draft = self.start();
        let mut pushes = Vec::new();
        for &action in actions {
            if let Action::Move(direction) = action {
                let from = direction.from(draft.player, self.grid.width);
                pushes.extend(draft.journey_at(from).map(|journey| (journey, Push { from, direction })));
            }
            self.apply(&mut draft, action);
        }
        let kept = pushes.into_iter().filter(|(journey, _)| draft.journeys[*journey].pushes > 1);
        Layout {
            floor: draft.cleaned_floor(),
            goals: draft.kept_journeys().map(|(_, goal)| goal).collect(),
            boxes: draft.kept_journeys().map(|(start, _)| start).collect(),
            player: self.player,
            pushes: kept.map(|(_, push)| push).collect(),
        }
    }

    fn can_move(&self, draft: &Draft<N>, direction: Direction) -> bool {
        let step = |from| self.grid.neighbour(from, direction).filter(|&to| draft.floor.has(to));
        step(draft.player).is_some_and(|next| {
            !draft.boxes.has(next) || step(next).is_some_and(|beyond| !draft.boxes.has(beyond))
        })
    }

    fn play(&self, draft: &mut Draft<N>, direction: Direction) {
        draft.player = direction.from(draft.player, self.grid.width);
        draft.moves += 1;
        draft.last_move = Some(direction);
        if let Some(index) = draft.journey_at(draft.player) {
            let to = direction.from(draft.player, self.grid.width);
            draft.boxes = draft.boxes.without(draft.player).with(to);
            let journey = &mut draft.journeys[index];
            (journey.now, journey.pushes) = (to as u16, journey.pushes + 1);
        }
    }

    fn move_weight(&self, draft: &Draft<N>, direction: Direction) -> f64 {
        match draft.journey_at(direction.from(draft.player, self.grid.width)) {
            // It takes two pushes for a box to count.
            Some(index) if draft.journeys[index].pushes < 2 => 8.0,
            Some(_) => 0.2,
            None if draft.last_move == Some(direction.opposite()) => 0.1,
            None => 1.0,
        }
    }
}

impl<const N: usize> Problem for LevelProblem<'_, N> {
    type State = Draft<N>;
    type Action = Action;

    fn start(&self) -> Draft<N> {
        Draft {
            phase: Phase::Building,
            floor: Bits::only(self.player),
            boxes: Bits::EMPTY,
            roomy: Bits::EMPTY,
            player: self.player,
            journeys: [Journey::default(); MAX_BOXES],
            box_count: 0,
            floor_count: 1,
            moves: 0,
            last_move: None,
        }
    }

    fn actions(&self, draft: &Draft<N>, out: &mut Vec<Action>) {
        match draft.phase {
            Phase::Building => {
                let frontier = self.grid.around(draft.floor) & !draft.floor;
                out.extend(frontier.cells().map(|cell| Action::Carve(cell as u16)));
                if draft.box_count < self.boxes.most {
                    let empty = draft.floor.without(draft.player) & !draft.boxes;
                    out.extend(empty.cells().map(|cell| Action::PlaceBox(cell as u16)));
                }
                out.push(Action::Freeze);
            }
            Phase::Playing => {
                if draft.moves < MOVES_PER_CELL * draft.floor_count {
                    out.extend(
                        Direction::ALL.into_iter().filter(|&way| self.can_move(draft, way)).map(Action::Move),
                    );
                }
                out.push(Action::Evaluate);
            }
            Phase::Evaluated => {}
        }
    }

    fn apply(&self, draft: &mut Draft<N>, action: Action) {
        match action {
            Action::Carve(cell) => {
                draft.floor.insert(cell.into());
                draft.floor_count += 1;
                let [left, up, right, down] = self.grid.beside(draft.floor);
                draft.roomy = left & right | up & down;
            }
            Action::PlaceBox(cell) => {
                draft.boxes.insert(cell.into());
                draft.journeys[draft.box_count] = Journey { start: cell, now: cell, pushes: 0 };
                draft.box_count += 1;
            }
            Action::Freeze => draft.phase = Phase::Playing,
            Action::Move(direction) => self.play(draft, direction),
            Action::Evaluate => draft.phase = Phase::Evaluated,
        }
    }

    fn score(&self, draft: &Draft<N>) -> f64 {
        let mut journeys = [(0, 0); MAX_BOXES];
        let count =
            journeys.iter_mut().zip(draft.kept_journeys()).map(|(slot, journey)| *slot = journey).count();
        let journeys = &journeys[..count];
        let starts_solved = journeys.iter().all(|(start, _)| journeys.iter().any(|(_, goal)| goal == start));
        if starts_solved {
            return 0.0;
        }
        Measured { grid: &self.grid, floor: draft.cleaned_floor(), journeys }.score(self.weights)
    }

    /// Uniform rollouts freeze and stop too early to move more than about three boxes.
    fn rollout_weight(&self, draft: &Draft<N>, action: Action) -> f64 {
        let carved =
            || draft.floor_count as f64 / (self.floor_share * (self.grid.width * self.grid.height) as f64);
        match action {
            Action::Carve(_) if carved() < 1.0 => 1.0,
            Action::Carve(_) => 0.02,
            Action::PlaceBox(cell) if draft.roomy.has(cell.into()) && carved() > 0.5 => 0.25,
            Action::PlaceBox(_) => 0.001,
            Action::Freeze if carved() >= 1.0 && draft.box_count >= self.boxes.fewest => 1.5,
            Action::Freeze => 0.001,
            Action::Move(direction) => self.move_weight(draft, direction),
            Action::Evaluate => 0.002,
        }
    }
}
