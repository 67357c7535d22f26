//! The definition of each idea. An idea is shown by a single push, given the history before it, so the same
//! definitions serve to read one solution and to search for another that avoids an idea.

use super::history::{History, Parking, Track};
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::model::idea::{Idea, Ideas};
use crate::sokoban::rules::moves::{Cell, Direction, Push};

/// The distance of a dead square from the goals.
const DEAD: u16 = u16::MAX;
/// A walk of so many steps leads round a box, or round one square of wall. Only a longer one is going round.
const SHORT_WALK: usize = 6;
/// A goal seems meant for a box only within so many steps of it.
const NEAR_GOAL: usize = 2;
/// The player makes room if so many boxes move before any reaches a goal.
const BOXES_TO_MAKE_ROOM: usize = 3;

/// The ideas that these pushes show. They must be legal from the position that is given.
pub fn shown<const N: usize>(
    grid: &Grid<N>,
    floor: Bits<N>,
    goals: Bits<N>,
    boxes: Bits<N>,
    player: Cell,
    pushes: &[Push],
) -> Ideas {
    Reader::new(grid, floor, goals, boxes).read(&mut History::new(goals, boxes, player), pushes, Ideas::ALL)
}

/// The empty goals that cannot be the last to be filled, if they are at least a third of all goals.
pub fn inner_goals<const N: usize>(
    grid: &Grid<N>,
    floor: Bits<N>,
    goals: Bits<N>,
    boxes: Bits<N>,
) -> Bits<N> {
    let outer = |direction| grid.pullable(goals, floor & !goals, direction);
    let inner = Direction::ALL.into_iter().fold(goals & !boxes, |inner, direction| inner & !outer(direction));
    if 3 * inner.count() >= goals.count() { inner } else { Bits::EMPTY }
}

/// What the definitions need to know of a level.
pub struct Reader<'a, const N: usize> {
    grid: &'a Grid<N>,
    floor: Bits<N>,
    goals: Bits<N>,
    start: Bits<N>,
    inner_goals: Bits<N>,
    /// The cells on which a box is in the way of a player who walks past.
    narrows: Bits<N>,
    /// For each cell, the fewest pushes that bring a lone box from there to a goal.
    distances: Vec<u16>,
}

impl<'a, const N: usize> Reader<'a, N> {
    pub fn new(grid: &'a Grid<N>, floor: Bits<N>, goals: Bits<N>, start: Bits<N>) -> Self {
        let mut distances = vec![DEAD; grid.width * grid.height];
        let queue = &mut Vec::with_capacity(distances.len());
        grid.visit_pull_distances(floor, goals.cells(), queue, |cell, pushes| distances[cell] = pushes);
        let inner_goals = inner_goals(grid, floor, goals, start);
        Self { grid, floor, goals, start, inner_goals, narrows: narrows(grid, floor), distances }
    }

    /// Plays `pushes`, and returns those of the `wanted` ideas that they show.
    pub fn read(&self, history: &mut History<N>, pushes: &[Push], wanted: Ideas) -> Ideas {
        pushes.iter().fold(Ideas::NONE, |seen, &push| seen | self.play(history, push, wanted.except(seen)))
    }

    /// Plays a push, and returns those of the `wanted` ideas that it shows.
    pub fn play(&self, history: &mut History<N>, push: Push, wanted: Ideas) -> Ideas {
        let (from, to) = (push.from, push.direction.neighbour(push.from, self.grid.width));
        let index = history.tracks.iter().position(|track| track.cell == from).unwrap_or_else(|| {
            history.tracks.push(Track::new(from));
            history.tracks.len() - 1
        });
        let track = history.tracks[index];
        let before = track.directions().next();
        let turned_from = before.filter(|&before| before != push.direction);
        let leaves_goals = self.goals.has(from) && !self.goals.has(to);
        let delivers = !self.goals.has(from) && self.goals.has(to);
        let boxes = history.boxes.without(from).with(to);

        let shows = |idea| match idea {
            Idea::Turn => turned_from.is_some(),
            Idea::StopShort => self.stops_short(boxes, to, push.direction),
            Idea::GoRound => turned_from.is_some_and(|before| self.is_long_way_round(push, before)),
            Idea::Order => self.inner_goals.has(to),
            Idea::PastGoal => leaves_goals && before.is_some(),
            Idea::PushAway => {
                before.is_none() && !self.goals.has(from) && self.distances[to] > self.distances[from]
            }
            Idea::OffGoal => leaves_goals && before.is_none(),
            Idea::RightGoal => {
                let end = |other: &Track| if other.cell == from { to } else { other.cell };
                boxes == self.goals
                    && history.tracks.iter().any(|one| self.misses_its_goal(one.start, end(one)))
            }
            Idea::SideBySide => history.last_box.is_some_and(|left| {
                let loose = history.boxes.without(from) & !self.goals;
                loose.has(left) && !(self.grid.around(Bits::only(left)) & loose).is_empty()
            }),
            Idea::MakeRoom => {
                !history.has_delivered && !delivers && history.tracks.len() >= BOXES_TO_MAKE_ROOM
            }
            Idea::Park => track.parking == Parking::Parked,
            Idea::KeepOpen => self.keeps_door_open(history, push),
            Idea::TurnRound => retraces(&track, push.direction) && self.divides_floor(push),
        };
        let ideas = wanted.iter().filter(|&idea| shows(idea)).collect();

        history.has_delivered |= delivers;
        if delivers && (boxes & self.goals).count() > history.most_filled {
            history.most_filled += 1;
            let aside = history.tracks.iter_mut().filter(|other| other.parking == Parking::Aside);
            aside.for_each(|other| other.parking = Parking::Parked);
        }
        let is_aside = !self.goals.has(to) && self.distances[to] > self.distances[from];
        history.tracks[index].parking = if is_aside { Parking::Aside } else { Parking::No };
        history.tracks[index].record(push.direction, to);
        (history.boxes, history.player, history.last_box) = (boxes, from, Some(to));
        ideas
    }

    /// The steps between two cells if there were no walls.
    fn steps_apart(&self, a: Cell, b: Cell) -> usize {
        let width = self.grid.width;
        (a % width).abs_diff(b % width) + (a / width).abs_diff(b / width)
    }

    /// Whether one more push would put the box at `cell` on a dead square that looks nearer to the goals.
    fn stops_short(&self, boxes: Bits<N>, cell: Cell, direction: Direction) -> bool {
        let nearest = |cell| self.goals.cells().map(|goal| self.steps_apart(cell, goal)).min();
        self.grid.neighbour(cell, direction).is_some_and(|ahead| {
            self.distances[ahead] == DEAD
                && self.floor.has(ahead)
                && !boxes.has(ahead)
                && nearest(ahead) < nearest(cell)
        })
    }

    /// Whether the walls alone make it a long walk from the side on which the box was pushed `before`.
    fn is_long_way_round(&self, push: Push, before: Direction) -> bool {
        let side = |direction: Direction| direction.opposite().neighbour(push.from, self.grid.width);
        let free = self.floor.without(push.from);
        let near =
            (0..SHORT_WALK).fold(Bits::only(side(before)), |near, _| near | self.grid.around(near) & free);
        !near.has(side(push.direction))
    }

    /// Whether the box stands where the walls alone keep the player from walking round to its far side.
    fn divides_floor(&self, push: Push) -> bool {
        let side = |direction: Direction| direction.neighbour(push.from, self.grid.width);
        self.narrows.has(push.from)
            && !self
                .grid
                .flood(side(push.direction), self.floor.without(push.from))
                .has(side(push.direction.opposite()))
    }

    /// Whether a box that went from `start` to `end` passed up a goal that seemed meant for it: each is the
    /// other's only nearest, no wall seems to part them, and `end` is in another group of goals.
    fn misses_its_goal(&self, start: Cell, end: Cell) -> bool {
        let only_nearest = |cell: Cell, others: Bits<N>| {
            let nearest = others.cells().min_by_key(|&other| self.steps_apart(cell, other))?;
            let is_farther = |other| self.steps_apart(cell, other) > self.steps_apart(cell, nearest);
            others.without(nearest).cells().all(is_farther).then_some(nearest)
        };
        only_nearest(start, self.goals).is_some_and(|goal| {
            (1..=NEAR_GOAL).contains(&self.steps_apart(start, goal))
                && usize::from(self.distances[start]) == self.steps_apart(start, goal)
                && only_nearest(goal, self.start) == Some(start)
                && !self.grid.flood(goal, self.goals).has(end)
        })
    }

    /// Whether another box could be pushed onto a goal in a doorway now, which would shut the player off from
    /// `push`.
    fn keeps_door_open(&self, history: &History<N>, push: Push) -> bool {
        let (grid, free) = (self.grid, self.floor & !history.boxes);
        let doors = self.narrows & self.goals & free;
        let waiting = history.boxes.without(push.from) & !self.goals;
        if (grid.around(doors) & waiting).is_empty() {
            return false;
        }
        let ready = grid.pushable(waiting, grid.flood(history.player, free), doors);
        let behind = push.direction.opposite().neighbour(push.from, grid.width);
        Direction::ALL.into_iter().any(|direction| {
            ready[direction as usize].cells().any(|from| {
                let door = direction.neighbour(from, grid.width);
                !grid.flood(from, free.with(from).without(door)).has(behind)
            })
        })
    }
}

/// The cells of `floor` whose neighbours in it are not all joined by the eight cells round them.
fn narrows<const N: usize>(grid: &Grid<N>, floor: Bits<N>) -> Bits<N> {
    let open = grid.beside(floor);
    // Going clockwise, each run of joined neighbours ends once.
    let (mut one_end, mut two_ends) = (Bits::EMPTY, Bits::EMPTY);
    for side in 0..4 {
        let next = (side + 1) % 4;
        let ends = open[side] & !(open[next] & grid.beside(open[side])[next]);
        two_ends = two_ends | one_end & ends;
        one_end = one_end | ends;
    }
    floor & two_ends
}

/// Whether a push in `direction`, with the one before it, takes a box back along two pushes that it made.
fn retraces(track: &Track, direction: Direction) -> bool {
    let mut earlier = track.directions();
    let Some(last) = earlier.next() else { return false };
    // The box's place is followed backwards, counted from where it stood before its last push.
    let (mut place, mut left_as_it_returns) = ((0, 0), false);
    earlier.any(|step| {
        if left_as_it_returns && step == direction.opposite() {
            return true;
        }
        left_as_it_returns = place == (0, 0) && step == last.opposite();
        let (x, y) = [(-1, 0), (0, -1), (1, 0), (0, 1)][step as usize];
        place = (place.0 - x, place.1 - y);
        false
    })
}
