//! Referring expression generation: whether an entity is called by its full name, its short name or a
//! pronoun, and whether an item takes "a" or "the".
//!
//! `Discourse` remembers who has been named, and who was mentioned in this sentence and the last. An actor
//! gets a pronoun only where it cannot be taken for a distractor, which is another actor who was just
//! mentioned and has the same pronouns. `Discourse::takes_pronoun` makes that choice.

use rustc_hash::FxHashSet;

use super::second_person::without_name;
use super::syntax::Role;
use crate::story::model::english::{listed, looks_plural};
use crate::story::model::lifted::{Entity, LiftedDomain, Pronouns};
use crate::story::model::template::SlotForm;
use crate::story::model::term::{EntityId, EntityKind};

/// After so many sentences in a row that open with a pronoun, the subject is named again.
const MAX_PRONOUN_RUN: usize = 2;

/// The actors and plural things that are mentioned in one sentence, outside speech.
#[derive(Clone, Default)]
struct SentenceMentions {
    /// The subject of its first clause.
    topic: Option<EntityId>,
    /// The subject of its latest clause.
    subject: Option<EntityId>,
    /// The subject has been named as the subject, and not only been set ahead of a leading phrase.
    is_stated: bool,
    mentioned: Vec<EntityId>,
    /// It mentions nobody, and has taken over the mentions of the sentence before.
    is_carried: bool,
}

/// What the words around a referring expression say about it.
pub struct Position {
    pub role: Role,
    pub in_speech: bool,
    /// Its author asks for a pronoun, whoever else is about.
    pub is_forced: bool,
    /// As a subject, "they" would agree with its verbs.
    pub suits_they: bool,
    /// As an object, it cannot be taken for the subject of its clause.
    pub excludes_subject: bool,
    /// Only a verb stands between it and the last mention, as in "let Bob get his breath".
    pub follows_verb_of_last: bool,
    /// Those whom the rest of this sentence will name, and whom its pronouns therefore cannot mean.
    pub upcoming: Vec<EntityId>,
}

/// What the reader has been told so far, as far as it decides how to refer to somebody or something.
pub struct Discourse<'a> {
    domain: &'a LiftedDomain,
    /// The player, who is "you" outside speech.
    pub you: Option<EntityId>,
    /// The entities that have had their first mention.
    known: FxHashSet<EntityId>,
    /// Those that have been mentioned in any way.
    named: FxHashSet<EntityId>,
    current: SentenceMentions,
    previous: SentenceMentions,
    /// The actors whom the speech of the current template has mentioned.
    spoken_of: Vec<EntityId>,
    /// The actor who was last called "they", unless they have been named since.
    called_they: Option<EntityId>,
    /// How many sentences in a row have opened with a pronoun.
    pronoun_run: usize,
}

impl<'a> Discourse<'a> {
    pub fn new(domain: &'a LiftedDomain) -> Self {
        Self {
            domain,
            you: None,
            known: FxHashSet::default(),
            named: FxHashSet::default(),
            current: SentenceMentions::default(),
            previous: SentenceMentions::default(),
            spoken_of: Vec::new(),
            called_they: None,
            pronoun_run: 0,
        }
    }

    /// Treats every entity as known to the reader, so that none gets its first mention.
    pub fn know_all(&mut self) {
        self.known = (0..self.domain.entities.len()).collect();
    }

    pub fn has_named(&self, id: EntityId) -> bool {
        self.named.contains(&id)
    }

    pub fn start_template(&mut self) {
        self.spoken_of.clear();
    }

    pub fn start_sentence(&mut self) {
        let last = std::mem::take(&mut self.current);
        if last.mentioned.is_empty() && !self.previous.is_carried {
            self.previous.is_carried = true;
        } else {
            self.previous = last;
        }
    }

    /// Forgets the recent mentions, because no pronoun may reach back across a paragraph break.
    pub fn start_paragraph(&mut self) {
        (self.current, self.previous) = (SentenceMentions::default(), SentenceMentions::default());
    }

    /// The subject of the current sentence, once it has been named.
    pub fn stated_subject(&self) -> Option<EntityId> {
        self.current.subject.filter(|_| self.current.is_stated)
    }

    /// The next sentence may not open with a pronoun for the subject of this one.
    pub fn drop_topic(&mut self) {
        self.current.topic = None;
    }

    pub fn set_subject(&mut self, subject: EntityId) {
        self.current.subject = Some(subject);
    }

    /// Records the actors whose names are in words that no slot has filled, such as an intro.
    pub fn notice_names(&mut self, words: &str) {
        let is_there = |&id: &EntityId| words.contains(&self.domain.entities[id].name);
        self.current.mentioned.extend(self.domain.all(EntityKind::Actor).filter(is_there));
    }

    /// Whether the last words for these entities take a plural verb.
    pub fn is_plural(&self, ids: &[EntityId]) -> bool {
        let &[id] = ids else { return true };
        let Entity { kind, pronouns, name, .. } = &self.domain.entities[id];
        let is_group = *kind != EntityKind::Actor || name.starts_with("the ") && looks_plural(name);
        *pronouns == Pronouns::They && (is_group || self.called_they == Some(id))
    }

    /// The words for one entity, or for several that are named together. It records the mention.
    pub fn referring_expression(&mut self, ids: &[EntityId], form: SlotForm, position: &Position) -> String {
        if let Some(you) = self.you.filter(|you| ids.contains(you) && !position.in_speech) {
            return self.address(you, ids, form, position);
        }
        let words = match (ids, form) {
            (_, SlotForm::Was) => return if self.is_plural(ids) { "were" } else { "was" }.to_owned(),
            (&[id], _) if self.is_actor(id) => self.actor(id, form, position),
            (&[id], _) => self.thing(id, form, position),
            (_, SlotForm::He | SlotForm::Him | SlotForm::His | SlotForm::Himself) => {
                pronoun(Pronouns::They, form).to_owned()
            }
            _ => {
                let names = listed(ids.iter().map(|&id| self.name(id)).collect());
                if form == SlotForm::Possessive { names + "'s" } else { names }
            }
        };
        self.named.extend(ids);
        let competes = |id: &&EntityId| self.is_actor(**id) || self.is_plural(&[**id]);
        let ids: Vec<EntityId> = ids.iter().filter(competes).copied().collect();
        // Each is listed once, in the order of its latest mention.
        let mentioned = if position.in_speech { &mut self.spoken_of } else { &mut self.current.mentioned };
        mentioned.retain(|id| !ids.contains(id));
        mentioned.extend(ids);
        words
    }

    /// The words for the player, alone or with others. "You" is never taken for anybody else.
    fn address(&mut self, you: EntityId, ids: &[EntityId], form: SlotForm, position: &Position) -> String {
        let others: Vec<EntityId> = ids.iter().copied().filter(|&id| id != you).collect();
        self.named.extend(ids);
        self.known.insert(you);
        self.current.mentioned.extend(&others);
        let is_subject = matches!(form, SlotForm::Plain | SlotForm::He | SlotForm::Name | SlotForm::The);
        if is_subject && others.is_empty() && position.role != Role::Other {
            if !self.current.is_stated {
                (self.current.topic, self.pronoun_run) = (Some(you), 0);
            }
            (self.current.subject, self.current.is_stated) = (Some(you), true);
        }
        match form {
            SlotForm::Was => "were".to_owned(),
            SlotForm::His | SlotForm::Possessive => "your".to_owned(),
            SlotForm::Himself => if others.is_empty() { "yourself" } else { "yourselves" }.to_owned(),
            SlotForm::He | SlotForm::Him => "you".to_owned(),
            _ => {
                listed(["you".to_owned()].into_iter().chain(others.iter().map(|&id| self.name(id))).collect())
            }
        }
    }

    /// Words that no slot has filled, with "you" and "your" for the player's name.
    pub fn addressed(&self, words: &str) -> String {
        let player = self.you.map(|you| &self.domain.entities[you]);
        player.map_or_else(|| words.to_owned(), |it| without_name(words, [&it.first_mention, &it.name]))
    }

    fn is_actor(&self, id: EntityId) -> bool {
        self.domain.entities[id].kind == EntityKind::Actor
    }

    /// The full name at an entity's first mention, and the short one after that.
    fn name(&mut self, id: EntityId) -> String {
        let Entity { first_mention, name, .. } = &self.domain.entities[id];
        if self.known.insert(id) { first_mention.clone() } else { name.clone() }
    }

    /// Whether the pronoun of `id` could be taken for `other`. "They" could be taken for the two together.
    fn distracts(&self, other: EntityId, id: EntityId, form: SlotForm) -> bool {
        let pronouns = self.domain.entities[id].pronouns;
        let is_subject = matches!(form, SlotForm::Plain | SlotForm::He);
        other != id
            && (self.domain.entities[other].pronouns == pronouns || pronouns == Pronouns::They && is_subject)
    }

    /// Whether a pronoun at this point could only mean `id`.
    fn takes_pronoun(&self, id: EntityId, form: SlotForm, position: &Position) -> bool {
        let Self { current, previous, .. } = self;
        // A reader settles on the subject at once, before the rest of the sentence can rule anybody out.
        let can_wait = form != SlotForm::Plain && self.domain.entities[id].pronouns != Pronouns::They;
        let is_ruled_out = |other: EntityId| {
            position.upcoming.contains(&other) && can_wait
                || form == SlotForm::Him && position.excludes_subject && self.stated_subject() == Some(other)
        };
        let is_clear = |others: &[EntityId]| {
            others.iter().all(|&other| !self.distracts(other, id, form) || is_ruled_out(other))
        };
        let was_just_mentioned = current.mentioned.contains(&id)
            || previous.mentioned.contains(&id) && is_clear(&previous.mentioned);
        let is_only_candidate =
            was_just_mentioned && is_clear(&current.mentioned) && is_clear(current.subject.as_slice());
        let is_they = self.domain.entities[id].pronouns == Pronouns::They;
        match form {
            SlotForm::Himself => true,
            _ if position.is_forced => !is_they || form != SlotForm::He || position.suits_they,
            SlotForm::Plain | SlotForm::He if is_they && !(position.suits_they && is_only_candidate) => false,
            SlotForm::He | SlotForm::Him | SlotForm::His if position.in_speech => {
                is_clear(&self.spoken_of) && (self.spoken_of.contains(&id) || was_just_mentioned)
            }
            SlotForm::His if position.follows_verb_of_last && current.mentioned.last() == Some(&id) => true,
            SlotForm::Plain if matches!(position.role, Role::Subject | Role::Speaker) => {
                self.stated_subject() == Some(id)
                    || previous.topic == Some(id)
                        && !previous.is_carried
                        && is_only_candidate
                        && is_clear(&previous.mentioned)
                        && self.pronoun_run < MAX_PRONOUN_RUN
            }
            // After a quotation, "he" or "she" is understood as the subject of the sentence before.
            SlotForm::He if position.role == Role::Speaker && previous.subject == Some(id) => true,
            SlotForm::He if position.role == Role::Subject && !current.is_stated => is_only_candidate,
            SlotForm::He | SlotForm::Him | SlotForm::His => current.subject == Some(id) || is_only_candidate,
            _ => false,
        }
    }

    fn actor(&mut self, id: EntityId, form: SlotForm, position: &Position) -> String {
        let entity = &self.domain.entities[id];
        let takes_pronoun = self.takes_pronoun(id, form, position);
        if matches!(form, SlotForm::Plain | SlotForm::He | SlotForm::Name | SlotForm::The) {
            self.called_they = takes_pronoun.then_some(id);
            if position.role != Role::Other {
                if !self.current.is_stated {
                    self.current.topic = Some(id);
                    self.pronoun_run = if takes_pronoun { self.pronoun_run + 1 } else { 0 };
                }
                (self.current.subject, self.current.is_stated) = (Some(id), true);
            }
        }
        match form {
            _ if takes_pronoun => pronoun(entity.pronouns, form).to_owned(),
            SlotForm::His | SlotForm::Possessive => self.name(id) + "'s",
            SlotForm::Bare => entity.bare_name.clone(),
            SlotForm::Name => entity.name.clone(),
            _ => self.name(id),
        }
    }

    /// The words for an item or a place.
    fn thing(&mut self, id: EntityId, form: SlotForm, position: &Position) -> String {
        let entity = &self.domain.entities[id];
        let name = self.name(id);
        let is_named_after_you = !position.in_speech && self.addressed(&entity.name) != entity.name;
        // Something that is named after the subject takes a pronoun: "Alice went to her house", not "to
        // Alice's house".
        let owner = self.current.subject.filter(|_| !position.in_speech).map(|id| &self.domain.entities[id]);
        let owned = owner.and_then(|owner| {
            let rest = name.strip_prefix(&owner.name)?.strip_prefix("'s ")?;
            Some(format!("{} {rest}", pronoun(owner.pronouns, SlotForm::His)))
        });
        let owned = if is_named_after_you { Some(self.addressed(&entity.name)) } else { owned };
        match form {
            SlotForm::Name if is_named_after_you => owned.unwrap_or(name),
            SlotForm::Plain => owned.unwrap_or(name),
            SlotForm::In => format!("{} {}", entity.preposition, owned.unwrap_or(name)),
            SlotForm::The => owned.unwrap_or_else(|| entity.name.clone()),
            SlotForm::Name => entity.name.clone(),
            SlotForm::Bare => entity.bare_name.clone(),
            SlotForm::Possessive if self.is_plural(&[id]) && entity.name.ends_with('s') => {
                format!("{}'", entity.name)
            }
            SlotForm::Possessive => format!("{}'s", entity.name),
            _ => pronoun(entity.pronouns, form).to_owned(),
        }
    }
}

/// The word for a set of pronouns in a form. Any form but the object, possessive and reflexive gives the
/// subject's.
fn pronoun(pronouns: Pronouns, form: SlotForm) -> &'static str {
    let words = pronouns.cases();
    words[[SlotForm::Him, SlotForm::His, SlotForm::Himself]
        .iter()
        .position(|&other| other == form)
        .map_or(0, |index| index + 1)]
}
