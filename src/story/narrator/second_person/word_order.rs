//! Mends the turns of phrase that suit a name and not "you". Each function is given the position of the mention.

use super::verbs::plural_verb;
use crate::story::model::choice::Part;
use crate::story::model::english::capitalised;
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;
use crate::story::narrator::phrase::{Filler, Token, is_among};
use crate::story::narrator::syntax::{CLOSING_QUOTES, is_speech_verb};

/// Verbs that take no object, so that a mention straight after one is its subject: "up rose the witch".
const INTRANSITIVES: &str = "came crept fell flew hopped jumped lay marched popped rode rose sat sprang stepped \
    stood strode tumbled walked went";
/// One can say "the sight of you", but not the like of these.
const BELONGINGS: &str = "arms body brother daughter door eyes face father feet hand hands head heart home house \
    husband life mother name sister son voice wife";

/// "You, the baker, went" becomes "You went".
pub fn drop_description(tokens: &mut Vec<Token>, at: usize, you: EntityId) {
    let [Part::Text(before), Part::Slot(Filler::Detail(_, ids)), Part::Text(after), ..] =
        &mut tokens[at + 1..]
    else {
        return;
    };
    if *ids == [you]
        && [", ", ", the ", ", who "].contains(&before.as_str())
        && after.starts_with([',', '.', ';'])
    {
        if after.starts_with(',') && !after.starts_with(", and ") && !after.starts_with(", but ") {
            after.remove(0);
        }
        tokens.drain(at + 1..at + 3);
    }
}

/// `"No," said you` becomes `"No," you said`, and "up rose you" becomes "up you rose". Returns whether it did.
pub fn put_verb_after(tokens: &mut Vec<Token>, at: usize, is_pronoun: bool) -> bool {
    let Some(Part::Text(before)) = tokens[..at].last_mut() else { return false };
    let Some((lead, verb)) = before.strip_suffix(' ').and_then(|before| before.rsplit_once(' ')) else {
        return false;
    };
    let last = lead.rsplit(' ').next().unwrap_or_default();
    let is_tag =
        lead.ends_with(CLOSING_QUOTES) && (is_speech_verb(verb) || verb.ends_with("ed") || verb == "thought");
    let is_inverted =
        is_among(verb, INTRANSITIVES) && !last.is_empty() && !is_among(last, "and but he she they who")
            || verb == "was" && is_among(last, "here so there");
    // A pronoun after such a verb starts the next clause: "when the news came he left".
    if !is_tag && (!is_inverted || is_pronoun) {
        return false;
    }
    let verb = format!(" {verb}");
    *before = format!("{lead} ");
    put_after(tokens, at, verb);
    true
}

/// A verb may stand before its subject in a question, and after "neither": "Wasn't you" becomes "Weren't you".
pub fn make_earlier_verb_agree(tokens: &mut [Token], at: usize) {
    let is_first = at == 1;
    let Some(Part::Text(before)) = tokens[..at].last_mut() else { return };
    let Some(words) = before.strip_suffix(' ') else { return };
    let (lead, verb) = words.split_at(words.rfind(' ').map_or(0, |space| space + 1));
    let is_inverted = is_first && lead.is_empty()
        || [". ", "? ", "! ", " neither ", " nor "].iter().any(|end| lead.ends_with(end));
    if let Some(plural) = plural_verb(&verb.to_lowercase(), false).filter(|_| is_inverted) {
        let plural = if verb.starts_with(char::is_uppercase) { capitalised(&plural) } else { plural };
        *before = format!("{lead}{plural} ");
    }
}

/// A relative clause that ends its sentence becomes a main one: "They sent for you, and you came at once".
pub fn end_relative_clause(tokens: &mut Vec<Token>, at: usize, you: EntityId, opens_clause: bool) {
    let Some(Part::Text(after)) = tokens.get(at + 1) else { return };
    let Some((tag, clause)) = after.split_once(", who") else { return };
    let (form, clause) =
        clause.strip_prefix("se").map_or((SlotForm::He, clause), |rest| (SlotForm::His, rest));
    let is_tag = tag.strip_prefix(' ').is_some_and(is_speech_verb);
    let later = tokens[at + 2..].iter().filter_map(|token| match token {
        Part::Text(text) => Some(text.as_str()),
        Part::Slot(_) => None,
    });
    let next_mark = [clause]
        .into_iter()
        .chain(later)
        .find_map(|text| text.find([',', '.', ';', '!', '?']).map(|mark| &text[mark..]));
    let is_last = next_mark.is_none_or(|mark| !mark.starts_with(',') || mark.starts_with(", and "));
    if clause.starts_with(' ') && (is_tag || tag.is_empty() && !opens_clause && is_last) {
        let joined = [
            Part::Text(format!("{tag}, and ")),
            Part::Slot(Filler::Mention(vec![you], form)),
            Part::Text(clause.to_owned()),
        ];
        tokens.splice(at + 1..at + 2, joined);
    }
}

/// "The name of you" becomes "your name". Returns whether it did.
pub fn make_possessive(tokens: &mut Vec<Token>, at: usize, you: EntityId) -> bool {
    let Some(Part::Text(before)) = tokens[..at].last_mut() else { return false };
    let Some((lead, noun)) = before.strip_suffix(" of ").and_then(|it| it.rsplit_once(' ')) else {
        return false;
    };
    let Some(lead) = lead.strip_suffix("the").or(lead.strip_suffix("The")) else { return false };
    if !is_among(noun, BELONGINGS) || lead.ends_with(char::is_alphabetic) {
        return false;
    }
    let noun = format!(" {noun}");
    *before = lead.to_owned();
    tokens[at] = Part::Slot(Filler::Mention(vec![you], SlotForm::Possessive));
    put_after(tokens, at, noun);
    true
}

/// "It was your." becomes "It was yours."
pub fn let_possessive_stand_alone(tokens: &mut [Token], at: usize) {
    if matches!(tokens.get(at + 1), Some(Part::Text(after)) if after.starts_with(['.', ',', ';', ':', '!', '?']))
    {
        tokens[at] = Part::Text("yours".to_owned());
    }
}

fn put_after(tokens: &mut Vec<Token>, at: usize, words: String) {
    match tokens.get_mut(at + 1) {
        Some(Part::Text(after)) => after.insert_str(0, &words),
        _ => tokens.insert(at + 1, Part::Text(words)),
    }
}

/// "Ann and you" becomes "You and Ann" at the start of a sentence.
pub fn put_you_first(tokens: &mut [Token], at: usize) {
    let [earlier @ .., Part::Slot(Filler::Mention(_, SlotForm::Plain | SlotForm::Name)), Part::Text(and)] =
        &tokens[..at]
    else {
        return;
    };
    let opens_sentence = match earlier.last() {
        Some(Part::Text(text)) => text.trim_end().ends_with(['.', '!', '?']),
        other => other.is_none(),
    };
    if and == " and " && opens_sentence {
        tokens.swap(at - 2, at);
    }
}
