//! Shortest paths: from one vertex by Dijkstra's algorithm, and between all pairs as a distance matrix.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;
use rayon::prelude::*;

use super::map::{Edge, Map};
use crate::anytime::Stop;
use crate::random::Rng;

/// The distance to a vertex that no path leads to.
pub const UNREACHABLE: u32 = u32::MAX;

/// The shortest paths from one vertex, by Dijkstra's algorithm.
pub struct ShortestPathTree {
    pub distance: Vec<u32>,
    /// The vertex before each on its shortest path. The source is its own parent.
    pub parent: Vec<usize>,
}

impl ShortestPathTree {
    pub fn new(source: usize, edges: &[Vec<Edge>]) -> Self {
        Self::until(source, edges, |_| false).0
    }

    /// Grows the tree only as far as the nearest vertex that `is_goal`, and returns that vertex too. If there
    /// is none, the tree is complete.
    pub fn until(
        source: usize,
        edges: &[Vec<Edge>],
        is_goal: impl Fn(usize) -> bool,
    ) -> (Self, Option<usize>) {
        let mut tree = Self { distance: vec![UNREACHABLE; edges.len()], parent: vec![source; edges.len()] };
        tree.distance[source] = 0;
        let mut open = BinaryHeap::from([Reverse((0, source as u32))]);
        while let Some(Reverse((distance, vertex))) = open.pop() {
            let vertex = vertex as usize;
            if distance > tree.distance[vertex] {
                continue;
            }
            if is_goal(vertex) {
                return (tree, Some(vertex));
            }
            for &Edge { to, cost } in &edges[vertex] {
                if distance + cost < tree.distance[to] {
                    (tree.distance[to], tree.parent[to]) = (distance + cost, vertex);
                    open.push(Reverse((distance + cost, to as u32)));
                }
            }
        }
        (tree, None)
    }

    /// The shortest path to `goal`, without the source.
    pub fn path_to(&self, goal: usize) -> Vec<usize> {
        let mut path: Vec<usize> = std::iter::successors(Some(goal), |&vertex| Some(self.parent[vertex]))
            .take_while(|&vertex| self.parent[vertex] != vertex)
            .collect();
        path.reverse();
        path
    }
}

/// The vertices that a robot can reach from the start and return from, in increasing order. They are the
/// start's strongly connected component.
pub fn patrollable_vertices(map: &Map) -> Vec<usize> {
    let [out, back] =
        [&map.edges, &map.reversed_edges()].map(|edges| ShortestPathTree::new(map.start, edges).distance);
    (0..map.vertex_count())
        .filter(|&vertex| out[vertex] != UNREACHABLE && back[vertex] != UNREACHABLE)
        .collect()
}

/// The shortest distance between every two patrollable vertices.
pub struct DistanceMatrix<'a> {
    pub map: &'a Map,
    pub patrollable: &'a [usize],
    /// The distances from each vertex. The row of a vertex that is not patrollable is empty.
    rows: Vec<Vec<u32>>,
    /// Each vertex's nearest others, the nearest first. These neighbour lists limit the moves that local
    /// search tries.
    pub nearest: Vec<Vec<usize>>,
    /// Whether every edge costs the same both ways, so that part of a tour can be reversed at no cost.
    pub is_symmetric: bool,
}

impl<'a> DistanceMatrix<'a> {
    const NEAREST_COUNT: usize = 10;

    /// Returns `None` if `stop` came due first.
    pub fn new(map: &'a Map, patrollable: &'a [usize], stop: &Stop) -> Option<Self> {
        let row = |from: usize| {
            if patrollable.binary_search(&from).is_err() || stop.is_due() {
                return (Vec::new(), Vec::new());
            }
            let row = ShortestPathTree::new(from, &map.edges).distance;
            let mut nearest: Vec<usize> = patrollable.iter().copied().filter(|&to| to != from).collect();
            if nearest.len() > Self::NEAREST_COUNT {
                nearest.select_nth_unstable_by_key(Self::NEAREST_COUNT, |&to| (row[to], to));
                nearest = nearest[..Self::NEAREST_COUNT].to_vec();
            }
            nearest.sort_unstable_by_key(|&to| (row[to], to));
            (row, nearest)
        };
        let entries: Vec<(Vec<u32>, Vec<usize>)> = (0..map.vertex_count()).into_par_iter().map(row).collect();
        let (rows, nearest): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        if patrollable.iter().any(|&vertex| rows[vertex].is_empty()) {
            return None;
        }
        let is_symmetric = map.arcs().all(|(from, to, cost)| map.cost(to, from) == Some(cost));
        Some(Self { map, patrollable, rows, nearest, is_symmetric })
    }

    pub fn between(&self, from: usize, to: usize) -> i64 {
        self.rows[from][to].into()
    }

    /// The length of the closed tour through `stops`.
    pub fn tour_length(&self, stops: &[usize]) -> i64 {
        stops.iter().zip(stops.iter().cycle().skip(1)).map(|(&from, &to)| self.between(from, to)).sum()
    }

    /// Appends a shortest path from `from` to `to`, without `to`. Where there are several, it chooses at
    /// random.
    pub fn append_path(&self, mut from: usize, to: usize, rng: &mut Rng, out: &mut Vec<usize>) {
        while from != to {
            out.push(from);
            let (edges, remaining) = (&self.map.edges[from], self.rows[from][to]);
            let first = rng.random_range(0..edges.len());
            let is_on_the_way =
                |edge: &&Edge| self.rows[edge.to].get(to).is_some_and(|&rest| rest + edge.cost == remaining);
            from = edges[first..].iter().chain(edges).find(is_on_the_way).map_or(to, |edge| edge.to);
        }
    }

    /// Expands a tour through `stops` into a closed walk along the edges of the map.
    pub fn closed_walk(&self, stops: &[usize], rng: &mut Rng) -> Vec<usize> {
        let mut walk = Vec::new();
        for (&from, &to) in stops.iter().zip(stops.iter().cycle().skip(1)) {
            self.append_path(from, to, rng, &mut walk);
        }
        if walk.is_empty() { stops[..1].to_vec() } else { walk }
    }
}
