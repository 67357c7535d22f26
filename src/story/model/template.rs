//! Templates: text with slots such as `{killer}`, `{killer.his}` and `{weapon.bare}`, which the narrator
//! fills in. The manual calls them wordings.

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
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TemplatePart {
    Text(String),
    Slot(Term, SlotForm),
}

/// One way to say something.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    pub parts: Vec<TemplatePart>,
}

/// Templates that may be used while `when` holds.
#[derive(Clone, Debug)]
pub struct TemplateGroup {
    pub when: Vec<Condition>,
    pub templates: Vec<Template>,
}

/// The ways to say one thing.
pub type Wordings = Vec<Template>;

impl Template {
    /// Whether it begins with its first parameter as the only subject. Only then can it follow a leading
    /// phrase, or be joined to the sentence before.
    pub fn opens_with_subject(&self) -> bool {
        matches!(self.parts.as_slice(), [TemplatePart::Slot(Term::Param(0), SlotForm::Plain), TemplatePart::Text(next), ..] if next.starts_with(' ') && !next.starts_with(" and "))
    }

    /// The fixed words, with `_` for each slot.
    pub fn words(&self) -> String {
        self.parts
            .iter()
            .map(|part| if let TemplatePart::Text(text) = part { text.as_str() } else { "_" })
            .collect()
    }
}
