//! Finds a level for a lesson. It mutates a room as the generator does, and tries the starts that the reverse
//! search finds in it, the nearest to the goals first.

use super::cost;
use super::course::Lesson;
use crate::annealing::Cooling;
use crate::anytime::Stop;
use crate::random::Rng;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::pull_search::{Position, PullSearch};
use crate::sokoban::difficulty::solution_features::GridPosition;
use crate::sokoban::generator::model::layout::{Layout, Walls};
use crate::sokoban::generator::model::locks::Locks;
use crate::sokoban::generator::model::mutation::Constraints;
use crate::sokoban::generator::model::room::{Room, random_cell};
use crate::sokoban::generator::model::similarity::room_key;
use crate::sokoban::generator::model::wide::resized;
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::ideas::{self, Among, Idea, Ideas};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::{Cell, Direction, Push};
use crate::sokoban::rules::solution::Solution;

/// The largest room, without its outer wall.
const WIDTH: usize = 7;
const HEIGHT: usize = 5;
const MAX_PUSHES: u32 = 12;
const MUTATIONS: u32 = 8_000;
const COOLING: Cooling = Cooling { hot: 5.0, cold: 0.8 };
/// What a room costs on top of its looks if it has no start for the lesson.
const NO_START: f64 = 60.0;

pub struct Found {
    pub cost: f64,
    pub board: Board,
    pub solution: Solution,
}

/// The level of least cost that one search meets. Its room is none of those whose keys are `taken`.
pub fn best_level(lesson: Lesson, taken: &[u64], rng: &mut Rng, stop: &Stop) -> Option<Found> {
    let grid = Grid::new(WIDTH, HEIGHT);
    let mut search = StartSearch { lesson, taken, grid, positions: PullSearch::new(), stop };
    let boxes = BoxRange { min: lesson.boxes(), max: lesson.boxes() };
    let allows_dead_ends = lesson.allows_dead_ends();
    let constraints = Constraints { boxes, symmetry: None, allows_dead_ends, locks: Locks::default() };
    let floor = grid.rectangle((1, 1), (WIDTH - 2, HEIGHT - 2));
    let mut room = Room { floor, goals: Bits::EMPTY, max_depth: MAX_PUSHES };
    for _ in 0..lesson.boxes() {
        room.goals.insert(random_cell(floor & !room.goals, rng)?);
    }
    let (mut current, mut best) = (f64::INFINITY, None::<Found>);
    for step in (0..MUTATIONS).take_while(|_| !stop.is_requested()) {
        let Some(next) = room.mutated(&grid, &constraints, rng) else { continue };
        let limit = current + COOLING.slack(f64::from(step) / f64::from(MUTATIONS), rng);
        let looks = cost::of_room(lesson, &grid, &next);
        let found = search.best_start(&next, looks, limit);
        // Until there is a level, the search wanders among all rooms, since the tidy ones may have none.
        let cost = found.as_ref().map_or(looks + NO_START, |found| found.cost);
        if found.is_some() || best.is_none() && cost <= limit + 2.0 * COOLING.hot {
            (room, current) = (next, cost);
        }
        if found.is_some() && best.as_ref().is_none_or(|best| cost < best.cost) {
            best = found;
        }
    }
    best
}

struct StartSearch<'a> {
    lesson: Lesson,
    taken: &'a [u64],
    grid: Grid<1>,
    positions: PullSearch<1>,
    stop: &'a Stop,
}

impl StartSearch<'_> {
    /// The cheapest level in a room whose own cost is `looks`, if one costs less than `limit`.
    fn best_start(&mut self, room: &Room<1>, looks: f64, mut limit: f64) -> Option<Found> {
        let least_cost = |pushes: usize| looks + (cost::PUSH + cost::MOVE) * pushes as f64;
        if least_cost(1) >= limit {
            return None;
        }
        // The search is completed, so that a position which it lacks is known to be lost.
        self.positions.start(&self.grid, room.floor, room.goals, 0);
        loop {
            self.positions.expand(&self.grid, self.positions.layer(self.positions.depth()));
            if !self.positions.close_layer() {
                break;
            }
        }
        let mut best = None;
        for index in self.positions.layer(0).end..self.positions.len() {
            let pushes = self.positions.depth_of(index);
            if pushes > room.max_depth as usize || least_cost(pushes) >= limit {
                break;
            }
            if let Some(found) = self.level_from(room, index, looks + cost::PUSH * pushes as f64, limit) {
                limit = found.cost;
                best = Some(found);
            }
        }
        best
    }

    /// The level that starts in a position, if it teaches the lesson and costs less than `limit`. The cheap
    /// tests come first.
    fn level_from(&self, room: &Room<1>, index: usize, mut cost: f64, limit: f64) -> Option<Found> {
        let (Position { boxes, region }, Room { floor, goals, .. }) =
            (*self.positions.position(index), *room);
        if (boxes & goals).count() != usize::from(self.lesson == Lesson::Of(Idea::OffGoal)) {
            return None;
        }
        let start = GridPosition { grid: &self.grid, floor, boxes, player: region.cells().next()? };
        let first = self.best_push(&start, None)?.0;
        let player = (self.start_cells(&start, goals, first) & region & !goals).cells().next()?;
        let pushes = self.shortest_solution(start, goals);
        let shown = ideas::shown(&self.grid, floor, goals, boxes, player, &pushes);
        let is_apt = match self.lesson {
            Lesson::FirstPush => pushes.len() == 1 && pushes[0].direction == Direction::Right,
            Lesson::TwoBoxes => true,
            Lesson::Of(idea) => shown.has(idea),
        };
        cost += cost::of_ideas(self.lesson, shown);
        if !is_apt || cost + cost::MOVE * pushes.len() as f64 >= limit {
            return None;
        }
        let [floor, goals, boxes] = [floor, goals, boxes].map(resized);
        let layout = Layout { width: WIDTH, height: HEIGHT, floor, goals, boxes, player, pushes };
        let (board, solution) = layout.replayed(Walls::Trimmed)?;
        cost += cost::MOVE * solution.moves() as f64;
        let wanted: Ideas = self.lesson.idea().into_iter().collect();
        (cost < limit
            && ideas::unavoidable(&board, Some(&solution), wanted, Among::All, self.stop) == wanted
            && !self.taken.contains(&room_key(&board)))
        .then_some(Found { cost, board, solution })
    }

    /// A push that begins a shortest solution, of `last_box` if possible, and the boxes after it.
    fn best_push(&self, position: &GridPosition<'_, 1>, last_box: Option<Cell>) -> Option<(Push, Bits<1>)> {
        let winning = position.pushes().filter_map(|(push, boxes)| {
            Some((self.positions.depth_of(self.positions.find(boxes, push.from)?), push, boxes))
        });
        let best = winning.min_by_key(|&(left, push, _)| (left, Some(push.from) != last_box));
        best.map(|(_, push, boxes)| (push, boxes))
    }

    fn shortest_solution(&self, mut position: GridPosition<'_, 1>, goals: Bits<1>) -> Vec<Push> {
        let mut pushes = Vec::new();
        while position.boxes != goals
            && let Some((push, boxes)) = self.best_push(&position, pushes.last().map(end_of))
        {
            (position.boxes, position.player) = (boxes, push.from);
            pushes.push(push);
        }
        pushes
    }

    /// Where the player may start, given the `first` push of the solution.
    fn start_cells(&self, start: &GridPosition<'_, 1>, goals: Bits<1>, first: Push) -> Bits<1> {
        let behind = |push: Push| push.direction.opposite().neighbour(push.from, WIDTH);
        let left = |cells| self.grid.shift(cells, Direction::Left);
        match self.lesson {
            // The first lessons offer their first push at once.
            Lesson::FirstPush | Lesson::Of(Idea::Turn | Idea::StopShort | Idea::GoRound) => {
                Bits::only(behind(first))
            }
            // The player faces the row of boxes that cannot be pushed.
            Lesson::TwoBoxes => left(start.boxes & left(start.boxes)),
            // These are lessons only if the player is offered a push onto a goal that loses.
            Lesson::Of(Idea::Order | Idea::KeepOpen) => {
                let loses = |&(push, boxes): &(Push, Bits<1>)| {
                    goals.has(end_of(&push)) && self.positions.find(boxes, push.from).is_none()
                };
                start.pushes().filter(loses).map(|(push, _)| behind(push)).collect()
            }
            // The others start a step from their first push, so as not to give it away.
            Lesson::Of(_) => self.grid.around(Bits::only(behind(first))),
        }
    }
}

/// The cell that a push takes its box to.
fn end_of(push: &Push) -> Cell {
    push.direction.neighbour(push.from, WIDTH)
}
