//! Referring expression generation: whether an entity is called by its full name, its short name or a
//! pronoun, and whether an item takes "a" or "the".
//!
//! `Discourse` remembers who has been introduced, and who was mentioned in this sentence and the last. An
//! actor gets a pronoun only where it cannot be taken for a distractor, which is another actor who was just
//! mentioned and has the same pronouns. `Discourse::actor` makes that choice.

use rustc_hash::FxHashSet;

use crate::story::model::lifted::{Entity, LiftedDomain, Pronouns};
use crate::story::model::template::SlotForm;
use crate::story::model::term::{EntityId, EntityKind};

/// After so many sentences in a row that open with a pronoun, the subject is named again.
const MAX_PRONOUN_RUN: usize = 2;

/// The actors who are mentioned in one sentence.
#[derive(Clone, Default)]
struct SentenceMentions {
    subject: Option<EntityId>,
    /// The subject has been named as the subject, and not only been set ahead of a leading phrase.
    is_stated: bool,
    mentioned: Vec<EntityId>,
}

/// Where in its sentence a referring expression stands.
#[derive(Clone, Copy)]
pub struct MentionPosition {
    /// It is the grammatical subject.
    pub as_subject: bool,
    /// It comes straight after a closing quotation mark, as in `"Stop!" he cried`.
    pub follows_speech: bool,
}

/// What the reader has been told so far, as far as it decides how to refer to somebody or something.
pub struct Discourse<'a> {
    domain: &'a LiftedDomain,
    /// The entities that have had their first mention.
    introduced: FxHashSet<EntityId>,
    current: SentenceMentions,
    previous: SentenceMentions,
    /// How many sentences in a row have opened with a pronoun.
    pronoun_run: usize,
    /// Those whom the rest of this sentence will name, and whom its pronouns therefore cannot mean.
    pub upcoming: Vec<EntityId>,
}

impl<'a> Discourse<'a> {
    pub fn new(domain: &'a LiftedDomain) -> Self {
        Self {
            domain,
            introduced: FxHashSet::default(),
            current: SentenceMentions::default(),
            previous: SentenceMentions::default(),
            pronoun_run: 0,
            upcoming: Vec::new(),
        }
    }

    /// Treats every entity as known to the reader, so that none gets its first mention.
    pub fn introduce_all(&mut self) {
        self.introduced = (0..self.domain.entities.len()).collect();
    }

    pub fn start_sentence(&mut self) {
        self.previous = std::mem::take(&mut self.current);
    }

    /// Forgets the recent mentions, because no pronoun may reach back across a paragraph break.
    pub fn start_paragraph(&mut self) {
        (self.current, self.previous) = (SentenceMentions::default(), SentenceMentions::default());
    }

    /// The subject of the current sentence.
    pub fn subject(&self) -> Option<EntityId> {
        self.current.subject
    }

    pub fn set_subject(&mut self, subject: EntityId) {
        self.current.subject = Some(subject);
    }

    /// Whether `id` has a singular pronoun, which can stand as a subject.
    pub fn has_singular_pronoun(&self, id: EntityId) -> bool {
        self.domain.entities[id].pronouns != Pronouns::They
    }

    /// The words for one entity, or for several that are named together. It records the mention.
    pub fn referring_expression(
        &mut self,
        ids: &[EntityId],
        form: SlotForm,
        position: MentionPosition,
    ) -> String {
        let words = match ids {
            [id] if self.domain.entities[*id].kind == EntityKind::Actor => self.actor(*id, form, position),
            [id] => self.thing(*id, form),
            _ if matches!(form, SlotForm::He | SlotForm::Him | SlotForm::His | SlotForm::Himself) => {
                pronoun(Pronouns::They, form).to_owned()
            }
            _ => {
                join_with_and(ids.iter().map(|&id| self.name(id)).collect())
                    + if form == SlotForm::Possessive { "'s" } else { "" }
            }
        };
        self.current
            .mentioned
            .extend(ids.iter().filter(|&&id| self.domain.entities[id].kind == EntityKind::Actor));
        words
    }

    /// The full name at an entity's first mention, and the short one after that.
    fn name(&mut self, id: EntityId) -> String {
        let Entity { first_mention, name, .. } = &self.domain.entities[id];
        if self.introduced.insert(id) { first_mention.clone() } else { name.clone() }
    }

    /// Whether `sentence` mentions another actor whom the pronouns of `id` could mean.
    fn has_distractor(&self, id: EntityId, sentence: &SentenceMentions) -> bool {
        sentence
            .mentioned
            .iter()
            .any(|&other| other != id && self.share_pronouns(other, id) && !self.upcoming.contains(&other))
    }

    /// Whether a pronoun at this point could only mean `id`.
    fn is_unambiguous(&self, id: EntityId) -> bool {
        let just_mentioned = self.current.mentioned.contains(&id)
            || self.previous.mentioned.contains(&id) && !self.has_distractor(id, &self.previous);
        self.current.subject == Some(id)
            || just_mentioned
                && !self.has_distractor(id, &self.current)
                && !self.current.subject.is_some_and(|subject| self.share_pronouns(subject, id))
    }

    fn share_pronouns(&self, a: EntityId, b: EntityId) -> bool {
        self.domain.entities[a].pronouns == self.domain.entities[b].pronouns
    }

    /// Chooses between an actor's name and a pronoun.
    fn actor(&mut self, id: EntityId, form: SlotForm, position: MentionPosition) -> String {
        let MentionPosition { as_subject, follows_speech } = position;
        let pronouns = self.domain.entities[id].pronouns;
        // Templates have singular verbs, which a subject "they" would not agree with.
        let is_grammatical = self.has_singular_pronoun(id) || !matches!(form, SlotForm::Plain | SlotForm::He);
        let use_pronoun = match form {
            SlotForm::Plain if as_subject => {
                let repeats_subject = self.current.is_stated && self.current.subject == Some(id);
                let continues_topic = self.previous.subject == Some(id)
                    && !self.has_distractor(id, &self.previous)
                    && !self.has_distractor(id, &self.current)
                    && self.pronoun_run < MAX_PRONOUN_RUN;
                self.pronoun_run = if continues_topic && !repeats_subject { self.pronoun_run + 1 } else { 0 };
                repeats_subject || continues_topic
            }
            // After a quotation, "he" or "she" is understood as the subject of the sentence before.
            SlotForm::He if follows_speech && self.previous.subject == Some(id) => true,
            SlotForm::He | SlotForm::Him | SlotForm::His => self.is_unambiguous(id),
            _ => form == SlotForm::Himself,
        };
        if as_subject && matches!(form, SlotForm::Plain | SlotForm::He) {
            (self.current.subject, self.current.is_stated) = (Some(id), true);
        }
        match form {
            _ if use_pronoun && is_grammatical => pronoun(pronouns, form).to_owned(),
            SlotForm::His | SlotForm::Possessive => self.name(id) + "'s",
            SlotForm::Bare => self.domain.entities[id].bare_name.clone(),
            _ => self.name(id),
        }
    }

    /// The words for an item or a place.
    fn thing(&mut self, id: EntityId, form: SlotForm) -> String {
        let entity = &self.domain.entities[id];
        let name = self.name(id);
        // Something that is named after the subject takes a pronoun: "Alice went to her house", not "to
        // Alice's house".
        let owned = self.current.subject.map(|subject| &self.domain.entities[subject]).and_then(|owner| {
            let rest = name.strip_prefix(&owner.name)?.strip_prefix("'s ")?;
            Some(format!("{} {rest}", pronoun(owner.pronouns, SlotForm::His)))
        });
        match form {
            SlotForm::Plain => owned.unwrap_or(name),
            SlotForm::In => format!("{} {}", entity.preposition, owned.unwrap_or(name)),
            SlotForm::The => entity.name.clone(),
            SlotForm::Bare => entity.bare_name.clone(),
            SlotForm::Possessive => format!("{}'s", entity.name),
            _ => pronoun(Pronouns::It, form).to_owned(),
        }
    }
}

fn join_with_and(mut names: Vec<String>) -> String {
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

/// The word for a set of pronouns in a form. Any form but the object, possessive and reflexive gives the
/// subject's.
fn pronoun(pronouns: Pronouns, form: SlotForm) -> &'static str {
    let words = match pronouns {
        Pronouns::He => ["he", "him", "his", "himself"],
        Pronouns::She => ["she", "her", "her", "herself"],
        Pronouns::It => ["it", "it", "its", "itself"],
        Pronouns::They => ["they", "them", "their", "themselves"],
    };
    words[[SlotForm::Him, SlotForm::His, SlotForm::Himself]
        .iter()
        .position(|&other| other == form)
        .map_or(0, |index| index + 1)]
}
