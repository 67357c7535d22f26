//! The beam of the pursuit search: the best states at one time, and how they are expanded and selected.
//!
//! The robots move one after another within a time step, so that the branching does not multiply. For
//! diversity, states whose robots stand in the same places may fill only a limited share of the beam.

use rustc_hash::FxHashMap;

use super::locations::LocationGraph;

/// States with the same robot locations may take this many times their even share of the beam.
const MAX_SHARE_FACTOR: f64 = 3.0;

/// The states of the beam at one time.
#[derive(Clone, Default)]
pub struct Layer {
    /// For each state, the state of the previous layer that it comes from.
    pub parents: Vec<u32>,
    /// The locations of all robots in the first state, then in the second, and so on.
    pub locations: Vec<u32>,
}

/// A state of the beam after one robot has moved to `location`.
#[derive(Clone, Copy)]
struct BeamCandidate {
    gain: f32,
    state: u32,
    location: u32,
    /// A Zobrist-style hash of the robots' locations. It is a sum, so their order does not matter.
    hash: u32,
}

fn location_hash(location: u32) -> u32 {
    ((u64::from(location) + 1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .rotate_left(29)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9)
        >> 32) as u32
}

/// The best states so far, the best first.
pub struct Beam {
    width: usize,
    robots: usize,
    layer: Layer,
    kept: Vec<BeamCandidate>,
    candidates: Vec<BeamCandidate>,
    /// For each hash, how many states with it have been kept, and the gain of the last of them.
    groups: FxHashMap<u32, (usize, f32)>,
}

impl Beam {
    pub fn new(locations: &[u32], width: usize) -> Self {
        let hash =
            locations.iter().fold(0, |hash: u32, &location| hash.wrapping_add(location_hash(location)));
        Self {
            width,
            robots: locations.len(),
            layer: Layer { parents: vec![0], locations: locations.to_vec() },
            kept: vec![BeamCandidate { gain: 0.0, state: 0, location: 0, hash }],
            candidates: Vec::new(),
            groups: FxHashMap::default(),
        }
    }

    /// Tries every move of `robot` in every state, and keeps the best results. `gain_at(parent, cell)` is
    /// what entering a cell gains in a state that descends from `parent`.
    pub fn advance(&mut self, robot: usize, graph: &LocationGraph, gain_at: impl Fn(usize, usize) -> f32) {
        self.candidates.clear();
        self.groups.clear();
        // Gains are stored relative to the best state's, because `f32` is most precise near 0.
        let best_gain = self.kept[0].gain;
        for (state, (old, locations)) in
            self.kept.iter().zip(self.layer.locations.chunks(self.robots)).enumerate()
        {
            for &location in &graph.successors[locations[robot] as usize] {
                let cell = graph.cell[location as usize];
                let is_taken = locations[..robot].iter().any(|&other| graph.cell[other as usize] == cell);
                let gain = old.gain - best_gain
                    + if is_taken { 0.0 } else { gain_at(self.layer.parents[state] as usize, cell) };
                // The new location's hash is tripled, so that a robot that has moved differs from one that
                // has not.
                let hash = old
                    .hash
                    .wrapping_sub(location_hash(locations[robot]))
                    .wrapping_add(location_hash(location).wrapping_mul(3));
                self.groups.insert(hash, (0, f32::INFINITY));
                self.candidates.push(BeamCandidate { gain, state: state as u32, location, hash });
            }
        }
        self.candidates.sort_unstable_by(|a, b| b.gain.total_cmp(&a.gain));
        let group_limit = (MAX_SHARE_FACTOR * self.width as f64 / self.groups.len() as f64).ceil() as usize;
        // States with equal locations and equal gains nearly always have the same distribution, so only the
        // first is kept.
        let has_room = |candidate: &&BeamCandidate| {
            let group = self.groups.entry(candidate.hash).or_default();
            let is_new = group.0 < group_limit && candidate.gain < group.1 - 1e-9;
            if is_new {
                *group = (group.0 + 1, candidate.gain);
            }
            is_new
        };
        self.kept.clear();
        self.kept.extend(self.candidates.iter().filter(has_room).take(self.width));
        let mut layer = Layer::default();
        for (index, kept) in self.kept.iter().enumerate() {
            layer.parents.push(self.layer.parents[kept.state as usize]);
            layer.locations.extend(&self.layer.locations[kept.state as usize * self.robots..][..self.robots]);
            layer.locations[index * self.robots + robot] = kept.location;
        }
        self.layer = layer;
    }

    /// Ends a time step. Returns its layer, whose states become the parents of the next.
    pub fn finish_step(&mut self) -> Layer {
        let layer = self.layer.clone();
        self.layer.parents = (0..self.kept.len() as u32).collect();
        for (kept, locations) in self.kept.iter_mut().zip(layer.locations.chunks(self.robots)) {
            kept.hash =
                locations.iter().fold(0, |hash, &location| hash.wrapping_add(location_hash(location)));
        }
        layer
    }
}
