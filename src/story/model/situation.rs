//! What a domain leaves for the seed to draw: its cast, names, details, starts, premises and backstories.

use std::collections::BTreeMap;

use super::choice::Piece;
use super::english::Pronouns;
use super::formula::{Condition, Effect, Param};
use super::goal::GoalSpec;
use super::sight::Sight;
use super::template::Wordings;
use super::term::{EntityId, EntityKind};

/// Choices of the draw, such as the premise or an actor's name, by the key of each.
pub type Pins = BTreeMap<String, String>;

/// The entity that something is drawn for. `None` is the story as a whole.
pub type Owner = Option<EntityId>;

/// All that is left to the seed, apart from the premises.
#[derive(Clone, Debug, Default)]
pub struct Situation {
    /// The most actors in one story.
    pub cast: Option<usize>,
    /// The actors who are in every cast.
    pub always: Vec<EntityId>,
    /// The entities that have several starts to draw from.
    pub starts: Vec<(EntityId, Vec<EntityId>)>,
    pub draws: Vec<Draw>,
    /// Each owner with the index of a draw that it takes an entry from, in the order of drawing.
    pub takers: Vec<(Owner, usize)>,
    pub backstories: Vec<BackstorySchema>,
    /// The pins of the domain's own file, in its order.
    pub pins: Vec<(String, String)>,
}

/// A backstory whose parameters are still to be drawn.
#[derive(Clone, Debug)]
pub struct BackstorySchema {
    pub key: String,
    pub params: Vec<Param>,
    pub when: Vec<Condition>,
    /// An estimate of the work of testing `when` once.
    pub cost: f64,
    pub chance: f64,
    /// It holds for every binding that meets `when`, and not for one that is drawn.
    pub is_for_every: bool,
    pub effects: Vec<Effect>,
    pub say: Wordings,
    pub recall: Wordings,
    pub sight: Sight,
}

impl BackstorySchema {
    /// Whether it holds in every story that has the actors whom it names.
    pub fn is_certain(&self) -> bool {
        self.params.is_empty() && self.when.is_empty() && self.chance == 1.0
    }
}

/// Facts that hold at the start. They are told only if the plot uses them.
#[derive(Clone, Debug)]
pub struct Backstory {
    /// The entities that were drawn for its parameters, which its wordings refer to.
    pub binding: Vec<EntityId>,
    pub facts: Vec<(usize, Vec<EntityId>)>,
    pub say: Wordings,
    pub recall: Wordings,
    pub sight: Sight,
}

/// A kind of plot. The one that is drawn for a story is also its first backstory, which has its roles and its
/// opening.
#[derive(Clone, Debug)]
pub struct Premise {
    pub key: String,
    /// What kind of plot it is, for the program to show.
    #[cfg_attr(not(feature = "app"), allow(dead_code))]
    pub about: String,
    pub weight: f64,
    /// Its parameters are the roles.
    pub backstory: BackstorySchema,
    pub titles: Wordings,
    /// Conditions on its roles, each of which the planner tries to make true by the end.
    pub beats: Vec<Vec<Condition>>,
    pub goals: Vec<GoalSpec>,
}

/// A few words that wordings can use, such as the name of the town or an actor's trade.
#[derive(Clone, Debug)]
pub struct Detail {
    pub name: String,
    /// The kind of entity that has it. `None` if it belongs to the story as a whole.
    pub kind: Option<EntityKind>,
    /// The story's own value, or else the value of an entity that has none.
    pub value: String,
}

/// A list of entries, of which each owner that takes from it gets a different one.
#[derive(Clone, Debug)]
pub struct Draw {
    pub name: String,
    /// The field whose text stands for an entry in pins.
    pub label: Option<Field>,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub weight: f64,
    /// It fits only an entity with these pronouns.
    pub pronouns: Option<Pronouns>,
    /// It fits only an entity with this trait.
    pub with_trait: Option<String>,
    /// In the order of their fields.
    pub texts: Vec<(Field, Vec<Piece<Reference>>)>,
    pub plural: Option<bool>,
    pub traits: Vec<String>,
    /// Starting values, by the index of the attribute.
    pub values: Vec<(usize, i32)>,
}

/// One of the texts that describe an owner. They are set in this order, since a name resets its other forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Name,
    Short,
    A,
    The,
    Preposition,
    Detail(usize),
    Intro,
}

impl Field {
    /// The fields of a kind of entity, or of the story, each with its key.
    pub fn all(kind: Option<EntityKind>, details: &[Detail]) -> Vec<(&str, Self)> {
        let names: &[Self] = match kind {
            None => &[],
            Some(EntityKind::Actor) => &[Self::Name, Self::Short],
            Some(EntityKind::Item) => &[Self::Name, Self::A, Self::The],
            Some(EntityKind::Place) => &[Self::Name, Self::Preposition],
        };
        let own = (0..details.len()).filter(|&detail| details[detail].kind == kind).map(Self::Detail);
        let fields = names.iter().copied().chain(own).chain(kind.map(|_| Self::Intro));
        fields.map(|field| (field.key(details), field)).collect()
    }

    pub fn key(self, details: &[Detail]) -> &str {
        match self {
            Self::Name => "name",
            Self::Short => "short",
            Self::A => "a",
            Self::The => "the",
            Self::Preposition => "preposition",
            Self::Detail(detail) => &details[detail].name,
            Self::Intro => "intro",
        }
    }
}

/// A slot in the text of an entry.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    /// What stands between its braces.
    pub source: String,
    /// `None` is the owner of the entry.
    pub entity: Option<EntityId>,
    pub form: ReferenceForm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReferenceForm {
    Name,
    Possessive,
    Bare,
    In,
    /// The index of the case: he, him, his or himself.
    Pronoun(usize),
    Detail {
        detail: usize,
        with_article: bool,
    },
}
