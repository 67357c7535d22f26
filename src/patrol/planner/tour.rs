//! A short tour of all the patrollable vertices: the travelling salesman problem, by iterated local search.
//!
//! The local search uses 2-opt and swaps of two adjacent segments. The swap is a 3-opt move that generalises
//! Or-opt; it reverses nothing, so it is also valid with one-way costs. Each iteration kicks the tour with a
//! double bridge, searches locally again, and accepts the result as simulated annealing would.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::annealing::Cooling;
use crate::anytime::Stop;
use crate::patrol::model::paths::DistanceMatrix;
use crate::random::Rng;

/// The estimated work of one kick and the local search after it, not counting the copying of the tour.
const KICK_WORK: u64 = 5000;

/// An order in which to visit the vertices, with shortest paths between them.
#[derive(Clone)]
pub struct Tour {
    pub order: Vec<usize>,
    /// The index of each vertex in `order`.
    position: Vec<usize>,
    pub length: i64,
}

impl Tour {
    /// The vertices of a closed walk, in the order of their first visits.
    pub fn along(walk: &[usize], distances: &DistanceMatrix<'_>) -> Self {
        let (mut order, mut position) = (Vec::new(), vec![usize::MAX; distances.map.vertex_count()]);
        for &vertex in walk {
            if position[vertex] == usize::MAX {
                position[vertex] = order.len();
                order.push(vertex);
            }
        }
        Self { length: distances.tour_length(&order), order, position }
    }

    /// The shortest tour found within `work`. The search ends early if it reaches `lower_bound`.
    pub fn improved(
        &self,
        distances: &DistanceMatrix<'_>,
        lower_bound: i64,
        work: u64,
        rng: &mut Rng,
        stop: &Stop,
    ) -> Self {
        let mut best = self.clone();
        best.local_search(distances, &mut self.order.clone());
        let (mut current, mut trial, mut active) = (best.clone(), best.clone(), Vec::new());
        let kicks = work / (KICK_WORK + 3 * self.order.len() as u64);
        let mean_edge = best.length as f64 / self.order.len() as f64;
        let cooling = Cooling { hot: mean_edge * 0.25, cold: mean_edge * 0.02 };
        for kick in (0..kicks).take_while(|_| self.order.len() >= 5 && !stop.is_due()) {
            if best.length <= lower_bound {
                break;
            }
            trial.copy_from(&current);
            trial.double_bridge(distances, rng, &mut active);
            trial.local_search(distances, &mut active);
            if (trial.length - current.length) as f64 <= cooling.slack(kick as f64 / kicks as f64, rng) {
                std::mem::swap(&mut current, &mut trial);
                if current.length < best.length {
                    best.copy_from(&current);
                }
            }
        }
        best
    }

    /// Like `clone`, but without allocating.
    fn copy_from(&mut self, other: &Self) {
        self.order.clone_from(&other.order);
        self.position.clone_from(&other.position);
        self.length = other.length;
    }

    fn next(&self, vertex: usize) -> usize {
        *self.order.get(self.position[vertex] + 1).unwrap_or(&self.order[0])
    }

    fn previous(&self, vertex: usize) -> usize {
        self.order[self.position[vertex].checked_sub(1).unwrap_or(self.order.len() - 1)]
    }

    /// How many places `to` comes after `from`, going forward round the tour.
    fn steps(&self, from: usize, to: usize) -> usize {
        let (from, to) = (self.position[from], self.position[to]);
        if to >= from { to - from } else { to + self.order.len() - from }
    }

    /// Reverses `count` vertices from index `first` on, wrapping round the end.
    fn reverse(&mut self, first: usize, count: usize) {
        let size = self.order.len();
        let (mut left, mut right) = (first % size, (first + count + size - 1) % size);
        for _ in 0..count / 2 {
            self.order.swap(left, right);
            (self.position[self.order[left]], self.position[self.order[right]]) = (left, right);
            left = if left + 1 == size { 0 } else { left + 1 };
            right = right.checked_sub(1).unwrap_or(size - 1);
        }
    }

    /// Puts consecutive segments in the opposite order, each still running forward.
    fn reorder(&mut self, mut first: usize, lengths: &[usize]) {
        self.reverse(first, lengths.iter().sum());
        for &length in lengths.iter().rev() {
            self.reverse(first, length);
            first += length;
        }
    }

    /// Makes improving moves until there are none. Only moves at the `active` vertices are tried, and each
    /// move activates the vertices that it touches, as with don't-look bits.
    fn local_search(&mut self, distances: &DistanceMatrix<'_>, active: &mut Vec<usize>) {
        while let Some(vertex) = active.pop() {
            if let Some(touched) = self.two_opt(distances, vertex) {
                active.extend(touched);
            } else if let Some(touched) = self.swap_segments(distances, vertex) {
                active.extend(touched);
            }
        }
    }

    /// Looks for a 2-opt move that replaces the links `a–b` and `c–d` by `a–c` and `b–d`. If one shortens the
    /// tour, makes it and returns those vertices.
    fn two_opt(&mut self, distances: &DistanceMatrix<'_>, a: usize) -> Option<[usize; 4]> {
        let between = |from, to| distances.between(from, to);
        for forward in [true, false].into_iter().filter(|_| distances.is_symmetric) {
            let adjacent = |vertex| if forward { self.next(vertex) } else { self.previous(vertex) };
            let b = adjacent(a);
            for &c in distances.nearest[a].iter().take_while(|&&c| between(a, c) < between(a, b)) {
                let d = adjacent(c);
                let gain = between(a, b) + between(c, d) - between(a, c) - between(b, d);
                if gain > 0 {
                    let (first, last) = if forward { (b, c) } else { (a, d) };
                    let (first, count, size) =
                        (self.position[first], self.steps(first, last) + 1, self.order.len());
                    // Reversing either side gives the same tour, so the shorter is reversed.
                    if count * 2 <= size {
                        self.reverse(first, count)
                    } else {
                        self.reverse(first + count, size - count)
                    }
                    self.length -= gain;
                    return Some([a, b, c, d]);
                }
            }
        }
        None
    }

    /// Looks for a move that turns `a, a2 … b, b2 … c, c2` into `a, b2 … c, a2 … b, c2`. If one shortens the
    /// tour, makes it and returns those vertices.
    fn swap_segments(&mut self, distances: &DistanceMatrix<'_>, a: usize) -> Option<[usize; 6]> {
        let between = |from, to| distances.between(from, to);
        let a2 = self.next(a);
        for &b2 in distances.nearest[a].iter().take_while(|&&b2| between(a, b2) < between(a, a2)) {
            let b = self.previous(b2);
            let so_far = between(a, a2) - between(a, b2) + between(b, b2);
            for &c2 in distances.nearest[b].iter().take_while(|&&c2| between(b, c2) < so_far) {
                let c = self.previous(c2);
                let gain = so_far - between(b, c2) + between(c, c2) - between(c, a2);
                if gain > 0 && self.steps(a2, c2) > self.steps(a2, b2) {
                    // Swapping any two of the three segments gives the same tour, so the shortest pair is
                    // moved.
                    let pairs = [[a2, b2, c2], [b2, c2, a2], [c2, a2, b2]]
                        .map(|[x, y, z]| (self.position[x], [self.steps(x, y), self.steps(y, z)]));
                    let (first, lengths) = pairs.into_iter().min_by_key(|pair| pair.1[0] + pair.1[1])?;
                    self.reorder(first, &lengths);
                    self.length -= gain;
                    return Some([a, a2, b, b2, c, c2]);
                }
            }
        }
        None
    }

    /// Cuts the tour after four vertices and reconnects the segments in another order. The four usually lie
    /// near each other. The ends of the new links become `active`.
    fn double_bridge(&mut self, distances: &DistanceMatrix<'_>, rng: &mut Rng, active: &mut Vec<usize>) {
        let is_local = rng.random_bool(0.8);
        let mut vertex = self.order[rng.random_range(0..self.order.len())];
        let mut cuts = [usize::MAX; 4];
        for index in 0..cuts.len() {
            while cuts[..index].contains(&self.position[vertex]) {
                let pool = if is_local { &distances.nearest[vertex] } else { &self.order };
                vertex = *pool.choose(rng).unwrap_or(&vertex);
            }
            cuts[index] = self.position[vertex];
        }
        cuts.sort_unstable();
        let ends = cuts.map(|cut| self.order[cut]);
        let links = |tour: &Self| ends.iter().map(|&end| distances.between(end, tour.next(end))).sum::<i64>();
        active.extend(ends.iter().flat_map(|&end| [end, self.next(end)]));
        self.length -= links(self);
        self.reorder(cuts[0] + 1, &[1, 2, 3].map(|index| cuts[index] - cuts[index - 1]));
        self.length += links(self);
    }
}
