//! What a template's slots stand for at one point of a story.

use super::phrase::{Filler, Phrase, Token, without_relative};
use crate::story::model::choice::{Part, Piece, append};
use crate::story::model::english::{listed, with_article};
use crate::story::model::template::{Slot, SlotForm};
use crate::story::model::term::{EntityId, Term};
use crate::story::model::world::World;

#[derive(Clone)]
pub struct SlotValues<'a> {
    /// The world in which the conditions of templates are tested.
    pub world: &'a World<'a>,
    /// There is at least one. If there are more, the entities of each parameter are named together.
    bindings: Vec<Vec<EntityId>>,
    /// What `here` stands for.
    pub here: Option<EntityId>,
    /// The want that the event serves.
    pub why: Option<Phrase>,
    /// The text has already put that want into words.
    pub repeats_why: bool,
    /// The entities whose intros have been told, and those that have none.
    pub introduced: Vec<EntityId>,
}

impl<'a> SlotValues<'a> {
    pub fn new(world: &'a World<'a>, binding: &[EntityId]) -> Self {
        let entities = &world.domain.entities;
        let introduced = (0..entities.len()).filter(|&id| entities[id].intro.is_empty()).collect();
        Self {
            world,
            bindings: vec![binding.to_vec()],
            here: world.here(binding),
            why: None,
            repeats_why: false,
            introduced,
        }
    }

    pub fn together_with(mut self, others: &[Vec<EntityId>]) -> Self {
        self.bindings.extend_from_slice(others);
        self
    }

    /// The binding for which conditions are tested.
    pub fn binding(&self) -> &[EntityId] {
        &self.bindings[0]
    }

    fn ids(&self, term: &Term) -> Vec<EntityId> {
        match term {
            Term::Param(index) => self.bindings.iter().fold(Vec::new(), |mut ids, binding| {
                ids.extend(binding.get(*index).filter(|id| !ids.contains(id)).copied());
                ids
            }),
            Term::Entity(id) => vec![*id],
            _ => self.here.into_iter().collect(),
        }
    }

    /// Whether the choices among `pieces` can be made so that every slot has something new to say. An intro in
    /// a relative clause is no obstacle, since the clause can be left out.
    pub fn can_fill(&self, pieces: &[Piece<Slot>]) -> bool {
        pieces.iter().enumerate().all(|(index, piece)| match piece {
            Piece::Slot(Slot::Why) => self.why.is_some() && !self.repeats_why,
            Piece::Slot(Slot::Entity(term, SlotForm::Intro)) => {
                self.ids(term).iter().all(|id| !self.introduced.contains(id))
                    || matches!(&pieces[..index], [.., Piece::Text(text)] if without_relative(text).is_some())
            }
            Piece::Choice(choice) => choice.iter().any(|alternative| self.can_fill(&alternative.pieces)),
            _ => true,
        })
    }

    pub fn fill(&self, parts: Vec<Part<Slot>>) -> Phrase {
        let mut phrase = Phrase { says_why: parts.contains(&Part::Slot(Slot::Why)), ..Phrase::default() };
        let tokens = parts.into_iter().flat_map(|part| match part {
            Part::Text(text) => vec![Part::Text(text)],
            Part::Slot(slot) => self.tokens(&slot),
        });
        tokens.for_each(|token| append(&mut phrase.tokens, token));
        phrase.drop_intros(&self.introduced);
        phrase.trimmed()
    }

    fn tokens(&self, slot: &Slot) -> Vec<Token> {
        match slot {
            Slot::Entity(term, form) => vec![Part::Slot(Filler::Mention(self.ids(term), *form))],
            Slot::Detail { detail, of, with_article: has_article } => {
                let words = |id: Option<EntityId>| {
                    let words = self.world.domain.detail(*detail, id);
                    if *has_article { with_article(words) } else { words.to_owned() }
                };
                let ids = of.as_ref().map_or(Vec::new(), |term| self.ids(term));
                let each = ids.iter().map(|&id| words(Some(id))).collect();
                vec![Part::Slot(Filler::Detail(if of.is_some() { listed(each) } else { words(None) }, ids))]
            }
            Slot::Why => self.why.iter().flat_map(|why| why.tokens.clone()).collect(),
        }
    }
}
