//! Templates: text with choices and with slots such as `{killer}`, `{killer.his}` and `{weapon.bare}`, which
//! the narrator fills in. The manual calls them wordings.

use std::sync::Arc;

use super::choice::Piece;
use super::formula::Condition;
use super::term::Term;

/// The grammatical form in which a slot refers to its entity. The pronoun forms are named after the
/// masculine, and stand for each entity's own pronouns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlotForm {
    /// `a rifle` at the first mention and `the rifle` after it. For an actor it is the name, or a pronoun
    /// where it is the subject and can mean nobody else.
    Plain,
    Possessive,
    He,
    Him,
    His,
    Himself,
    /// `the rifle`, even at the first mention.
    The,
    /// `rifle`, with no article.
    Bare,
    /// A place with its preposition.
    In,
    /// The short name, and never a pronoun.
    Name,
    /// `was` or `were`, to agree with the entity.
    Was,
    Intro,
    /// `He`, `Him` and `His` where the author has judged that a pronoun is clear.
    AlwaysHe,
    AlwaysHim,
    AlwaysHis,
}

impl SlotForm {
    /// The form without its demand for a pronoun.
    pub fn unforced(self) -> Self {
        match self {
            Self::AlwaysHe => Self::He,
            Self::AlwaysHim => Self::Him,
            Self::AlwaysHis => Self::His,
            other => other,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot {
    Entity(Term, SlotForm),
    /// The detail with this index, of an entity or of the story.
    Detail {
        detail: usize,
        of: Option<Term>,
        with_article: bool,
    },
    /// The want that the event serves.
    Why,
}

/// One way to say something.
#[derive(Clone, Debug, PartialEq)]
pub struct Template {
    /// The template as its author wrote it.
    pub source: String,
    pub pieces: Vec<Piece<Slot>>,
}

/// Templates that may be used while `when` holds.
#[derive(Clone, Debug)]
pub struct TemplateGroup {
    pub when: Vec<Condition>,
    /// The weight of each template, in one draw with those of all other groups that have a weight. A group
    /// that has none is preferred to that draw.
    pub weight: Option<f64>,
    pub templates: Vec<Template>,
}

impl TemplateGroup {
    /// Whether it says that nothing is told, which only a group for a viewer may.
    pub fn is_silent(&self) -> bool {
        self.templates.iter().all(|template| template.pieces.is_empty())
    }
}

/// The ways to say one thing.
#[derive(Clone, Debug, Default)]
pub struct Wordings {
    /// In the order of the file. None is empty. They are shared, since every draw copies its domain.
    pub groups: Arc<[TemplateGroup]>,
}

impl Wordings {
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// Whether there is a template that can be used in every situation.
    pub fn always_apply(&self) -> bool {
        self.groups.iter().any(|group| group.when.is_empty())
    }
}
