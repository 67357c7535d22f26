//! The kinds of level that the generator makes.

use std::str::FromStr;

use crate::input::ValueError;

/// What generated levels look like.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Style {
    /// A pack in which neighbouring levels differ in look and in idea. Each level has one of the other styles.
    #[default]
    Mixed,
    /// A small room with nothing wasted and goals in a pattern, built round one idea.
    Compact,
    /// The room and the goals are exactly mirrored or turned, and the boxes too where that can be.
    Symmetric,
    /// Many boxes, several rooms, and one or two goal areas that have to be filled in the right order.
    Warehouse,
    /// As difficult as the search can make it, whatever it looks like.
    Wild,
}

impl Style {
    pub(crate) const ALL: [Self; 5] =
        [Self::Mixed, Self::Compact, Self::Symmetric, Self::Warehouse, Self::Wild];

    /// The style of a single level, if `name` is spelled exactly as Treewright writes it. Other programs have
    /// styles of their own, which must not be taken for ours.
    pub(crate) fn of_level(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|&style| style != Self::Mixed && style.to_string() == name)
    }
}

impl FromStr for Style {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let name = text.trim().to_lowercase();
        let style = Self::ALL.into_iter().find(|style| style.to_string() == name);
        style.ok_or_else(|| ValueError::expected("mixed, compact, symmetric, warehouse or wild"))
    }
}

crate::input::serde_as_text!(Style);
