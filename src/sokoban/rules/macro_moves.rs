//! Macro moves: everywhere that one box can be pushed or pulled to while the other boxes stay where they are.
//!
//! A breadth-first search moves the box one cell at a time. At each cell it must know which sides of the box
//! the player can walk between. That is read from the biconnected components of the free floor, which one
//! depth-first search finds (Hopcroft and Tarjan), so no step needs a flood fill.

use super::floor_graph::{BoxMotion, FloorGraph, FloorVertex, WALL};
use super::moves::Push;

/// One step of a macro move: the box has just moved in `direction` and stands on `vertex`.
#[derive(Clone, Copy)]
pub struct MacroStep {
    pub vertex: FloorVertex,
    pub direction: u8,
    /// The index of the step before this one in `MacroMoves::steps`, or `NO_PREVIOUS`.
    previous: u32,
}

impl MacroStep {
    /// This step as a push. For a pull, it is the push that undoes it.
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

/// Generates the macro moves of one box. Its buffers are reused from one box to the next.
pub struct MacroMoves {
    /// Each vertex's number in the order of the depth-first search, from 1. It is 0 for a vertex that was not
    /// reached.
    number: Vec<u32>,
    /// Each vertex's low point: the least number that an edge from its subtree leads to.
    low: Vec<u32>,
    parent: Vec<FloorVertex>,
    /// The biconnected component of the edge from each vertex to its parent.
    component: Vec<u32>,
    /// The vertices that were reached, in the order of their numbers.
    order: Vec<FloorVertex>,
    /// The path of the depth-first search, with the next direction to try at each vertex.
    stack: Vec<(FloorVertex, u8)>,
    /// For each vertex, a bit for each direction in which the box has already been moved from it.
    directions_tried: Vec<u8>,
    /// The result: every step that the box can make, with the shortest paths first.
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

    /// Finds the biconnected components of the floor that is connected to `root`.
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

    /// A label for each side of a box on `vertex`. The player can walk between two sides if their labels are
    /// equal. A blocked side has 0.
    fn sides(&self, graph: &FloorGraph, vertex: FloorVertex) -> [u32; 4] {
        let number = self.number[usize::from(vertex)];
        graph.neighbours(vertex).map(|side| match self.number[usize::from(side)] {
            0 => 0,
            other => self.component[usize::from(if other > number { side } else { vertex })],
        })
    }

    /// The number of separate areas of floor that touch the box when it stands on `vertex`.
    pub fn areas_around(&self, graph: &FloorGraph, vertex: FloorVertex) -> usize {
        let sides = self.sides(graph, vertex);
        (0..4).filter(|&side| sides[side] != 0 && !sides[..side].contains(&sides[side])).count()
    }

    /// Fills `steps` for the box on `from`. `blocked` must not include that box. `is_reachable` says where
    /// the player can walk before the first step, and `is_allowed` says where the box may go.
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
        // The side of the box that the player must be on to move it in a direction. The player is on the same
        // side afterwards.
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

    /// The area that the player is in after `step`, identified by the first side of the box that touches it.
    pub fn area_after(&self, graph: &FloorGraph, motion: BoxMotion, step: MacroStep) -> usize {
        let sides = self.sides(graph, step.vertex);
        let own = sides
            [usize::from(if motion == BoxMotion::Push { step.direction + 2 } else { step.direction }) % 4];
        sides.iter().position(|&side| side == own).unwrap_or(0)
    }

    /// The steps from the box's starting vertex up to and including `last`.
    pub fn path_to(&self, last: MacroStep) -> Vec<MacroStep> {
        let mut path: Vec<MacroStep> =
            std::iter::successors(Some(last), |step| self.steps.get(step.previous as usize).copied())
                .collect();
        path.reverse();
        path
    }
}
