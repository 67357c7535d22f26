//! The order in which the built-in packs are played, and which pack a player carries on with.

use super::{PackId, RecentLevel, Store};
use crate::sokoban::formats::built_in::BUILT_IN;

impl PackId {
    /// The pack that a first launch opens.
    pub fn easiest() -> Self {
        Self::Library(BUILT_IN[0].0.to_owned())
    }

    /// The packs whose levels the study compares by default. They stay the same from release to release, so
    /// that a person's answers add up.
    pub fn for_study() -> [Self; 2] {
        ["seedlings", "thicket"].map(|name| Self::Library(name.to_owned()))
    }

    /// The built-in packs that follow this one. There are none unless it is built in itself.
    pub fn later_built_in(&self) -> impl Iterator<Item = Self> {
        let all = BUILT_IN.iter().map(|(name, _)| Self::Library((*name).to_owned()));
        all.skip_while(move |id| id != self).skip(1)
    }
}

impl Store {
    /// Whether every level of the pack is solved, and none is being played again.
    fn is_finished(&self, id: &PackId) -> bool {
        self.open_pack_unchecked(id).is_ok_and(|pack| {
            let progress = self.pack_progress(&pack, &mut drop);
            progress.iter().all(|level| level.is_solved() && level.unfinished.is_none())
        })
    }

    /// The first built-in pack after `id` that the player has not finished.
    pub fn next_built_in(&self, id: &PackId) -> Option<PackId> {
        id.later_built_in().find(|later| !self.is_finished(later))
    }

    /// The pack that was open last, or the next if that is built in and finished. A new player gets the first.
    pub fn pack_to_continue(&self, recent: Option<&RecentLevel>) -> PackId {
        let Some(RecentLevel { pack, .. }) = recent else { return PackId::easiest() };
        self.next_built_in(pack).filter(|_| self.is_finished(pack)).unwrap_or_else(|| pack.clone())
    }
}
