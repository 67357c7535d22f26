//! The states of a beam search in which robots move in turn. No set of positions may fill it.

use rustc_hash::FxHashMap;

use super::hunt::Hunt;

/// How many times its even share of the beam one set of positions may take.
const CROWDING: f64 = 3.0;

/// The states at one time: which earlier state each comes from, and its movers' spots.
#[derive(Clone, Default)]
pub struct Layer {
    pub parents: Vec<u32>,
    pub spots: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Candidate {
    gain: f32,
    state: u32,
    spot: u32,
    /// Stands for the movers' spots, in any order.
    key: u32,
}

fn spot_key(spot: u32) -> u32 {
    ((u64::from(spot) + 1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .rotate_left(29)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9)
        >> 32) as u32
}

/// The best states while the movers take their turns, the best first.
pub struct Beam {
    width: usize,
    movers: usize,
    layer: Layer,
    kept: Vec<Candidate>,
    candidates: Vec<Candidate>,
    /// For each key, how many states have it and what the last of them gained.
    crowds: FxHashMap<u32, (usize, f32)>,
}

impl Beam {
    pub fn of(spots: &[u32], width: usize) -> Self {
        let key = spots.iter().fold(0, |key: u32, &spot| key.wrapping_add(spot_key(spot)));
        Self {
            width,
            movers: spots.len(),
            layer: Layer { parents: vec![0], spots: spots.to_vec() },
            kept: vec![Candidate { gain: 0.0, state: 0, spot: 0, key }],
            candidates: Vec::new(),
            crowds: FxHashMap::default(),
        }
    }

    pub fn advance(&mut self, mover: usize, hunt: &Hunt<'_>, worth: impl Fn(usize, usize) -> f32) {
        self.candidates.clear();
        self.crowds.clear();
        // Gains are kept relative to the best, where single precision is finest.
        let lead = self.kept[0].gain;
        for (state, (old, spots)) in self.kept.iter().zip(self.layer.spots.chunks(self.movers)).enumerate() {
            for &spot in &hunt.onward[spots[mover] as usize] {
                let cell = hunt.cell[spot as usize];
                let is_taken = spots[..mover].iter().any(|&other| hunt.cell[other as usize] == cell);
                let gain = old.gain - lead
                    + if is_taken { 0.0 } else { worth(self.layer.parents[state] as usize, cell) };
                // Tripled, so that a robot that has moved differs from one that has not.
                let key =
                    old.key.wrapping_sub(spot_key(spots[mover])).wrapping_add(spot_key(spot).wrapping_mul(3));
                self.crowds.insert(key, (0, f32::INFINITY));
                self.candidates.push(Candidate { gain, state: state as u32, spot, key });
            }
        }
        self.candidates.sort_unstable_by(|a, b| b.gain.total_cmp(&a.gain));
        let most = (CROWDING * self.width as f64 / self.crowds.len() as f64).ceil() as usize;
        // Equal gains at the same spots nearly always mean the same distribution.
        let has_room = |candidate: &&Candidate| {
            let crowd = self.crowds.entry(candidate.key).or_default();
            let is_new = crowd.0 < most && candidate.gain < crowd.1 - 1e-9;
            if is_new {
                *crowd = (crowd.0 + 1, candidate.gain);
            }
            is_new
        };
        self.kept.clear();
        self.kept.extend(self.candidates.iter().filter(has_room).take(self.width));
        let mut layer = Layer::default();
        for (index, kept) in self.kept.iter().enumerate() {
            layer.parents.push(self.layer.parents[kept.state as usize]);
            layer.spots.extend(&self.layer.spots[kept.state as usize * self.movers..][..self.movers]);
            layer.spots[index * self.movers + mover] = kept.spot;
        }
        self.layer = layer;
    }

    /// Hands over the step's layer, and makes its states the parents of the next.
    pub fn finish_step(&mut self) -> Layer {
        let layer = self.layer.clone();
        self.layer.parents = (0..self.kept.len() as u32).collect();
        for (kept, spots) in self.kept.iter_mut().zip(layer.spots.chunks(self.movers)) {
            kept.key = spots.iter().fold(0, |key, &spot| key.wrapping_add(spot_key(spot)));
        }
        layer
    }
}
