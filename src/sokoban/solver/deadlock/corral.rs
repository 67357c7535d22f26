//! Proofs that a position is lost, or that only some of its pushes need be tried.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::sokoban::rules::floor_graph::{Maze, Reach, Spot, WALL, Way};

/// The positions that the search of one corral may meet, and the most boxes that it takes on.
const CORRAL_POSITIONS: usize = 150;
const CORRAL_BOXES: usize = 14;
const MOST_REMEMBERED: usize = 1_000_000;

pub struct Pruner<'a> {
    maze: &'a Maze,
    is_goal: Vec<bool>,
    /// Cells from which a lone box can reach a goal.
    is_live: Vec<bool>,
    /// Which sets of boxes, with the player's place, have been shown to be lost, and which not.
    learned: FxHashMap<u64, bool>,
    held: Vec<bool>,
    area: Reach,
    fence: Reach,
    walk: Reach,
    /// Spots visited, for the caller's account of work.
    pub work: u64,
}

impl<'a> Pruner<'a> {
    pub fn new(maze: &'a Maze) -> Self {
        let distances = maze.distances(Way::Forward, maze.goals.iter().copied(), &maze.blocked_by(&[]));
        Self {
            maze,
            is_goal: distances.iter().map(|&distance| distance == 0).collect(),
            is_live: distances.iter().map(|&distance| distance < u16::MAX).collect(),
            learned: FxHashMap::default(),
            held: maze.blocked_by(&[]),
            area: Reach::on(maze),
            fence: Reach::on(maze),
            walk: Reach::on(maze),
            work: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.learned.capacity() * 17
    }

    fn is_stuck(&self, spot: Spot, held: &[bool]) -> bool {
        let sides = self.maze.around(spot).map(usize::from);
        (0..2).all(|axis| {
            let (one, other) = (sides[axis], sides[axis + 2]);
            held[one] || held[other] || !self.is_live[one] && !self.is_live[other]
        })
    }

    /// A quick look at the box that has just come to `spot`: could it be frozen?
    pub fn may_be_frozen(&self, spot: Spot, blocked: &[bool]) -> bool {
        self.is_stuck(spot, blocked)
    }

    /// Leaves in `boxes` those that can never move. False if one of them is off its goal.
    pub fn keep_frozen(&mut self, boxes: &mut Vec<Spot>) -> bool {
        let mut held = std::mem::take(&mut self.held);
        boxes.iter().for_each(|&spot| held[usize::from(spot)] = true);
        loop {
            let before = boxes.len();
            boxes.retain(|&spot| {
                held[usize::from(spot)] = self.is_stuck(spot, &held);
                held[usize::from(spot)]
            });
            if boxes.len() == before {
                break;
            }
        }
        boxes.iter().for_each(|&spot| held[usize::from(spot)] = false);
        self.held = held;
        boxes.iter().all(|&spot| self.is_goal[usize::from(spot)])
    }

    /// Adds a cell that the player cannot reach to the corral: a box to its fence, or floor to its
    /// area, with the boxes round that.
    fn enclose(&mut self, spot: Spot, blocked: &[bool]) {
        if blocked[usize::from(spot)] {
            return self.fence.add(spot);
        }
        let known = self.area.spots.len();
        self.area.spread(self.maze, spot, blocked);
        let beside = self.area.spots[known..].iter().flat_map(|&spot| self.maze.around(spot));
        beside
            .filter(|&spot| spot != WALL && blocked[usize::from(spot)])
            .for_each(|spot| self.fence.add(spot));
    }

    fn begin_corral(&mut self, spot: Spot, blocked: &[bool]) {
        self.area.clear();
        self.fence.clear();
        self.enclose(spot, blocked);
    }

    fn is_unfinished(&self) -> bool {
        let is_goal = |spot: &Spot| self.is_goal[usize::from(*spot)];
        !self.fence.spots.iter().all(is_goal) || self.area.spots.iter().any(is_goal)
    }

    /// The fence of a PI-corral at `spot`, and its number of pushes: an unfinished area whose fence can
    /// only be pushed inward, and by the player as things stand. One of those pushes must come some
    /// time and spoils nothing outside, so it may as well come first.
    pub fn inward_fence(&mut self, spot: Spot, blocked: &[bool], reach: &Reach) -> Option<(usize, &[Spot])> {
        self.begin_corral(spot, blocked);
        let (mut checked, mut pushes) = (0, 0);
        while let Some(&fence) = self.fence.spots.get(checked) {
            checked += 1;
            for direction in 0..4 {
                let [stance, to, _] = self.maze.shove(Way::Forward, fence, direction);
                if stance == WALL
                    || !self.is_live[usize::from(to)]
                    || self.fence.has(to)
                    || self.fence.has(stance)
                    || self.area.has(stance)
                {
                    continue;
                }
                match (reach.has(stance), reach.has(to)) {
                    (true, true) => return None,
                    (true, false) => {
                        pushes += usize::from(!blocked[usize::from(to)]);
                        self.enclose(to, blocked);
                    }
                    (false, _) => self.enclose(stance, blocked),
                }
            }
        }
        self.is_unfinished().then_some((pushes, &self.fence.spots))
    }

    /// Whether the boxes round the corral at `spot` are lost even with every other box taken away.
    /// The answer is remembered.
    pub fn is_sealed(&mut self, spot: Spot, blocked: &[bool], reach: &Reach) -> bool {
        self.begin_corral(spot, blocked);
        // Boxes that lean on the fence hold it in place.
        for index in 0..self.fence.spots.len() {
            let beside = self.maze.around(self.fence.spots[index]);
            beside
                .into_iter()
                .filter(|&next| next != WALL && blocked[usize::from(next)])
                .for_each(|next| self.fence.add(next));
        }
        let boxes = self.fence.spots.clone();
        if boxes.len() > CORRAL_BOXES || boxes.iter().all(|&spot| self.is_goal[usize::from(spot)]) {
            return false;
        }
        let mut alone = self.maze.blocked_by(&boxes);
        let key = self.maze.key(&boxes, self.walk.flood(self.maze, reach.spots[0], &alone));
        self.work += self.walk.spots.len() as u64;
        if let Some(&known) = self.learned.get(&key) {
            return known;
        }
        boxes.iter().for_each(|&spot| alone[usize::from(spot)] = false);
        let is_sealed = self.stays_shut(boxes, reach.spots[0], &mut alone);
        if self.learned.len() == MOST_REMEMBERED {
            self.learned.clear();
        }
        self.learned.insert(key, is_sealed);
        is_sealed
    }

    /// True only if no sequence of pushes puts the boxes on goals. A box that is pushed clear of the
    /// corral vanishes, and the search gives up once the player gets in.
    fn stays_shut(&mut self, boxes: Vec<Spot>, player: Spot, blocked: &mut [bool]) -> bool {
        let (maze, mut seen) = (self.maze, FxHashSet::default());
        let (mut open, mut frozen) = (vec![(boxes, player)], Vec::new());
        while let Some((boxes, player)) = open.pop() {
            boxes.iter().for_each(|&spot| blocked[usize::from(spot)] = true);
            let is_new = seen.insert(maze.key(&boxes, self.walk.flood(maze, player, blocked)));
            self.work += self.walk.spots.len() as u64;
            let is_open = self.area.spots.iter().any(|&spot| self.walk.has(spot))
                && self.area.spots.iter().all(|&spot| self.walk.has(spot) || blocked[usize::from(spot)]);
            if is_open
                || seen.len() > CORRAL_POSITIONS
                || boxes.iter().all(|&spot| self.is_goal[usize::from(spot)])
            {
                return false;
            }
            for (index, direction) in (0..boxes.len())
                .flat_map(|index| (0..4).map(move |direction| (index, direction)))
                .filter(|_| is_new)
            {
                let [stance, to, end] = maze.shove(Way::Forward, boxes[index], direction);
                if self.walk.has(stance) && !blocked[usize::from(to)] && self.is_live[usize::from(to)] {
                    let mut moved = boxes.clone();
                    moved[index] = to;
                    frozen.clone_from(&moved);
                    if self.keep_frozen(&mut frozen) {
                        let is_near = |spot: Spot| self.area.has(spot) || self.fence.has(spot);
                        if !is_near(to)
                            && !maze.around(to).into_iter().any(|spot| self.area.has(spot))
                            && !self.is_stuck(to, blocked)
                        {
                            moved.swap_remove(index);
                        }
                        open.push((moved, end));
                    }
                }
            }
            boxes.iter().for_each(|&spot| blocked[usize::from(spot)] = false);
        }
        true
    }
}
