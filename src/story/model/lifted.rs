//! A story world as a writer describes it. `docs/domains.md` is the reference for the language.

mod builtin;
mod cast;
mod flatten;
mod formula;
mod node;
mod read;
mod size;
mod template;

pub use builtin::{BUILT_IN, DEFAULT_DOMAIN, built_in};
pub use cast::check_name;
pub use flatten::spelling;
pub use read::DomainFile;
pub use template::{Form, Piece, Template};

use super::Wish;
use crate::input::look_up;

/// An actor, item or place: its index in `Domain::entities`.
pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Actor,
    Item,
    Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pronouns {
    He,
    She,
    It,
    They,
}

#[derive(Clone, Debug)]
pub struct Entity {
    /// What conditions, flags and JSON call it.
    pub key: String,
    pub kind: Kind,
    /// At its first mention: `Inspector Lestrade`, `a rifle`, `the square`.
    pub first_name: String,
    /// After that: `Lestrade`, `the rifle`, `the square`.
    pub name: String,
    /// With no article: `rifle`.
    pub bare_name: String,
    /// For a place, `in` or `at` or `on`.
    pub preposition: String,
    pub pronouns: Pronouns,
    pub intro: String,
    pub traits: Vec<String>,
    /// The place where it starts, or the actor who starts with it.
    pub start: Option<Id>,
    /// One for each of the domain's attributes.
    pub values: Vec<i32>,
    /// Left out of the story altogether.
    pub absent: bool,
}

#[derive(Clone, Debug)]
pub struct Fact {
    pub name: String,
    pub kinds: Vec<Kind>,
    /// An actor of whom this holds takes no further part.
    pub out: bool,
    /// The order of its two arguments does not matter.
    pub mutual: bool,
}

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: String,
    pub kind: Kind,
    /// It runs from 0 to this.
    pub max: i32,
}

/// The entities that a name may stand for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub kind: Kind,
    pub with_trait: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Param {
    pub name: String,
    pub of: Type,
    /// Only an actor who is not out will do.
    pub in_play: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Param(usize),
    Entity(Id),
    /// Where the first parameter is.
    Here,
    Any(Type),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Fact(usize),
    At,
    Has,
    Together,
    Is,
    Trait(String),
    AtLeast(usize, i32),
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub test: Test,
    pub terms: Vec<Term>,
    /// It holds if the test does for some choice of its `Any` terms; or, if false, for none.
    pub positive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Fact(usize, bool),
    At,
    Has,
    Assign(usize, i32),
    Add(usize, i32),
}

#[derive(Clone, Debug)]
pub struct Effect {
    pub change: Change,
    pub terms: Vec<Term>,
}

/// Ways to say something, for when `when` holds.
#[derive(Clone, Debug)]
pub struct Wording {
    pub when: Vec<Condition>,
    pub texts: Vec<Template>,
}

/// Effects for each binding of `params` that meets `when`. These follow the action's own.
#[derive(Clone, Debug, Default)]
pub struct Consequence {
    pub params: Vec<Param>,
    pub when: Vec<Condition>,
    pub effects: Vec<Effect>,
    pub say: Vec<Wording>,
}

/// Multiplies believability when all of `when` holds or, for `unless`, when it does not.
#[derive(Clone, Debug)]
pub struct Rule {
    pub when: Vec<Condition>,
    pub unless: bool,
    pub times: f64,
    pub why: String,
}

impl Rule {
    /// Whether the conditions make the action more believable by holding.
    pub fn favours_its_conditions(&self) -> bool {
        self.unless == (self.times < 1.0)
    }
}

/// Phrases that open a later sentence, when its event rests on this fact.
#[derive(Clone, Debug)]
pub struct Recall {
    pub fact: usize,
    pub texts: Vec<Template>,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub name: String,
    pub params: Vec<Param>,
    pub when: Vec<Condition>,
    /// The first has no parameters and no conditions.
    pub consequences: Vec<Consequence>,
    pub believability: f64,
    pub rules: Vec<Rule>,
    pub say: Vec<Wording>,
    pub recalls: Vec<Recall>,
    pub titles: Vec<Template>,
}

impl Action {
    /// Whether it only takes its first parameter to its second.
    pub fn is_travel(&self) -> bool {
        let [Consequence { effects, .. }] = self.consequences.as_slice() else { return false };
        let moves_itself =
            |effect: &Effect| effect.change == Change::At && effect.terms == [Term::Param(0), Term::Param(1)];
        effects.len() == 1 && moves_itself(&effects[0]) && self.params[0].of.kind == Kind::Actor
    }
}

/// Counts the different ways in which `when` holds.
#[derive(Clone, Debug)]
pub struct Goal {
    pub name: String,
    pub about: String,
    pub params: Vec<Param>,
    pub when: Vec<Condition>,
    /// A longer story may take it up of its own accord.
    pub subplot: bool,
}

/// Facts that hold at the start. They are told only if the plot uses them.
#[derive(Clone, Debug)]
pub struct Backstory {
    pub facts: Vec<(usize, Vec<Id>)>,
    pub say: Vec<Template>,
    pub recall: Vec<Template>,
}

#[derive(Clone, Debug)]
pub struct Ending {
    pub params: Vec<Param>,
    pub when: Vec<Condition>,
    pub say: Vec<Template>,
}

#[derive(Clone, Debug, Default)]
pub struct Domain {
    pub title: String,
    pub entities: Vec<Entity>,
    pub facts: Vec<Fact>,
    pub attributes: Vec<Attribute>,
    pub actions: Vec<Action>,
    pub goals: Vec<Goal>,
    pub default_goals: Vec<Wish>,
    pub backstories: Vec<Backstory>,
    pub openings: Vec<Template>,
    /// Phrases that set the time of the first scene.
    pub beginnings: Vec<Template>,
    pub endings: Vec<Ending>,
    pub closings: Vec<Template>,
}

impl Domain {
    /// The entities of a type that are not absent.
    pub fn members<'a>(&'a self, of: &'a Type) -> impl Iterator<Item = Id> + 'a {
        let fits = |entity: &Entity| {
            entity.kind == of.kind
                && !entity.absent
                && of.with_trait.as_ref().is_none_or(|name| entity.traits.contains(name))
        };
        self.entities.iter().enumerate().filter(move |(_, entity)| fits(entity)).map(|(id, _)| id)
    }

    /// Every entity of a kind, absent or not.
    pub fn all(&self, kind: Kind) -> impl Iterator<Item = Id> + '_ {
        (0..self.entities.len()).filter(move |&id| self.entities[id].kind == kind)
    }

    /// Every way to extend `bound` with an entity for each of `params`, all different.
    pub fn bindings(&self, bound: &[Id], params: &[Param]) -> Vec<Vec<Id>> {
        params.iter().fold(vec![bound.to_vec()], |partial, param| {
            let extend = |binding: &Vec<Id>| -> Vec<Vec<Id>> {
                self.members(&param.of)
                    .filter(|id| !binding.contains(id))
                    .map(|id| [binding.as_slice(), &[id]].concat())
                    .collect()
            };
            partial.iter().flat_map(extend).collect()
        })
    }

    /// Every list of entities that `terms` may stand for.
    pub fn expand(&self, terms: &[Term], binding: &[Id], here: Option<Id>) -> Vec<Vec<Id>> {
        terms.iter().fold(vec![Vec::new()], |partial, term| {
            let choices: Vec<Id> = match term {
                Term::Param(index) => vec![binding[*index]],
                Term::Entity(id) => vec![*id],
                Term::Here => here.into_iter().collect(),
                Term::Any(of) => self.members(of).collect(),
            };
            partial
                .iter()
                .flat_map(|list| choices.iter().map(|&id| [list.as_slice(), &[id]].concat()))
                .collect()
        })
    }

    /// A fact's arguments in the order in which it is stored.
    pub fn canonical(&self, fact: usize, mut arguments: Vec<Id>) -> Vec<Id> {
        if self.facts[fact].mutual {
            arguments.sort_unstable();
        }
        arguments
    }

    /// Where an entity is at the start. What an absent actor would hold lies where they would be.
    pub fn start_of(&self, id: Id) -> Option<Id> {
        let start = self.entities[id].start.filter(|_| !self.entities[id].absent)?;
        if self.entities[start].absent { self.entities[start].start } else { Some(start) }
    }

    /// The backstories that concern nobody who is absent.
    pub fn live_backstories(&self) -> impl Iterator<Item = (usize, &Backstory)> {
        let concerns_absent = |story: &Backstory| {
            story.facts.iter().flat_map(|fact| &fact.1).any(|&id| self.entities[id].absent)
        };
        self.backstories.iter().enumerate().filter(move |(_, story)| !concerns_absent(story))
    }
}
