//! What the generator returns when it ends, and what it shows while it runs.

use serde::Serialize;

use super::nearest::{Nearest, NearestJson};
use super::shortfall::Shortfall;
use crate::input::json::to_text;
use crate::sokoban::formats::json::PackJson;
use crate::sokoban::model::level::Level;
use crate::sokoban::model::pack::Pack;

/// A generated pack, and how it falls short of the request if it does.
#[derive(Clone, Debug)]
pub struct GeneratedPack {
    pub(crate) pack: Pack,
    pub(crate) shortfall: Option<Shortfall>,
    pub(crate) nearest: Option<Nearest>,
    /// For `hybrid`, the difficulty of each level as the tree search proposed it, before any annealing.
    /// The benchmarks use it to show what each half of the method contributes.
    pub(crate) proposed_difficulties: Vec<f64>,
}

impl GeneratedPack {
    /// The pack, with the easiest level first, or for [`Method::Mcts`](super::Method::Mcts) the lowest
    /// scoring. Each level meets the request, except those that [`Shortfall::estimated`] counts.
    pub fn pack(&self) -> &Pack {
        &self.pack
    }

    /// The same pack, by value.
    pub fn into_pack(self) -> Pack {
        self.pack
    }

    /// What is missing and why. `None` if the request was met in full.
    pub fn shortfall(&self) -> Option<&Shortfall> {
        self.shortfall.as_ref()
    }

    /// If levels are missing, the one that came nearest to the range of difficulty without being in it. It is not
    /// part of the [`pack`](Self::pack), and its title marks it as a miss.
    pub fn nearest(&self) -> Option<&Level> {
        self.nearest.as_ref().map(|nearest| &nearest.level)
    }

    /// The pack in Treewright's JSON format, with its seed and each level's solution and rating. The
    /// [`nearest`](Self::nearest) level has a field of its own.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct GeneratedJson {
            #[serde(flatten)]
            pack: PackJson,
            #[serde(skip_serializing_if = "Option::is_none")]
            nearest: Option<NearestJson>,
        }
        to_text(&GeneratedJson {
            pack: PackJson::of(&self.pack),
            nearest: self.nearest.as_ref().map(Nearest::json),
        })
    }
}

/// What a running generator has reached.
#[derive(Clone, Debug)]
pub struct BestSoFar {
    pub(crate) level: Option<Level>,
    pub(crate) difficulties: Vec<f64>,
    /// The first levels of the pack, which are final while the others still grow.
    pub(crate) ready: Vec<Level>,
}

impl BestSoFar {
    /// The hardest level so far, if there is one yet. For [`Method::Mcts`](super::Method::Mcts) it is the
    /// highest scoring, and when levels are made one by one for a large count it is the latest.
    pub fn level(&self) -> Option<&Level> {
        self.level.as_ref()
    }

    /// The difficulty that each level of the pack has reached, or 0 for one that is yet to be found. It is
    /// empty unless all levels are being improved together.
    pub fn difficulties(&self) -> &[f64] {
        &self.difficulties
    }
}
