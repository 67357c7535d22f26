//! Everywhere that one box can be taken while the others stay.
//!
//! Whether the player can get round the box is read from the biconnected components of the free
//! floor, which one depth-first search finds.

use super::floor_graph::{BoxMotion, FloorGraph, FloorVertex, WALL};
use super::moves::Push;

/// The box on a spot, just moved in a direction.
#[derive(Clone, Copy)]
pub struct MacroStep {
    pub vertex: FloorVertex,
    pub direction: u8,
    /// The leg before, among those of the haul.
    previous: u32,
}

impl MacroStep {
    /// The push that this is, or that undoes it if it is a pull.
    pub fn push(self, graph: &FloorGraph, motion: BoxMotion) -> Push {
        let behind = usize::from(self.direction) + 2;
        if motion == BoxMotion::Push {
            graph.push(graph.neighbour(self.vertex, behind), self.direction.into())
        } else {
            graph.push(self.vertex, behind)
        }
    }
}

const NO_PREVIOUS: u32 = u32::MAX;

pub struct MacroMoves {
    /// For each spot: its number in the search, the least number that its subtree touches, its
    /// parent, and the component of the edge to that parent.
    number: Vec<u32>,
    low: Vec<u32>,
    parent: Vec<FloorVertex>,
    component: Vec<u32>,
    order: Vec<FloorVertex>,
    stack: Vec<(FloorVertex, u8)>,
    /// For each spot, a bit for each direction in which the box has left it.
    directions_tried: Vec<u8>,
    /// The fewest shoves first.
    pub steps: Vec<MacroStep>,
}

impl MacroMoves {
    pub fn new(graph: &FloorGraph) -> Self {
        let size = graph.size();
        Self {
            number: vec![0; size],
            low: vec![0; size],
            parent: vec![WALL; size],
            component: vec![0; size],
            order: Vec::new(),
            stack: Vec::new(),
            directions_tried: vec![0; size],
            steps: Vec::new(),
        }
    }

    fn find_components(&mut self, graph: &FloorGraph, root: FloorVertex, blocked: &[bool]) {
        self.order.drain(..).for_each(|vertex| {
            (self.number[usize::from(vertex)], self.directions_tried[usize::from(vertex)]) = (0, 0)
        });
        self.enter(root, WALL);
        while let Some((vertex, direction)) = self.stack.last_mut() {
            let (vertex, here) = (*vertex, usize::from(*vertex));
            if *direction == 4 {
                self.stack.pop();
                let parent = usize::from(self.parent[here]);
                self.low[parent] = self.low[parent].min(self.low[here]);
                continue;
            }
            let next = graph.neighbour(vertex, usize::from(*direction));
            *direction += 1;
            match self.number[usize::from(next)] {
                _ if blocked[usize::from(next)] => {}
                0 => self.enter(next, vertex),
                number => self.low[here] = self.low[here].min(number),
            }
        }
        for &vertex in &self.order[1..] {
            let (here, parent) = (usize::from(vertex), usize::from(self.parent[usize::from(vertex)]));
            self.component[here] = if self.low[here] >= self.number[parent] {
                self.number[here]
            } else {
                self.component[parent]
            };
        }
    }

    fn enter(&mut self, vertex: FloorVertex, parent: FloorVertex) {
        self.order.push(vertex);
        let (here, number) = (usize::from(vertex), self.order.len() as u32);
        (self.number[here], self.low[here], self.parent[here]) = (number, number, parent);
        self.stack.push((vertex, 0));
    }

    /// Two sides of a box are joined if their edges to it lie in one component. 0 for a blocked side.
    fn sides(&self, graph: &FloorGraph, vertex: FloorVertex) -> [u32; 4] {
        let number = self.number[usize::from(vertex)];
        graph.neighbours(vertex).map(|side| match self.number[usize::from(side)] {
            0 => 0,
            other => self.component[usize::from(if other > number { side } else { vertex })],
        })
    }

    /// How many separate areas lie round the box when it stands on `vertex`.
    pub fn areas_around(&self, graph: &FloorGraph, vertex: FloorVertex) -> usize {
        let sides = self.sides(graph, vertex);
        (0..4).filter(|&side| sides[side] != 0 && !sides[..side].contains(&sides[side])).count()
    }

    /// Fills `steps`. `blocked` leaves out the box itself, `is_reachable` tells where the player can walk
    /// at first, and `is_allowed` where the box may go.
    pub fn generate(
        &mut self,
        graph: &FloorGraph,
        motion: BoxMotion,
        from: FloorVertex,
        blocked: &[bool],
        is_reachable: impl Fn(FloorVertex) -> bool,
        is_allowed: impl Fn(FloorVertex) -> bool,
    ) {
        self.find_components(graph, from, blocked);
        self.steps.clear();
        // The side of the box that the player needs for a direction, and is on after it.
        let side_for =
            |direction: usize| if motion == BoxMotion::Push { (direction + 2) % 4 } else { direction };
        let (mut vertex, mut previous) = (from, NO_PREVIOUS);
        loop {
            let sides = self.sides(graph, vertex);
            for direction in 0..4 {
                let [player_cell, to, end] = graph.box_move(motion, vertex, direction);
                let can_stand = match self.steps.get(previous as usize) {
                    Some(step) => sides[side_for(direction)] == sides[side_for(step.direction.into())],
                    None => is_reachable(player_cell),
                };
                let is_new = self.directions_tried[usize::from(vertex)] & 1 << direction == 0;
                if can_stand
                    && is_new
                    && !blocked[usize::from(to)]
                    && !blocked[usize::from(end)]
                    && is_allowed(to)
                {
                    self.directions_tried[usize::from(vertex)] |= 1 << direction;
                    self.steps.push(MacroStep { vertex: to, direction: direction as u8, previous });
                }
            }
            previous = previous.wrapping_add(1);
            match self.steps.get(previous as usize) {
                Some(step) => vertex = step.vertex,
                None => return,
            }
        }
    }

    /// Names the area that the player is left in by a leg, among those round the box.
    pub fn area_after(&self, graph: &FloorGraph, motion: BoxMotion, step: MacroStep) -> usize {
        let sides = self.sides(graph, step.vertex);
        let own = sides
            [usize::from(if motion == BoxMotion::Push { step.direction + 2 } else { step.direction }) % 4];
        sides.iter().position(|&side| side == own).unwrap_or(0)
    }

    /// The legs that lead up to one, in order.
    pub fn path_to(&self, last: MacroStep) -> Vec<MacroStep> {
        let mut path: Vec<MacroStep> =
            std::iter::successors(Some(last), |step| self.steps.get(step.previous as usize).copied())
                .collect();
        path.reverse();
        path
    }
}
