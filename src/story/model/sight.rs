//! How an event or a backstory looks from one actor's point of view.

use super::formula::Condition;
use super::template::Wordings;

/// Its conditions and wordings have one more parameter than their owner, which is the viewer.
#[derive(Clone, Debug, Default)]
pub struct Sight {
    /// Told in place of `say` to a viewer who is there, if one of its groups holds.
    pub seen: Wordings,
    /// Told to a viewer who missed it, at the first moment at which one of its groups holds.
    pub news: Wordings,
    /// A viewer of whom this holds misses it, even as a participant.
    pub unnoticed: Option<Vec<Condition>>,
    /// Every viewer knows of it, wherever they are.
    pub is_public: bool,
}

impl Sight {
    /// Whether the file has none of its keys.
    pub fn is_default(&self) -> bool {
        self.seen.is_empty() && self.news.is_empty() && self.unnoticed.is_none() && !self.is_public
    }
}
