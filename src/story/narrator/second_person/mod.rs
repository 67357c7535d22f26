//! Rewrites the fixed words of a phrase around the player, who is "you" outside speech. `pronouns` supplies the
//! pronoun for each slot, and this makes the rest of the sentence fit it. The rules are shallow, and in doubt
//! leave the author's words alone.
//!
//! `fixed_pronouns` and `names` find the player where no slot stands for them, `word_order` mends what cannot be
//! said of "you", and `verbs` makes the verbs agree.

mod fixed_pronouns;
mod names;
mod verbs;
mod word_order;

pub use self::names::without_name;
use self::verbs::{Subject, TIMES, make_verbs_agree};
use super::phrase::{Filler, Phrase, Token, is_among, outline, words_of};
use super::syntax::{CLOSING_QUOTES, is_in_speech};
use crate::story::model::choice::{Part, append};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;

/// A mention after one of these is an object, so the verb that follows is another's: "the man behind you was".
const BEFORE_OBJECTS: &str = "about above across against among at behind below beside between by for from in \
    into near of off on over past round to towards under upon with without asked brought cost gave given left lent \
    offered owed paid sent shown sold taught told";
/// A mention after one of these is the subject of the next verb.
const BEFORE_SUBJECTS: &str = "although and because but how if so that then though unless until what when where \
    whether which while why";
/// How many tokens before a mention are read. It keeps the work linear in a very long template.
const REACH: usize = 8;

/// The phrase as it is told to `you`. Doing this twice changes nothing more.
pub fn addressed(domain: &LiftedDomain, phrase: &Phrase, you: EntityId) -> Phrase {
    let mut tokens = fixed_pronouns::as_slots(domain, &with_own_words(domain, &phrase.tokens, you), you);
    let (mut at, mut in_speech) = (0, false);
    while at < tokens.len() {
        match &tokens[at] {
            Part::Text(text) => in_speech ^= is_in_speech(text),
            Part::Slot(Filler::Mention(ids, form))
                if *ids == [you] && !in_speech && can_be_subject(*form) =>
            {
                let is_pronoun = form.unforced() == SlotForm::He;
                word_order::drop_description(&mut tokens, at, you);
                if word_order::make_possessive(&mut tokens, at, you) {
                    continue;
                }
                word_order::make_earlier_verb_agree(&mut tokens, at);
                let was_inverted = word_order::put_verb_after(&mut tokens, at, is_pronoun);
                let before = outline(&tokens[at.saturating_sub(REACH)..at]);
                let subject = subject(&before, is_pronoun || was_inverted);
                word_order::end_relative_clause(&mut tokens, at, you, subject == Some(Subject::OfClause));
                if let Some(subject) = subject {
                    make_verbs_agree(&mut tokens[at + 1..], subject);
                }
                word_order::put_you_first(&mut tokens, at);
            }
            Part::Slot(Filler::Mention(ids, form))
                if *ids == [you]
                    && !in_speech
                    && matches!(form.unforced(), SlotForm::Possessive | SlotForm::His) =>
            {
                word_order::let_possessive_stand_alone(&mut tokens, at);
            }
            Part::Slot(_) => {}
        }
        at += 1;
    }
    Phrase { tokens, ..phrase.clone() }
}

/// Writes out the player's intro, and each detail of theirs that has their pronouns in it, so that these are
/// rewritten with the rest.
fn with_own_words(domain: &LiftedDomain, tokens: &[Token], you: EntityId) -> Vec<Token> {
    let (player, mut result) = (&domain.entities[you], Vec::new());
    let has_pronoun = |words| words_of(words).any(|word| player.pronouns.cases().contains(&word));
    for token in tokens {
        let own = match token {
            Part::Slot(Filler::Mention(ids, SlotForm::Intro)) if *ids == [you] => {
                Some(player.intro.trim_end_matches('.'))
            }
            Part::Slot(Filler::Detail(words, ids)) if *ids == [you] && has_pronoun(words) => {
                Some(words.as_str())
            }
            _ => None,
        };
        let Some(words) = own else {
            append(&mut result, token.clone());
            continue;
        };
        // Their pronouns are the player's, whoever else the sentence has named.
        let described =
            [Part::Slot(Filler::Mention(vec![you], SlotForm::Plain)), Part::Text(words.to_owned())];
        for token in fixed_pronouns::as_slots(domain, &described, you).into_iter().skip(1) {
            append(&mut result, token);
        }
    }
    result
}

fn can_be_subject(form: SlotForm) -> bool {
    matches!(
        form.unforced(),
        SlotForm::Plain | SlotForm::He | SlotForm::Name | SlotForm::The | SlotForm::Bare
    )
}

/// What the words before a mention say about its being a subject. `None` if it is an object.
fn subject(before: &str, is_certain: bool) -> Option<Subject> {
    let mut earlier = before.trim_end().rsplit(' ');
    let (last, second_last) = (earlier.next().unwrap_or_default(), earlier.next().unwrap_or_default());
    let is_break = |word: &str| {
        word.is_empty() || word.ends_with(['.', '!', '?', ',', ';', ':']) || word.ends_with(CLOSING_QUOTES)
    };
    match () {
        () if is_break(last)
            || is_among(last, TIMES)
            || is_among(last, "and but so then") && is_break(second_last) =>
        {
            Some(Subject::OfClause)
        }
        () if is_certain && !is_among(last, BEFORE_SUBJECTS) => Some(Subject::OfClause),
        () if is_certain || is_among(last, BEFORE_SUBJECTS) => Some(Subject::OfNextVerb),
        // "The bottle that held you was".
        () if is_among(second_last, "that which who") => None,
        () => (!is_among(last, BEFORE_OBJECTS)).then_some(Subject::Perhaps),
    }
}
