//! The kinds of content in the library, and what is built in of each.

use crate::input::Source;
use crate::story::formats::domain::built_in::BUILT_IN_DOMAINS;
use crate::{allocation, patrol, sokoban};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContentKind {
    Packs,
    Stories,
    Domains,
    Patrols,
    Allocations,
    Games,
}

impl ContentKind {
    pub const ALL: [Self; 6] =
        [Self::Packs, Self::Stories, Self::Domains, Self::Patrols, Self::Allocations, Self::Games];

    /// Its folder, and its `kind` in JSON.
    pub fn name(self) -> &'static str {
        ["sokoban", "story", "domain", "patrol", "allocation", "game"][self as usize]
    }

    /// What an error message calls one of them.
    pub(super) fn noun(self) -> &'static str {
        ["pack", "story", "domain", "map or plan", "task set or plan", "game"][self as usize]
    }

    pub(super) fn extension(self) -> &'static str {
        if self == Self::Domains { "toml" } else { "json" }
    }

    pub(super) fn built_in(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Packs => &sokoban::formats::built_in::BUILT_IN,
            Self::Stories | Self::Games => &[],
            Self::Allocations => &allocation::formats::built_in::BUILT_IN,
            Self::Patrols => &patrol::formats::read::BUILT_IN,
            Self::Domains => &BUILT_IN_DOMAINS,
        }
    }

    pub(super) fn is_built_in(self, name: &str) -> bool {
        self.built_in().iter().any(|(known, _)| *known == name)
    }

    pub fn built_in_source(self, name: &str) -> Option<Source> {
        self.built_in()
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(name, text)| Source::embedded(name, text))
    }
}
