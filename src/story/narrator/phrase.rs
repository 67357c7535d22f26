//! A template whose choices have been made and whose slots have their entities, and what the narrator needs to
//! know about its shape.

use crate::story::model::choice::{Part, append};
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;

/// First words that stay correct without their capital, after a leading phrase.
const COMMON_OPENERS: [&str; 10] =
    ["The", "A", "An", "There", "Nobody", "Somebody", "Someone", "Something", "Everybody", "Everyone"];
/// A sentence with one of these says for itself when it happens.
const TIME_WORDS: &str = "afternoon afterwards already dawn day daybreak days dusk evening hour hours later \
    meanwhile midnight morning night nightfall nights noon now o'clock presently soon still sunrise sunset week";

/// A sentence with one of these as its verb tells how things stood, and not what happened next.
const STATE_VERBS: &str = "could did had kept knew needed never only wanted was were would";

#[derive(Clone, Debug, PartialEq)]
pub enum Filler {
    /// One entity, or several that are named together.
    Mention(Vec<EntityId>, SlotForm),
    /// The words of a detail, with the entities that it describes. A full stop in them ends no sentence.
    Detail(String, Vec<EntityId>),
}

pub type Token = Part<Filler>;

#[derive(Clone, Debug, Default)]
pub struct Phrase {
    pub tokens: Vec<Token>,
    /// The template that it was made from.
    pub source: String,
    /// It says which want the event serves.
    pub says_why: bool,
    /// Its author wrote it for the situation at hand, under a condition.
    pub is_specific: bool,
}

/// Whether `word` is in a list of words with spaces between them.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

/// The words of a text, without the punctuation around them.
pub fn words_of(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && !"'’-".contains(letter))
        .filter(|it| !it.is_empty())
}

/// The fixed words of some tokens, with `_` for each slot that is more than a verb.
pub fn outline(tokens: &[Token]) -> String {
    let words = tokens.iter().map(|token| match token {
        Part::Text(text) => text.as_str(),
        Part::Slot(Filler::Mention(_, SlotForm::Was)) => "were",
        Part::Slot(_) => "_",
    });
    words.collect()
}

/// A text without the ", who " or ", which " at its end, if it has one.
pub fn without_relative(text: &str) -> Option<&str> {
    text.strip_suffix(", who ").or(text.strip_suffix(", which "))
}

impl Phrase {
    pub fn text(mut self, text: &str) -> Self {
        append(&mut self.tokens, Part::Text(text.to_owned()));
        self
    }

    pub fn mention(mut self, id: EntityId, form: SlotForm) -> Self {
        self.tokens.push(Part::Slot(Filler::Mention(vec![id], form)));
        self
    }

    pub fn then(mut self, next: &Self) -> Self {
        next.tokens.iter().for_each(|token| append(&mut self.tokens, token.clone()));
        self
    }

    /// Without spaces at its two ends.
    pub fn trimmed(mut self) -> Self {
        if let Some(Part::Text(first)) = self.tokens.first_mut() {
            *first = first.trim_start().to_owned();
        }
        if let Some(Part::Text(last)) = self.tokens.last_mut() {
            last.truncate(last.trim_end().len());
        }
        self.tokens.retain(|token| !matches!(token, Part::Text(text) if text.is_empty()));
        self
    }

    /// Leaves out each relative clause that holds nothing but the intro of one of `ids`.
    pub fn drop_intros(&mut self, ids: &[EntityId]) {
        let mut tokens = std::mem::take(&mut self.tokens).into_iter().peekable();
        while let Some(token) = tokens.next() {
            if let Part::Slot(Filler::Mention(of, SlotForm::Intro)) = &token
                && (of.len() > 1 || of.iter().all(|id| ids.contains(id)))
                && let Some(Part::Text(before)) = self.tokens.last_mut()
                && let Some(length) = without_relative(before).map(str::len)
                && let Some(Part::Text(after)) = tokens.peek_mut()
                && after.starts_with([',', '.', ';', ':'])
            {
                before.truncate(length);
                if after.starts_with(", and who ") {
                    after.replace_range(1..",and ".len(), "");
                } else if after.starts_with(',')
                    && !after.starts_with(", and ")
                    && !after.starts_with(", but ")
                {
                    after.remove(0);
                }
            } else {
                append(&mut self.tokens, token);
            }
        }
    }

    /// Each entity that a slot refers to, with the slot's form.
    pub fn mentions(&self) -> impl Iterator<Item = (EntityId, SlotForm)> + '_ {
        let slots = self.tokens.iter().filter_map(|token| match token {
            Part::Slot(Filler::Mention(ids, form)) => Some(ids.iter().map(|&id| (id, *form))),
            _ => None,
        });
        slots.flatten()
    }

    pub fn refers_to(&self, id: EntityId) -> bool {
        self.mentions().any(|(other, _)| other == id)
    }

    /// Whether it says who an entity is, by its intro or by a detail, as in "Ann, the baker".
    pub fn describes(&self, id: EntityId) -> bool {
        let gives_detail = |pair: &[Token]| {
            matches!(pair, [Part::Text(before), Part::Slot(Filler::Detail(_, ids))]
                if ids.contains(&id) && [", ", ", the ", " was ", " was the "].iter().any(|it| before.ends_with(it)))
        };
        self.mentions().any(|mention| mention == (id, SlotForm::Intro))
            || self.tokens.windows(2).any(gives_detail)
    }

    /// Whether it begins with `id` as the only subject. Only then can it follow a phrase about its cause, or
    /// be joined to the sentence before.
    pub fn opens_with(&self, id: EntityId) -> bool {
        matches!(
            self.tokens.as_slice(),
            [Part::Slot(Filler::Mention(ids, SlotForm::Plain | SlotForm::He)), Part::Text(next), ..]
                if *ids == [id] && (next.starts_with(", who ") || next.starts_with(' ') && !next.starts_with(" and "))
        )
    }

    /// Whether a phrase of time or place can stand before it.
    pub fn can_follow_lead_in(&self) -> bool {
        let opens_well = match self.tokens.first() {
            Some(Part::Slot(Filler::Mention(_, form))) => *form != SlotForm::In,
            Some(Part::Text(text)) => text.split_once(' ').is_some_and(|it| COMMON_OPENERS.contains(&it.0)),
            _ => false,
        };
        opens_well && !self.tells_a_state()
    }

    /// Whether it opens as "Ann had noticed" or "The door was open" do.
    pub fn tells_a_state(&self) -> bool {
        let first = self.first_sentence();
        let relative = first.strip_prefix("_, who ").and_then(|rest| rest.split_once(", "));
        let (rest, reach) =
            relative.map(|it| it.1).or(first.strip_prefix("_ ")).map_or((&*first, 3), |rest| (rest, 1));
        words_of(rest).take(reach).any(|word| is_among(word, STATE_VERBS))
    }

    /// The outline of its first sentence, up to any speech.
    pub fn first_sentence(&self) -> String {
        outline(&self.tokens).split(['.', '!', '?', '"', '“']).next().unwrap_or_default().to_owned()
    }

    pub fn tells_the_time(&self) -> bool {
        words_of(&self.first_sentence()).any(|word| is_among(word, TIME_WORDS))
    }

    /// Whether it is one sentence with no comma and no "and", which can take a further clause.
    pub fn is_one_clause(&self) -> bool {
        let first = self.first_sentence();
        outline(&self.tokens) == format!("{first}.")
            && !first.contains([',', ';', ':'])
            && !first.contains(" and ")
    }

    /// About how many words it has.
    pub fn length(&self) -> usize {
        outline(&self.tokens).split_whitespace().count()
    }
}
