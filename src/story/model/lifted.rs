//! The contents of a domain file, with every name resolved to an index. It is "lifted" in the sense of AI
//! planning: its actions still have parameters, which `grounding` fills in.
//!
//! Most fields are named after the keys of the language, which `docs/domains.md` describes.

use std::sync::Arc;

pub use super::english::Pronouns;
use super::formula::{Change, Condition, Effect, Param, Predicate};
use super::goal::{Goal, GoalSpec};
use super::intention::{Agency, Reason, Thread, Want};
use super::mystery::{Inference, MysteryRules};
use super::play_rules::{PartActors, PlayRules};
use super::sight::Sight;
use super::situation::{Backstory, Detail, Premise, Situation};
use super::template::Wordings;
use super::term::{EntityId, EntityKind, EntityType, Term};
use crate::input::{ValueError, look_up};

/// An actor, an item or a place.
#[derive(Clone, Debug)]
pub struct Entity {
    /// The name by which conditions, settings and JSON refer to it.
    pub key: String,
    pub kind: EntityKind,
    /// What it is called at its first mention: `Inspector Lestrade`, `a rifle`, `the square`.
    pub first_mention: String,
    /// What it is called after that: `Lestrade`, `the rifle`, `the square`.
    pub name: String,
    /// With no article: `rifle`.
    pub bare_name: String,
    /// For a place, `in` or `at` or `on`.
    pub preposition: String,
    pub pronouns: Pronouns,
    /// The first entry of a draw that has pronouns will give it those.
    pub awaits_pronouns: bool,
    /// The words that follow an actor's name in the story's opening. It may be empty.
    pub intro: String,
    pub traits: Vec<String>,
    /// The place where it starts, or the actor who starts with it.
    pub start: Option<EntityId>,
    /// Its starting value for each of the domain's attributes.
    pub values: Vec<i32>,
    /// Its own value, if it has one, for each of the domain's details.
    pub details: Vec<Option<String>>,
    /// It is left out of the story altogether.
    pub absent: bool,
}

/// The declaration of a relation that is true or false of some entities, such as `hates(actor, actor)`.
#[derive(Clone, Debug)]
pub struct Fact {
    pub name: String,
    pub kinds: Vec<EntityKind>,
    /// An actor of whom this holds is out of the story, and takes no further part.
    pub out: bool,
    /// The order of its last two arguments does not matter.
    pub mutual: bool,
    /// For a private fact, the fact that says who believes it. That has the believer as a first argument.
    pub belief: Option<usize>,
    /// It is the `belief` of another fact, and a file cannot name it.
    pub is_belief: bool,
}

/// A whole number that each entity of one kind has, such as an actor's anger.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: String,
    /// `None` for a counter, which belongs to the story as a whole.
    pub kind: Option<EntityKind>,
    /// The value of a counter at the start.
    pub start: i32,
    /// Its values run from 0 to this.
    pub max: i32,
}

/// Effects that apply for each binding of `params` that meets `when`, written `also` in a file. A binding
/// starts with the action's own arguments.
#[derive(Clone, Debug, Default)]
pub struct ConditionalEffect {
    /// The file does not state it: it makes onlookers believe what they see.
    pub is_perception: bool,
    pub params: Vec<Param>,
    pub when: Vec<Condition>,
    pub effects: Vec<Effect>,
    pub say: Wordings,
    pub sight: Sight,
}

/// Multiplies an action's believability by `times` when all of `when` holds or, for `unless`, when it does
/// not.
#[derive(Clone, Debug)]
pub struct BelievabilityRule {
    pub when: Vec<Condition>,
    pub unless: bool,
    pub times: f64,
    pub why: String,
}

impl BelievabilityRule {
    /// Whether the conditions make the action more believable by holding.
    pub fn rewards_its_conditions(&self) -> bool {
        self.unless == (self.times < 1.0)
    }
}

/// Phrases that remind the reader of this action, to open the sentence of a later event that depends on
/// `fact`.
#[derive(Clone, Debug)]
pub struct Recall {
    pub fact: usize,
    pub templates: Wordings,
}

/// An action schema: something that can happen, with parameters for who and what takes part.
#[derive(Clone, Debug)]
pub struct Action {
    pub name: String,
    /// Its name for people: `Call in a debt`.
    pub label: String,
    pub agency: Agency,
    /// If there are any, it is chosen only while one of them holds.
    pub reasons: Vec<Reason>,
    pub params: Vec<Param>,
    pub preconditions: Vec<Condition>,
    /// The first holds the action's plain effects, and so has no parameters and no conditions.
    pub conditional_effects: Vec<ConditionalEffect>,
    /// From 0 to 1, before the rules are applied.
    pub believability: f64,
    pub rules: Vec<BelievabilityRule>,
    pub say: Wordings,
    pub sight: Sight,
    /// Nobody but its actor notices it.
    pub is_unseen: bool,
    /// How it is offered to a player.
    pub choice: Wordings,
    /// In the reveal of a mystery, what is told before the eliminations.
    pub opening: Wordings,
    pub recalls: Vec<Recall>,
    /// Titles that a story with this action may take.
    pub titles: Wordings,
}

impl Action {
    /// Whether all that it does is to move an actor, its first parameter, to its second.
    pub fn is_travel(&self) -> bool {
        let [ConditionalEffect { effects, .. }] = self.conditional_effects.as_slice() else { return false };
        let moves_itself =
            |effect: &Effect| effect.change == Change::At && effect.terms == [Term::Param(0), Term::Param(1)];
        effects.len() == 1 && moves_itself(&effects[0]) && self.params[0].of.kind == EntityKind::Actor
    }

    /// Whether it is a journey with no reason of its own, which takes that of the act it leads to.
    pub fn is_plain_journey(&self) -> bool {
        self.is_travel() && self.agency == Agency::Chosen && self.reasons.is_empty()
    }
}

/// A closing sentence, for a story at whose end `when` holds.
#[derive(Clone, Debug)]
pub struct Ending {
    pub params: Vec<Param>,
    pub when: Vec<Condition>,
    pub say: Wordings,
}

/// Whether two parameters of a binding may stand for the same entity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeats {
    Allowed,
    Forbidden,
}

#[derive(Clone, Debug, Default)]
pub struct LiftedDomain {
    pub title: String,
    pub entities: Vec<Entity>,
    pub facts: Vec<Fact>,
    pub attributes: Vec<Attribute>,
    pub actions: Vec<Action>,
    pub goals: Vec<Goal>,
    pub default_goals: Vec<GoalSpec>,
    pub wants: Vec<Want>,
    pub threads: Vec<Thread>,
    /// The planner may use acts that serve no want, if it finds no other way to meet the goals.
    pub reasons_are_optional: bool,
    /// How many events, journeys aside, a short, a medium and a long story should have.
    pub lengths: Option<[usize; 3]>,
    /// Traits that no entity has until it is drawn, with the kind that can have each.
    pub drawn_traits: Vec<(String, EntityKind)>,
    pub details: Vec<Detail>,
    pub situation: Arc<Situation>,
    pub premises: Vec<Premise>,
    /// The index of the premise that was drawn.
    pub premise: Option<usize>,
    pub backstories: Vec<Backstory>,
    pub openings: Wordings,
    /// Phrases that set the time of the first scene.
    pub beginnings: Wordings,
    pub endings: Vec<Ending>,
    pub closings: Wordings,
    pub play: PlayRules,
    pub mystery: Option<MysteryRules>,
    pub eliminations: Vec<Inference>,
    pub notes: Vec<Inference>,
}

impl LiftedDomain {
    /// The entities of a type that are not absent.
    pub fn members<'a>(&'a self, of: &'a EntityType) -> impl Iterator<Item = EntityId> + 'a {
        let fits = |entity: &Entity| {
            entity.kind == of.kind
                && !entity.absent
                && of.with_trait.as_ref().is_none_or(|name| entity.traits.contains(name))
        };
        self.entities.iter().enumerate().filter(move |(_, entity)| fits(entity)).map(|(id, _)| id)
    }

    /// The actors in the cast who can take a part.
    pub fn actors_for(&self, part: &PartActors) -> Vec<EntityId> {
        match part {
            PartActors::One(id) => (!self.entities[*id].absent).then_some(*id).into_iter().collect(),
            PartActors::Each(of) => self.members(of).collect(),
        }
    }

    /// Whether only a played actor can do an action.
    pub fn is_for_players(&self, action: &Action) -> bool {
        self.play.player_trait.as_ref().is_some_and(|name| {
            let needs_it = |it: &Condition| it.positive && it.predicate == Predicate::Trait(name.clone());
            action.params[0].of.with_trait.as_ref() == Some(name) || action.preconditions.iter().any(needs_it)
        })
    }

    /// Every entity of a kind, absent or not.
    pub fn all(&self, kind: EntityKind) -> impl Iterator<Item = EntityId> + '_ {
        (0..self.entities.len()).filter(move |&id| self.entities[id].kind == kind)
    }

    /// Every way to extend `bound` with an entity for each of `params`, with no entity taken twice.
    #[cfg(test)]
    pub fn bindings(&self, bound: &[EntityId], params: &[Param]) -> Vec<Vec<EntityId>> {
        self.bindings_where(bound, params, Repeats::Forbidden, &[], &mut |_, _| true)
    }

    /// The extensions of `bound` by `params` for which `test` accepts the index of each of `conditions`. A
    /// condition is tested as soon as its parameters are bound, which spares most of the combinations.
    pub fn bindings_where(
        &self,
        bound: &[EntityId],
        params: &[Param],
        repeats: Repeats,
        conditions: &[Condition],
        test: &mut dyn FnMut(usize, &[EntityId]) -> bool,
    ) -> Vec<Vec<EntityId>> {
        let needed: Vec<usize> = conditions.iter().map(|it| it.params_needed().max(bound.len())).collect();
        let mut passes = |binding: &[EntityId]| {
            needed.iter().enumerate().all(|(index, &needed)| needed != binding.len() || test(index, binding))
        };
        let mut partial = if passes(bound) { vec![bound.to_vec()] } else { Vec::new() };
        for param in params {
            let mut longer = Vec::new();
            for mut binding in partial {
                for id in self.members(&param.of) {
                    if repeats == Repeats::Allowed || !binding.contains(&id) {
                        binding.push(id);
                        if passes(&binding) {
                            longer.push(binding.clone());
                        }
                        binding.pop();
                    }
                }
            }
            partial = longer;
        }
        partial
    }

    /// The conditions that say that an actor has not been put out of the story.
    pub fn is_active(&self, actor: &Term) -> Vec<Condition> {
        let out_facts = (0..self.facts.len()).filter(|&fact| self.facts[fact].out);
        out_facts.map(|fact| Condition::new(Predicate::Fact(fact), [actor.clone()], false)).collect()
    }

    /// The condition as `believer` sees it: each private fact is replaced by their belief in it.
    pub fn believed(&self, condition: &Condition, believer: &Term) -> Condition {
        condition.mapped(0, &|it, _| match it.predicate {
            Predicate::Fact(fact) => self.facts[fact].belief.map_or_else(
                || it.clone(),
                |belief| {
                    let terms = [std::slice::from_ref(believer), &it.terms].concat();
                    Condition::new(Predicate::Fact(belief), terms, it.positive)
                },
            ),
            _ => it.clone(),
        })
    }

    /// Every list of entities that `terms` may stand for.
    pub fn expand(&self, terms: &[Term], binding: &[EntityId], here: Option<EntityId>) -> Vec<Vec<EntityId>> {
        terms.iter().fold(vec![Vec::new()], |partial, term| {
            let choices: Vec<EntityId> = match term {
                Term::Param(index) => vec![binding[*index]],
                Term::Variable(depth) => vec![binding[binding.len() - 1 - depth]],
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
    pub fn canonical(&self, fact: usize, mut arguments: Vec<EntityId>) -> Vec<EntityId> {
        if self.facts[fact].mutual {
            let pair = arguments.len() - 2;
            arguments[pair..].sort_unstable();
        }
        arguments
    }

    /// Where an entity is at the start. An item whose holder is absent lies where the holder would have been.
    pub fn start_of(&self, id: EntityId) -> Option<EntityId> {
        let start = self.entities[id].start.filter(|_| !self.entities[id].absent)?;
        if self.entities[start].absent { self.entities[start].start } else { Some(start) }
    }

    /// The backstories that concern nobody who is absent.
    pub fn present_backstories(&self) -> impl Iterator<Item = (usize, &Backstory)> {
        let concerns_absent = |story: &Backstory| {
            story.facts.iter().flat_map(|fact| &fact.1).any(|&id| self.entities[id].absent)
        };
        self.backstories.iter().enumerate().filter(move |(_, story)| !concerns_absent(story))
    }

    /// The words of a detail, for an entity or for the story as a whole.
    pub fn detail(&self, detail: usize, of: Option<EntityId>) -> &str {
        of.and_then(|id| self.entities[id].details[detail].as_deref()).unwrap_or(&self.details[detail].value)
    }

    /// The index of the goal with this name.
    pub fn goal(&self, name: &str) -> Result<usize, ValueError> {
        look_up("goal", name, self.goals.iter().map(|goal| goal.name.as_str()))
    }

    /// The index of the fact with this name.
    pub fn fact(&self, name: &str) -> Result<usize, ValueError> {
        let declared: Vec<usize> =
            (0..self.facts.len()).filter(|&fact| !self.facts[fact].is_belief).collect();
        look_up("fact", name, declared.iter().map(|&fact| self.facts[fact].name.as_str()))
            .map(|index| declared[index])
    }

    /// The index of the action with this name.
    pub fn action(&self, name: &str) -> Result<usize, ValueError> {
        look_up("action", name, self.actions.iter().map(|action| action.name.as_str()))
    }

    /// The entity with this key, among those at which one of this kind can start.
    pub fn find_start(&self, kind: EntityKind, key: &str) -> Result<EntityId, ValueError> {
        if kind != EntityKind::Item {
            return self.find(key, Some(EntityKind::Place));
        }
        let holders = self.entities.iter().take_while(|entity| entity.kind != EntityKind::Item);
        look_up("place or actor", key, holders.map(|entity| entity.key.as_str()))
    }

    /// The entity with this key, of one kind or of any.
    pub fn find(&self, key: &str, kind: Option<EntityKind>) -> Result<EntityId, ValueError> {
        let ids: Vec<EntityId> = (0..self.entities.len())
            .filter(|&id| kind.is_none_or(|kind| self.entities[id].kind == kind))
            .collect();
        look_up(
            kind.map_or("name", EntityKind::name),
            key,
            ids.iter().map(|&id| self.entities[id].key.as_str()),
        )
        .map(|index| ids[index])
    }
}
