//! Finds the pronouns that an author has written out for the player, as in "{King} could not enjoy his dinner".

use crate::story::model::choice::{Part, append};
use crate::story::model::english::Pronouns;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::template::SlotForm;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::narrator::phrase::{Filler, Token, is_among, words_of};
use crate::story::narrator::syntax::is_in_speech;

/// A pronoun after one of these, or after a word that ends in "man", may mean somebody whom no slot names.
const PEOPLE: &str = "aunt baby barber beggar boy brother butler chemist child clerk constable cook coroner cousin \
    daughter doctor driver father fellow friend girl guard husband inspector judge keeper king lad lady landlady \
    landlord lawyer magistrate maid miller mother neighbour nurse officer porter priest prince princess queen \
    sergeant servant sister son stranger uncle vicar waiter widow wife witch witness";
/// Before one of these, "her" is an object.
const AFTER_OBJECTS: &str = "a about again all along an and as at away back but by down for from home how if in \
    into off on once or out over so that the there through to too until up what when where why with";
/// "Them" or "they" next to one of these means two people, of whom the player is one.
const BEFORE_PAIRS: [&str; 5] = ["two of ", "pair of ", "both of ", "neither of ", "either of "];

/// Whom a pronoun could mean, as a phrase is read from its start.
#[derive(Default)]
struct Candidates {
    /// The sentences so far.
    sentence: usize,
    has_you: bool,
    has_other_actor: bool,
    /// The last sentence with another actor who has the player's pronouns.
    rival: Option<usize>,
    /// Somebody has come up of whom nothing is known.
    has_stranger: bool,
}

/// The tokens with a slot for each such pronoun that can mean nobody else.
pub fn as_slots(domain: &LiftedDomain, tokens: &[Token], you: EntityId) -> Vec<Token> {
    let pronouns = domain.entities[you].pronouns;
    let (mut result, mut candidates, mut in_speech) = (Vec::new(), Candidates::default(), false);
    for token in tokens {
        let Part::Text(text) = token else {
            candidates.read_slot(domain, token, you, in_speech);
            result.push(token.clone());
            continue;
        };
        let mut start = 0;
        let mut written = 0;
        for piece in text.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '-') {
            let word = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
            let (before, after) = (&text[..start], &text[start + word.len()..]);
            let form = candidates.form(pronouns, before, word, after).filter(|_| !in_speech);
            if let Some(form) = form {
                append(&mut result, Part::Text(text[written..start].to_owned()));
                result.push(Part::Slot(Filler::Mention(vec![you], form)));
                written = start + word.len();
            } else if !in_speech {
                let is_name = word.starts_with(char::is_uppercase)
                    && before.strip_suffix(' ').is_some_and(|it| it.ends_with(char::is_alphabetic));
                candidates.has_stranger |= is_name || word.ends_with("man") || is_among(word, PEOPLE);
            }
            candidates.sentence += usize::from(!in_speech && piece.ends_with(['.', '!', '?']));
            in_speech ^= is_in_speech(piece);
            start += piece.len();
        }
        append(&mut result, Part::Text(text[written..].to_owned()));
    }
    result.retain(|token| !matches!(token, Part::Text(text) if text.is_empty()));
    result
}

impl Candidates {
    fn read_slot(&mut self, domain: &LiftedDomain, token: &Token, you: EntityId, in_speech: bool) {
        match token {
            Part::Slot(Filler::Mention(ids, _)) => {
                for &id in ids.iter().filter(|&&id| domain.entities[id].kind == EntityKind::Actor) {
                    self.has_you |= id == you && !in_speech;
                    self.has_other_actor |= id != you;
                    if id != you && domain.entities[id].pronouns == domain.entities[you].pronouns {
                        self.rival = Some(self.sentence);
                    }
                }
            }
            // A detail of the story may be a person, as "the local vet" is.
            Part::Slot(Filler::Detail(words, owners)) => {
                self.has_stranger |= !in_speech
                    && *owners != [you]
                    && (owners.is_empty() || words_of(words).any(|it| is_among(it, PEOPLE)));
            }
            Part::Text(_) => {}
        }
    }

    /// The form of the slot that a word stands for, if it is a pronoun for the player.
    fn form(&mut self, pronouns: Pronouns, before: &str, word: &str, after: &str) -> Option<SlotForm> {
        if !self.has_you {
            return None;
        }
        let is_pair = word == "them"
            && BEFORE_PAIRS.iter().any(|pair| {
                before
                    .get(before.len().saturating_sub(pair.len())..)
                    .is_some_and(|end| end.eq_ignore_ascii_case(pair))
            })
            || is_among(word, "they them") && after.starts_with(" both");
        if is_pair && self.has_other_actor {
            return Some(SlotForm::Him);
        }
        let case = pronouns.cases().iter().position(|case| case.eq_ignore_ascii_case(word))?;
        if self.rival.is_some_and(|sentence| sentence + 1 >= self.sentence) {
            // The pronoun may have meant the other, and so keeps them in mind.
            self.rival = Some(self.sentence);
            return None;
        }
        let next = after.strip_prefix(' ').map(|rest| words_of(rest).next().unwrap_or_default());
        let is_owner =
            word.eq_ignore_ascii_case("her") && next.is_some_and(|next| !is_among(next, AFTER_OBJECTS));
        let is_clear = matches!(pronouns, Pronouns::He | Pronouns::She)
            && !self.has_stranger
            && !after.starts_with(['\'', '’']);
        is_clear.then(|| {
            [SlotForm::He, SlotForm::Him, SlotForm::His, SlotForm::Himself][case + usize::from(is_owner)]
        })
    }
}
