//! The search for one level, in whichever way its style is made.

use super::annealing::annealer::{AnnealContext, Annealer, SearchBuffers, new_annealer};
use super::pace::Pace;
use super::spec::{LevelSpec, Slot};
use super::variety::Variety;
use crate::random::{derive_seed, seeded};
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::warehouse::{Grower, WarehouseSpec};
use crate::sokoban::ideas::Idea;
use crate::sokoban::model::level::Level;
use crate::sokoban::model::style::Style;

pub enum LevelSearch {
    Annealed(Box<dyn Annealer>),
    Warehouse(WarehouseSpec, Box<Grower>),
}

impl LevelSearch {
    pub fn new(request: &Request, slot: Slot, pace: Pace) -> Self {
        let mut rng = seeded(derive_seed(request.seed, slot.attempt), slot.index as u64);
        if Variety::new(request.seed).style(request, slot.index, slot.target, slot.is_last_resort)
            == Style::Warehouse
        {
            let spec = WarehouseSpec {
                target: slot.target,
                band: request.difficulty,
                boxes: request.boxes,
                size: request.size,
            };
            return Self::Warehouse(spec, Box::new(Grower::new(spec, rng)));
        }
        Self::Annealed(new_annealer(LevelSpec::new(request, slot, pace, &mut rng), None, rng))
    }

    /// The work that the level gets when the request has no budget.
    pub fn usual_work(&self) -> f64 {
        match self {
            Self::Annealed(annealer) => annealer.spec().usual_work(),
            Self::Warehouse(spec, _) => spec.usual_work(),
        }
    }

    /// The work done so far.
    pub fn work(&self) -> f64 {
        match self {
            Self::Annealed(annealer) => annealer.work(),
            Self::Warehouse(_, grower) => grower.work(),
        }
    }

    /// Searches until `share` of the planned work is done.
    pub fn advance(&mut self, share: f64, context: &AnnealContext<'_>, buffers: &mut SearchBuffers) {
        match self {
            Self::Annealed(annealer) => annealer.advance(share, context, buffers),
            Self::Warehouse(_, grower) => {
                let AnnealContext { planned_work, pack_rooms, stop, .. } = *context;
                grower.advance(share * planned_work, planned_work, pack_rooms, stop);
            }
        }
    }

    pub fn finish(&mut self, context: &AnnealContext<'_>) {
        match self {
            Self::Annealed(annealer) => annealer.finish(context),
            Self::Warehouse(_, grower) => {
                grower.finish(context.planned_work, context.pack_rooms, context.stop)
            }
        }
    }

    /// The best level so far. It may be outside the band.
    pub fn best_level(&self) -> Option<Level> {
        match self {
            Self::Annealed(annealer) => annealer.selector().best().map(|best| best.to_level()),
            Self::Warehouse(_, grower) => grower.best_level(),
        }
    }

    /// The idea that the level is built round.
    pub fn idea(&self) -> Option<Idea> {
        self.annealer().and_then(|annealer| annealer.spec().idea)
    }

    /// Whether there is no level in the band, and repeats of the pack's rooms may be the reason.
    pub fn found_only_repeats(&self) -> bool {
        self.annealer().is_some_and(|annealer| annealer.selector().found_only_repeats())
    }

    /// The difficulty of the tree search's first proposal.
    pub fn proposed_difficulty(&self) -> Option<f64> {
        self.annealer().and_then(|annealer| annealer.proposed_difficulty())
    }

    fn annealer(&self) -> Option<&dyn Annealer> {
        match self {
            Self::Annealed(annealer) => Some(annealer.as_ref()),
            Self::Warehouse(..) => None,
        }
    }
}
