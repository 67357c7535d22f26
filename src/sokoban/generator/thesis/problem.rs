//! Level generation as a problem for the tree search (thesis 6.4.1).
//!
//! The search first carves floor out of solid wall and places boxes. It then freezes the level and plays it.
//! The cells on which the boxes end become the goals, so every level has a solution.

use super::features::PairedLevel;
use crate::search::Problem;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::model::wide::resized;
use crate::sokoban::generator::options::{BoxRange, MAX_BOXES};
use crate::sokoban::generator::parameters::ScoreWeights;
use crate::sokoban::rules::moves::{Cell, Direction, Push};

/// Simulated play ends after this many moves for each floor cell.
const MOVES_PER_CELL: usize = 8;
/// A box stays in the level only if it was pushed this often.
const MIN_PUSHES: u16 = 2;
/// Rollouts seldom place a box before this share of the intended floor is carved.
const CARVED_BEFORE_BOXES: f64 = 0.5;

/// How likely a rollout is to pick each action. Uniform rollouts freeze and stop too early to move more than
/// about three boxes. No weight is zero, so every level can still be reached.
mod rollout_weight {
    pub const CARVE: f64 = 1.0;
    /// Carving once the intended share of the grid is floor.
    pub const CARVE_TOO_MUCH: f64 = 0.02;
    /// Placing a box where it could be pushed, once enough is carved.
    pub const PLACE_BOX: f64 = 0.25;
    pub const PLACE_BOX_BADLY: f64 = 0.001;
    /// Freezing once the level has its floor and its boxes.
    pub const FREEZE: f64 = 1.5;
    pub const FREEZE_TOO_EARLY: f64 = 0.001;
    /// Pushing a box that still needs pushes to stay in the level.
    pub const NEEDED_PUSH: f64 = 8.0;
    pub const FURTHER_PUSH: f64 = 0.2;
    pub const WALK: f64 = 1.0;
    /// Walking back to the cell that the player has just left.
    pub const WALK_BACK: f64 = 0.1;
    pub const EVALUATE: f64 = 0.002;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Carve(u16),
    PlaceBox(u16),
    /// Ends the building, and starts the simulated play.
    Freeze,
    Move(Direction),
    /// Ends the play, so that the level is scored.
    Evaluate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Building,
    Playing,
    Evaluated,
}

/// Where a box was placed, where it stands, and how often it has been pushed.
#[derive(Clone, Copy, Default)]
struct BoxHistory {
    start: u16,
    current: u16,
    pushes: u16,
}

/// The state of the search: a level that is being built or played.
#[derive(Clone, Copy)]
pub struct LevelState<const N: usize> {
    phase: Phase,
    floor: Bits<N>,
    boxes: Bits<N>,
    /// The cells with floor on two opposite sides, from which a box could be pushed. Rollouts prefer them.
    pushable_cells: Bits<N>,
    player: Cell,
    histories: [BoxHistory; MAX_BOXES],
    box_count: usize,
    floor_count: usize,
    moves: usize,
    last_move: Option<Direction>,
}

impl<const N: usize> LevelState<N> {
    fn histories(&self) -> &[BoxHistory] {
        &self.histories[..self.box_count]
    }

    /// The index of the box on `cell`, if there is one.
    fn box_at(&self, cell: Cell) -> Option<usize> {
        self.boxes
            .has(cell)
            .then(|| self.histories().iter().position(|history| Cell::from(history.current) == cell))?
    }

    /// The floor after the thesis's clean-up, in which a box that was never pushed becomes wall.
    fn cleaned_floor(&self) -> Bits<N> {
        let idle = self.histories().iter().filter(|history| history.pushes == 0);
        self.floor & !idle.map(|history| Cell::from(history.start)).collect::<Bits<N>>()
    }

    /// The start and the goal of each box that survives the clean-up. A box that was pushed once is removed.
    fn kept_endpoints(&self) -> impl Iterator<Item = (Cell, Cell)> {
        let kept = self.histories().iter().filter(|history| history.pushes >= MIN_PUSHES);
        kept.map(|history| (history.start.into(), history.current.into()))
    }
}

/// `LevelSearch` explains the fields.
pub struct LevelProblem<'a, const N: usize> {
    pub grid: Grid<N>,
    pub player: Cell,
    pub boxes: BoxRange,
    pub floor_share: f64,
    pub weights: &'a ScoreWeights,
}

impl<const N: usize> LevelProblem<'_, N> {
    /// The level that a complete sequence of actions makes, after the clean-up.
    pub fn layout(&self, actions: &[Action]) -> Layout {
        let mut state = self.start();
        let mut pushes = Vec::new();
        for &action in actions {
            if let Action::Move(direction) = action {
                let from = direction.neighbour(state.player, self.grid.width);
                pushes.extend(state.box_at(from).map(|index| (index, Push { from, direction })));
            }
            self.apply(&mut state, action);
        }
        let kept = pushes.into_iter().filter(|(index, _)| state.histories[*index].pushes >= MIN_PUSHES);
        Layout {
            width: self.grid.width,
            height: self.grid.height,
            floor: resized(state.cleaned_floor()),
            goals: state.kept_endpoints().map(|(_, goal)| goal).collect(),
            boxes: state.kept_endpoints().map(|(start, _)| start).collect(),
            player: self.player,
            pushes: kept.map(|(_, push)| push).collect(),
        }
    }

    fn can_move(&self, state: &LevelState<N>, direction: Direction) -> bool {
        let step = |from| self.grid.neighbour(from, direction).filter(|&to| state.floor.has(to));
        step(state.player).is_some_and(|next| {
            !state.boxes.has(next) || step(next).is_some_and(|beyond| !state.boxes.has(beyond))
        })
    }

    fn move_player(&self, state: &mut LevelState<N>, direction: Direction) {
        state.player = direction.neighbour(state.player, self.grid.width);
        state.moves += 1;
        state.last_move = Some(direction);
        if let Some(index) = state.box_at(state.player) {
            let to = direction.neighbour(state.player, self.grid.width);
            state.boxes = state.boxes.without(state.player).with(to);
            let history = &mut state.histories[index];
            (history.current, history.pushes) = (to as u16, history.pushes + 1);
        }
    }

    fn move_weight(&self, state: &LevelState<N>, direction: Direction) -> f64 {
        match state.box_at(direction.neighbour(state.player, self.grid.width)) {
            Some(index) if state.histories[index].pushes < MIN_PUSHES => rollout_weight::NEEDED_PUSH,
            Some(_) => rollout_weight::FURTHER_PUSH,
            None if state.last_move == Some(direction.opposite()) => rollout_weight::WALK_BACK,
            None => rollout_weight::WALK,
        }
    }
}

impl<const N: usize> Problem for LevelProblem<'_, N> {
    type State = LevelState<N>;
    type Action = Action;

    fn start(&self) -> LevelState<N> {
        LevelState {
            phase: Phase::Building,
            floor: Bits::only(self.player),
            boxes: Bits::EMPTY,
            pushable_cells: Bits::EMPTY,
            player: self.player,
            histories: [BoxHistory::default(); MAX_BOXES],
            box_count: 0,
            floor_count: 1,
            moves: 0,
            last_move: None,
        }
    }

    fn actions(&self, state: &LevelState<N>, out: &mut Vec<Action>) {
        match state.phase {
            Phase::Building => {
                let frontier = self.grid.around(state.floor) & !state.floor;
                out.extend(frontier.cells().map(|cell| Action::Carve(cell as u16)));
                if state.box_count < self.boxes.max {
                    let empty = state.floor.without(state.player) & !state.boxes;
                    out.extend(empty.cells().map(|cell| Action::PlaceBox(cell as u16)));
                }
                out.push(Action::Freeze);
            }
            Phase::Playing => {
                if state.moves < MOVES_PER_CELL * state.floor_count {
                    out.extend(
                        Direction::ALL
                            .into_iter()
                            .filter(|&direction| self.can_move(state, direction))
                            .map(Action::Move),
                    );
                }
                out.push(Action::Evaluate);
            }
            Phase::Evaluated => {}
        }
    }

    fn apply(&self, state: &mut LevelState<N>, action: Action) {
        match action {
            Action::Carve(cell) => {
                state.floor.insert(cell.into());
                state.floor_count += 1;
                let [left, up, right, down] = self.grid.beside(state.floor);
                state.pushable_cells = left & right | up & down;
            }
            Action::PlaceBox(cell) => {
                state.boxes.insert(cell.into());
                state.histories[state.box_count] = BoxHistory { start: cell, current: cell, pushes: 0 };
                state.box_count += 1;
            }
            Action::Freeze => state.phase = Phase::Playing,
            Action::Move(direction) => self.move_player(state, direction),
            Action::Evaluate => state.phase = Phase::Evaluated,
        }
    }

    fn score(&self, state: &LevelState<N>) -> f64 {
        let mut endpoints = [(0, 0); MAX_BOXES];
        let count =
            endpoints.iter_mut().zip(state.kept_endpoints()).map(|(entry, kept)| *entry = kept).count();
        let endpoints = &endpoints[..count];
        let starts_solved =
            endpoints.iter().all(|(start, _)| endpoints.iter().any(|(_, goal)| goal == start));
        if starts_solved {
            return 0.0;
        }
        PairedLevel { grid: &self.grid, floor: state.cleaned_floor(), endpoints }.score(self.weights)
    }

    fn rollout_weight(&self, state: &LevelState<N>, action: Action) -> f64 {
        // The share of the intended floor that is carved.
        let carved =
            || state.floor_count as f64 / (self.floor_share * (self.grid.width * self.grid.height) as f64);
        match action {
            Action::Carve(_) if carved() < 1.0 => rollout_weight::CARVE,
            Action::Carve(_) => rollout_weight::CARVE_TOO_MUCH,
            Action::PlaceBox(cell)
                if state.pushable_cells.has(cell.into()) && carved() > CARVED_BEFORE_BOXES =>
            {
                rollout_weight::PLACE_BOX
            }
            Action::PlaceBox(_) => rollout_weight::PLACE_BOX_BADLY,
            Action::Freeze if carved() >= 1.0 && state.box_count >= self.boxes.min => rollout_weight::FREEZE,
            Action::Freeze => rollout_weight::FREEZE_TOO_EARLY,
            Action::Move(direction) => self.move_weight(state, direction),
            Action::Evaluate => rollout_weight::EVALUATE,
        }
    }
}
