//! Geometry on bitboards: shifts, flood fill, legal pushes and pulls, and dead squares.
//!
//! A grid is only the rectangle inside a level's outer wall, so that a 10x10 level fits in one word.

use super::bits::Bits;
use crate::sokoban::rules::moves::{Cell, Direction};

/// Above this many words, a flood fill that visits cells one by one is faster than one that shifts the whole
/// bitboard for each step.
const MAX_WORDS_TO_SWEEP: usize = 8;

/// The number of words that a grid needs. A grid of one row is counted as two rows, so that shifting a
/// one-word bitboard by a row is always a shift by less than 64.
pub fn words_for(width: usize, height: usize) -> usize {
    (width * height.max(2)).div_ceil(64)
}

/// A rectangle of cells, numbered row by row, with the masks that keep shifts from wrapping around its edges.
#[derive(Clone, Copy, Debug)]
pub struct Grid<const N: usize> {
    pub width: usize,
    pub height: usize,
    /// Every cell of the grid.
    pub all: Bits<N>,
    /// For each direction, the cells that have a neighbour that way.
    has_neighbour: [Bits<N>; 4],
}

impl<const N: usize> Grid<N> {
    pub fn new(width: usize, height: usize) -> Self {
        let cells = |keep: &dyn Fn(usize, usize) -> bool| -> Bits<N> {
            (0..width * height).filter(|cell| keep(cell % width, cell / width)).collect()
        };
        let has_neighbour = [
            cells(&|x, _| x > 0),
            cells(&|_, y| y > 0),
            cells(&|x, _| x + 1 < width),
            cells(&|_, y| y + 1 < height),
        ];
        Self { width, height, all: cells(&|_, _| true), has_neighbour }
    }

    /// The column and the row of a cell. The division is of 32 bits, which is quicker.
    #[inline(always)]
    pub fn coordinates(&self, cell: Cell) -> (usize, usize) {
        let (cell, width) = (cell as u32, self.width as u32);
        ((cell % width) as usize, (cell / width) as usize)
    }

    #[inline(always)]
    pub fn neighbour(&self, cell: Cell, direction: Direction) -> Option<Cell> {
        self.has_neighbour[direction as usize].has(cell).then(|| direction.neighbour(cell, self.width))
    }

    /// Moves every cell one step. Cells that would leave the grid are dropped.
    #[inline(always)]
    pub fn shift(&self, cells: Bits<N>, direction: Direction) -> Bits<N> {
        let movable = cells & self.has_neighbour[direction as usize];
        match direction {
            Direction::Left => movable.shifted_lower(1),
            Direction::Up => cells.shifted_lower(self.width),
            Direction::Right => movable.shifted_higher(1),
            Direction::Down => movable.shifted_higher(self.width),
        }
    }

    /// For each direction, the cells whose neighbour in that direction is in `cells`.
    #[inline(always)]
    pub fn beside(&self, cells: Bits<N>) -> [Bits<N>; 4] {
        [
            self.shift(cells, Direction::Right),
            self.shift(cells, Direction::Down),
            self.shift(cells, Direction::Left),
            self.shift(cells, Direction::Up),
        ]
    }

    /// The cells next to any of `cells`.
    #[inline(always)]
    pub fn around(&self, cells: Bits<N>) -> Bits<N> {
        let [left, up, right, down] = self.beside(cells);
        left | up | right | down
    }

    /// For each direction, the boxes that a player in `region` can push onto one of `targets`.
    #[inline(always)]
    pub fn pushable(&self, boxes: Bits<N>, region: Bits<N>, targets: Bits<N>) -> [Bits<N>; 4] {
        let (player_cells, targets) = (self.beside(region), self.beside(targets));
        Direction::ALL.map(|direction| {
            boxes & player_cells[direction.opposite() as usize] & targets[direction as usize]
        })
    }

    /// The boxes that a player in `region` can pull in a direction.
    #[inline(always)]
    pub fn pullable(&self, boxes: Bits<N>, region: Bits<N>, direction: Direction) -> Bits<N> {
        let back = direction.opposite();
        boxes & self.shift(region & self.shift(region, back), back)
    }

    /// The cells of the rectangle with corners `a` and `b`, each given as a column and a row.
    pub fn rectangle(&self, a: (usize, usize), b: (usize, usize)) -> Bits<N> {
        let row: Bits<N> = (a.0.min(b.0)..=a.0.max(b.0)).collect();
        (a.1.min(b.1)..=a.1.max(b.1)).fold(Bits::EMPTY, |cells, y| cells | row.shifted_higher(y * self.width))
    }

    /// The top left and bottom right corners of the bounding box of `cells`, which must not be empty.
    pub fn bounds(&self, cells: Bits<N>) -> ((usize, usize), (usize, usize)) {
        let (mut rest, mut columns, mut rows) = (cells, Bits::<N>::EMPTY, (usize::MAX, 0));
        // The first row holds the cells that have no neighbour above. Each row in turn is moved into it.
        let first_row = self.all & !self.has_neighbour[Direction::Up as usize];
        for y in 0..self.height {
            if !(rest & first_row).is_empty() {
                (columns, rows) = (columns | rest & first_row, (rows.0.min(y), y));
            }
            rest = rest.shifted_lower(self.width);
        }
        let (left, right) = columns.cells().fold((usize::MAX, 0), |(left, _), x| (left.min(x), x));
        ((left, rows.0), (right, rows.1))
    }

    /// The number of the grid's columns and rows that lie outside the bounding box of `cells`.
    pub fn span_missing(&self, cells: Bits<N>) -> usize {
        let (low, high) = self.bounds(cells);
        low.0 + low.1 + (self.width - 1 - high.0) + (self.height - 1 - high.1)
    }

    /// The cells of `cells` that lie in a 3x3 block wholly within it.
    pub fn in_blocks(&self, cells: Bits<N>) -> Bits<N> {
        let [left, _, right, _] = self.beside(cells);
        let across = cells & left & right;
        let [_, up, _, down] = self.beside(across);
        let centres = across & up & down;
        let [left, _, right, _] = self.beside(centres);
        let [_, up, _, down] = self.beside(centres | left | right);
        centres | left | right | up | down
    }

    /// The cells of `floor` that have at most one neighbour in it.
    pub fn dead_ends(&self, floor: Bits<N>) -> Bits<N> {
        let [left, up, right, down] = self.beside(floor);
        floor & !(left & right | up & down | (left | right) & (up | down))
    }

    /// What is left of `floor` when its dead ends are walled up again and again, except for those in `kept`.
    pub fn without_dead_ends(&self, mut floor: Bits<N>, kept: Bits<N>) -> Bits<N> {
        loop {
            let dead_ends = self.dead_ends(floor) & !kept;
            if dead_ends.is_empty() {
                return floor;
            }
            floor = floor & !dead_ends;
        }
    }

    /// Flood fill: the part of `free` that is connected to `start`.
    #[inline(always)]
    pub fn flood(&self, start: Cell, free: Bits<N>) -> Bits<N> {
        let mut reached = Bits::only(start);
        if N > MAX_WORDS_TO_SWEEP {
            let mut pending = vec![start];
            while let Some(cell) = pending.pop() {
                for next in Direction::ALL.into_iter().filter_map(|direction| self.neighbour(cell, direction))
                {
                    if free.has(next) && !reached.has(next) {
                        reached.insert(next);
                        pending.push(next);
                    }
                }
            }
            return reached;
        }
        loop {
            // Take two steps for each test, because a mispredicted exit from the loop costs more than a
            // needless step.
            let once = self.spread(reached, free);
            reached = self.spread(once, free);
            if reached == once {
                return reached;
            }
        }
    }

    /// One step of a flood fill: `cells` grow sideways into `free`, and then up and down.
    #[inline(always)]
    fn spread(&self, cells: Bits<N>, free: Bits<N>) -> Bits<N> {
        let [has_left, _, has_right, _] = self.has_neighbour;
        let across = cells | (cells.shifted_lower(1) & has_right | cells.shifted_higher(1) & has_left) & free;
        across | (across.shifted_lower(self.width) | across.shifted_higher(self.width)) & free
    }

    /// Several flood fills side by side: each set of `reached` grows as far as its own `free` cells allow.
    ///
    /// The compiler vectorises a loop of unknown length, but not always one that it has unrolled. So this is
    /// never inlined into a caller that knows the length.
    #[inline(never)]
    pub fn flood_each(&self, reached: &mut [Bits<N>], free: &[Bits<N>]) {
        loop {
            let mut grown = Bits::EMPTY;
            for (cells, &free) in reached.iter_mut().zip(free) {
                let once = self.spread(*cells, free);
                *cells = self.spread(once, free);
                grown = grown | *cells ^ once;
            }
            if grown.is_empty() {
                return;
            }
        }
    }

    /// The cells from which a lone box can be pushed to one of `goals`. The rest of the floor is dead
    /// squares: a box on one is a simple deadlock.
    pub fn live_cells(&self, floor: Bits<N>, goals: Bits<N>) -> Bits<N> {
        let mut live = goals;
        self.visit_pull_distances(floor, goals.cells(), &mut Vec::new(), |cell, _| live.insert(cell));
        live
    }

    /// Pulls a lone box away from `goals`, breadth first. `visit` is given each cell that it reaches and the
    /// fewest pushes from there to a goal, assuming that the player can reach any side of the box. `queue` is
    /// scratch space.
    pub fn visit_pull_distances(
        &self,
        floor: Bits<N>,
        goals: impl Iterator<Item = Cell>,
        queue: &mut Vec<(Cell, u16)>,
        mut visit: impl FnMut(Cell, u16),
    ) {
        queue.clear();
        queue.extend(goals.map(|goal| (goal, 0)));
        let mut seen: Bits<N> = queue.iter().map(|entry| entry.0).collect();
        let mut next = 0;
        while let Some(&(cell, pushes)) = queue.get(next) {
            next += 1;
            visit(cell, pushes);
            for direction in Direction::ALL {
                let step = |from| self.neighbour(from, direction).filter(|&to| floor.has(to));
                if let Some(origin) = step(cell)
                    && !seen.has(origin)
                    && step(origin).is_some()
                {
                    seen.insert(origin);
                    queue.push((origin, pushes + 1));
                }
            }
        }
    }
}
