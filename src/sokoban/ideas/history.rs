//! A position, with as much of the pushes that led to it as the definitions of the ideas need.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::model::idea::Idea;
use crate::sokoban::rules::moves::{Cell, Direction};

/// How many of a box's pushes are remembered.
const REMEMBERED_PUSHES: usize = 12;

/// How far a box has come towards counting as parked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parking {
    No,
    /// Its last push left it off the goals, and no nearer to them.
    Aside,
    /// Since then another box has reached a goal.
    Parked,
}

/// What is known of a box that has been pushed.
#[derive(Clone, Copy)]
pub struct Track {
    pub start: Cell,
    pub cell: Cell,
    pub parking: Parking,
    /// The directions of its last pushes, two bits each, with the latest lowest and a set bit above them all.
    path: u32,
}

impl Track {
    pub fn new(start: Cell) -> Self {
        Self { start, cell: start, parking: Parking::No, path: 1 }
    }

    /// The directions of the pushes that are remembered, the latest first.
    pub fn directions(&self) -> impl Iterator<Item = Direction> + use<> {
        let path = self.path;
        (0..path.ilog2() / 2).map(move |back| Direction::ALL[(path >> (2 * back) & 3) as usize])
    }

    pub fn record(&mut self, direction: Direction, to: Cell) {
        const FULL: u32 = 1 << (2 * REMEMBERED_PUSHES);
        let path = self.path << 2 | direction as u32;
        self.path = if path >= 2 * FULL { path % FULL + FULL } else { path };
        self.cell = to;
    }
}

#[derive(Clone)]
pub struct History<const N: usize> {
    pub boxes: Bits<N>,
    pub player: Cell,
    pub tracks: Vec<Track>,
    /// Where the box that was pushed last stands.
    pub last_box: Option<Cell>,
    /// Whether any box has been pushed onto the goals.
    pub has_delivered: bool,
    /// The most goals that have been filled at one time.
    pub most_filled: usize,
}

impl<const N: usize> History<N> {
    pub fn new(goals: Bits<N>, boxes: Bits<N>, player: Cell) -> Self {
        let most_filled = (boxes & goals).count();
        Self { boxes, player, tracks: Vec::new(), last_box: None, has_delivered: false, most_filled }
    }

    /// A hash of all that the definition of `idea` reads here, besides the position. Two histories of one
    /// position that have the same hash show the idea on the same pushes from there on.
    pub fn memory(&self, idea: Idea) -> u64 {
        // The hashes are summed, so that the order in which the boxes first moved does not count. That needs
        // a hash that is not linear, hence the square.
        let each_box = |fact: &dyn Fn(&Track) -> Option<usize>| {
            let hashes = self.tracks.iter().filter_map(|track| {
                let hash = FxBuildHasher.hash_one((track.cell + 1, fact(track)?));
                Some(hash.wrapping_mul(hash.rotate_left(32) | 1))
            });
            hashes.fold(0, u64::wrapping_add)
        };
        match idea {
            Idea::StopShort | Idea::Order | Idea::KeepOpen => 0,
            Idea::MakeRoom if self.has_delivered => 1,
            Idea::PastGoal | Idea::PushAway | Idea::OffGoal | Idea::MakeRoom => each_box(&|_| Some(0)),
            Idea::Turn | Idea::GoRound => each_box(&|track| Some(track.directions().next()? as usize)),
            Idea::RightGoal => each_box(&|track| Some(track.start)),
            Idea::SideBySide => self.last_box.map_or(0, |cell| cell as u64 + 1),
            Idea::Park => {
                each_box(&|track| (track.parking != Parking::No).then_some(track.parking as usize))
                    ^ self.most_filled as u64
            }
            Idea::TurnRound => each_box(&|track| Some(track.path as usize)),
        }
    }
}
