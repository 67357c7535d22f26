//! Everywhere that one box can be taken while the others stay.
//!
//! Whether the player can get round the box is read from the biconnected components of the free
//! floor, which one depth-first search finds.

use super::floor_graph::{Maze, Spot, WALL, Way};
use super::moves::Push;

/// The box on a spot, just moved in a direction.
#[derive(Clone, Copy)]
pub struct Leg {
    pub spot: Spot,
    pub direction: u8,
    /// The leg before, among those of the haul.
    before: u32,
}

impl Leg {
    /// The push that this is, or that undoes it if it is a pull.
    pub fn push(self, maze: &Maze, way: Way) -> Push {
        let behind = usize::from(self.direction) + 2;
        if way == Way::Forward {
            maze.push(maze.step(self.spot, behind), self.direction.into())
        } else {
            maze.push(self.spot, behind)
        }
    }
}

const FIRST: u32 = u32::MAX;

pub struct Hauler {
    /// For each spot: its number in the search, the least number that its subtree touches, its
    /// parent, and the component of the edge to that parent.
    number: Vec<u32>,
    low: Vec<u32>,
    parent: Vec<Spot>,
    block: Vec<u32>,
    order: Vec<Spot>,
    stack: Vec<(Spot, u8)>,
    /// For each spot, a bit for each direction in which the box has left it.
    left: Vec<u8>,
    /// The fewest shoves first.
    pub legs: Vec<Leg>,
}

impl Hauler {
    pub fn on(maze: &Maze) -> Self {
        let size = maze.size();
        Self {
            number: vec![0; size],
            low: vec![0; size],
            parent: vec![WALL; size],
            block: vec![0; size],
            order: Vec::new(),
            stack: Vec::new(),
            left: vec![0; size],
            legs: Vec::new(),
        }
    }

    fn find_blocks(&mut self, maze: &Maze, root: Spot, blocked: &[bool]) {
        self.order
            .drain(..)
            .for_each(|spot| (self.number[usize::from(spot)], self.left[usize::from(spot)]) = (0, 0));
        self.enter(root, WALL);
        while let Some((spot, direction)) = self.stack.last_mut() {
            let (spot, here) = (*spot, usize::from(*spot));
            if *direction == 4 {
                self.stack.pop();
                let parent = usize::from(self.parent[here]);
                self.low[parent] = self.low[parent].min(self.low[here]);
                continue;
            }
            let next = maze.step(spot, usize::from(*direction));
            *direction += 1;
            match self.number[usize::from(next)] {
                _ if blocked[usize::from(next)] => {}
                0 => self.enter(next, spot),
                number => self.low[here] = self.low[here].min(number),
            }
        }
        for &spot in &self.order[1..] {
            let (here, parent) = (usize::from(spot), usize::from(self.parent[usize::from(spot)]));
            self.block[here] =
                if self.low[here] >= self.number[parent] { self.number[here] } else { self.block[parent] };
        }
    }

    fn enter(&mut self, spot: Spot, parent: Spot) {
        self.order.push(spot);
        let (here, number) = (usize::from(spot), self.order.len() as u32);
        (self.number[here], self.low[here], self.parent[here]) = (number, number, parent);
        self.stack.push((spot, 0));
    }

    /// Two sides of a box are joined if their edges to it lie in one component. 0 for a blocked side.
    fn sides(&self, maze: &Maze, spot: Spot) -> [u32; 4] {
        let number = self.number[usize::from(spot)];
        maze.around(spot).map(|side| match self.number[usize::from(side)] {
            0 => 0,
            other => self.block[usize::from(if other > number { side } else { spot })],
        })
    }

    /// How many separate areas lie round the box when it stands on `spot`.
    pub fn areas_round(&self, maze: &Maze, spot: Spot) -> usize {
        let sides = self.sides(maze, spot);
        (0..4).filter(|&side| sides[side] != 0 && !sides[..side].contains(&sides[side])).count()
    }

    /// Fills `legs`. `blocked` leaves out the box itself, `may_begin` tells where the player can walk
    /// at first, and `may_rest` where the box may go.
    pub fn haul(
        &mut self,
        maze: &Maze,
        way: Way,
        from: Spot,
        blocked: &[bool],
        may_begin: impl Fn(Spot) -> bool,
        may_rest: impl Fn(Spot) -> bool,
    ) {
        self.find_blocks(maze, from, blocked);
        self.legs.clear();
        // The side of the box that the player needs for a direction, and is on after it.
        let side_for = |direction: usize| if way == Way::Forward { (direction + 2) % 4 } else { direction };
        let (mut spot, mut before) = (from, FIRST);
        loop {
            let sides = self.sides(maze, spot);
            for direction in 0..4 {
                let [stance, to, end] = maze.shove(way, spot, direction);
                let can_stand = match self.legs.get(before as usize) {
                    Some(leg) => sides[side_for(direction)] == sides[side_for(leg.direction.into())],
                    None => may_begin(stance),
                };
                let is_new = self.left[usize::from(spot)] & 1 << direction == 0;
                if can_stand
                    && is_new
                    && !blocked[usize::from(to)]
                    && !blocked[usize::from(end)]
                    && may_rest(to)
                {
                    self.left[usize::from(spot)] |= 1 << direction;
                    self.legs.push(Leg { spot: to, direction: direction as u8, before });
                }
            }
            before = before.wrapping_add(1);
            match self.legs.get(before as usize) {
                Some(leg) => spot = leg.spot,
                None => return,
            }
        }
    }

    /// Names the area that the player is left in by a leg, among those round the box.
    pub fn area_after(&self, maze: &Maze, way: Way, leg: Leg) -> usize {
        let sides = self.sides(maze, leg.spot);
        let own = sides[usize::from(if way == Way::Forward { leg.direction + 2 } else { leg.direction }) % 4];
        sides.iter().position(|&side| side == own).unwrap_or(0)
    }

    /// The legs that lead up to one, in order.
    pub fn trail(&self, last: Leg) -> Vec<Leg> {
        let mut trail: Vec<Leg> =
            std::iter::successors(Some(last), |leg| self.legs.get(leg.before as usize).copied()).collect();
        trail.reverse();
        trail
    }
}
