//! Rewrites the fixed words of a phrase around the player, who is "you" outside speech. `pronouns` supplies the
//! pronoun itself, and this makes the rest of the sentence agree with it.

use super::phrase::{Filler, Phrase, Token, is_among, outline, words_of};
use super::syntax::{CLOSING_QUOTES, is_adverb, is_speech_verb};
use crate::story::model::choice::Part;
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;

/// A mention after one of these is an object, so the verb that follows is another's: "the man behind you was".
const BEFORE_OBJECTS: &str = "about above across against among at behind below beside between by for from in \
    into near of off on over past round to towards under upon with without asked brought cost gave given left lent \
    offered owed paid sent shown sold taught told";
/// These end as a present-tense verb does.
const NOT_VERBS: &str = "across afterwards always as backwards besides downstairs forwards his hers indoors its \
    nevertheless outdoors perhaps sideways sometimes this thus towards unawares upstairs us was yes yours";
const IRREGULAR: [(&str, &str); 5] =
    [("was", "were"), ("is", "are"), ("has", "have"), ("does", "do"), ("goes", "go")];
/// The present-tense verbs that are trusted after "and", where another word in "s" is as likely a plural.
const COMMON_VERBS: &str = "asks believes brings buys calls carries comes drinks eats feels finds gets gives \
    grows hears keeps knows leaves likes lives looks makes means pays prefers puts reads refuses remembers runs says \
    sees sends sits sleeps speaks spends stands takes talks teaches tells thinks visits waits wakes walks wants \
    wears works writes";

/// The phrase as it is told to `you`. Doing this twice changes nothing more.
pub fn addressed(phrase: &Phrase, you: EntityId) -> Phrase {
    let mut phrase = phrase.clone();
    let mut at = 0;
    while at < phrase.tokens.len() {
        if let Part::Slot(Filler::Mention(ids, form)) = &phrase.tokens[at]
            && *ids == [you]
            && matches!(
                form.unforced(),
                SlotForm::Plain | SlotForm::He | SlotForm::Name | SlotForm::The | SlotForm::Bare
            )
            && !is_in_speech(&outline(&phrase.tokens[..at]))
        {
            let is_pronoun = form.unforced() == SlotForm::He;
            drop_description(&mut phrase.tokens, at, you);
            put_verb_after(&mut phrase.tokens, at);
            let before = outline(&phrase.tokens[..at]);
            let last =
                before.strip_suffix(' ').and_then(|before| before.rsplit(' ').next()).unwrap_or_default();
            if is_pronoun || !is_among(last, BEFORE_OBJECTS) {
                make_verbs_agree(&mut phrase.tokens[at + 1..], you);
            }
            put_you_first(&mut phrase.tokens, at);
        }
        at += 1;
    }
    phrase
}

fn is_in_speech(before: &str) -> bool {
    before.matches(['"', '“', '”']).count() % 2 == 1
}

/// "You, the baker, went" becomes "You went".
fn drop_description(tokens: &mut Vec<Token>, at: usize, you: EntityId) {
    let [Part::Text(before), Part::Slot(Filler::Detail(_, ids)), Part::Text(after), ..] =
        &mut tokens[at + 1..]
    else {
        return;
    };
    if *ids == [you] && [", ", ", the "].contains(&before.as_str()) && after.starts_with([',', '.', ';']) {
        if after.starts_with(',') && !after.starts_with(", and ") && !after.starts_with(", but ") {
            after.remove(0);
        }
        tokens.drain(at + 1..at + 3);
    }
}

/// `"No," said you` becomes `"No," you said`.
fn put_verb_after(tokens: &mut Vec<Token>, at: usize) {
    let Some(Part::Text(before)) = tokens[..at].last_mut() else { return };
    let Some((speech, verb)) = before.strip_suffix(' ').and_then(|before| before.rsplit_once(' ')) else {
        return;
    };
    if !speech.ends_with(CLOSING_QUOTES)
        || !(is_speech_verb(verb) || verb.ends_with("ed") || verb == "thought")
    {
        return;
    }
    let verb = format!(" {verb}");
    *before = format!("{speech} ");
    match tokens.get_mut(at + 1) {
        Some(Part::Text(after)) => after.insert_str(0, &verb),
        _ => tokens.insert(at + 1, Part::Text(verb)),
    }
}

/// "Ann and you" becomes "You and Ann" at the start of a sentence.
fn put_you_first(tokens: &mut [Token], at: usize) {
    if let [earlier @ .., Part::Slot(Filler::Mention(_, SlotForm::Plain | SlotForm::Name)), Part::Text(and)] =
        &tokens[..at]
        && and == " and "
        && outline(earlier).trim_end().chars().last().is_none_or(|mark| ".!?".contains(mark))
    {
        tokens.swap(at - 2, at);
    }
}

/// Changes the verb that follows "you", and those that are joined to it later in the sentence.
fn make_verbs_agree(rest: &mut [Token], you: EntityId) {
    #[derive(PartialEq)]
    enum Expect {
        Verb,
        /// A relative clause or an aside stands between the subject and its verb.
        EndOfAside,
        JoinedVerb,
        Link,
    }
    let mut expect = Expect::Verb;
    let mut is_present = false;
    for (index, token) in rest.iter_mut().enumerate() {
        let text = match token {
            Part::Text(text) => text,
            // Another subject has its own verbs.
            Part::Slot(Filler::Mention(
                ids,
                SlotForm::Plain | SlotForm::He | SlotForm::AlwaysHe | SlotForm::Name,
            )) if expect == Expect::JoinedVerb && *ids != [you] => {
                return;
            }
            Part::Slot(_) => {
                expect = if expect == Expect::EndOfAside { expect } else { Expect::Link };
                continue;
            }
        };
        if index == 0 && !text.starts_with(' ') {
            match text.strip_prefix(", ") {
                Some(aside) if aside.starts_with("who ") => {}
                Some(aside) if !aside.starts_with("and ") && !aside.starts_with("but ") => {
                    expect = Expect::EndOfAside;
                }
                _ => return,
            }
        }
        let is_relative = index == 0 && text.starts_with(", who ");
        let mut words: Vec<String> = text.split(' ').map(str::to_owned).collect();
        let mut has_ended = false;
        let mut is_in_relative = is_relative;
        for word in words.iter_mut().skip(if is_relative { 2 } else { usize::from(index == 0) }) {
            let bare = words_of(word).next().unwrap_or_default().to_owned();
            if word.contains(['"', '“']) {
                has_ended = true;
                break;
            }
            match expect {
                Expect::Verb | Expect::JoinedVerb if bare.is_empty() || is_adverb(&bare) => {}
                Expect::Verb | Expect::JoinedVerb => {
                    let is_trusted = expect == Expect::Verb || is_present && is_among(&bare, COMMON_VERBS);
                    if let Some(verb) = plural_verb(&bare, is_trusted) {
                        is_present |= !bare.starts_with("was");
                        *word = word.replacen(&bare, &verb, 1);
                    } else if expect == Expect::JoinedVerb && is_among(&bare, NEW_SUBJECTS) {
                        has_ended = true;
                    }
                    expect = Expect::Link;
                }
                Expect::Link if is_among(&bare, "and but or yet") => expect = Expect::JoinedVerb,
                Expect::Link if is_among(&bare, NEW_CLAUSES) && !is_in_relative => has_ended = true,
                _ => {}
            }
            if word.ends_with(',') && (expect == Expect::EndOfAside || std::mem::take(&mut is_in_relative)) {
                expect = Expect::Verb;
            } else if word.ends_with(',') && is_present {
                expect = Expect::JoinedVerb;
            }
            has_ended |= word.contains(['.', '!', '?', ';', ':']);
            if has_ended {
                break;
            }
        }
        *text = words.join(" ");
        if has_ended {
            return;
        }
    }
}

/// After "and", these start a clause with a subject of its own.
const NEW_SUBJECTS: &str = "a an everybody everything he it nobody nothing she somebody something that the there \
    they this";
/// A verb after one of these belongs to another subject.
const NEW_CLAUSES: &str = "which who whose";

/// The form that goes with "you", if `word` is a verb in the third person singular. A regular verb is known only
/// by its ending, so it is changed only where a verb is `trusted` to stand.
fn plural_verb(word: &str, is_trusted: bool) -> Option<String> {
    let (stem, negation) = word.strip_suffix("n't").map_or((word, ""), |stem| (stem, "n't"));
    if let Some((_, plural)) = IRREGULAR.iter().find(|(singular, _)| *singular == stem) {
        return Some(format!("{plural}{negation}"));
    }
    let is_regular = is_trusted
        && word.chars().all(|letter| letter.is_ascii_lowercase())
        && !is_among(word, NOT_VERBS)
        && !["ss", "us"].iter().any(|ending| word.ends_with(ending));
    let stem = word.strip_suffix('s').filter(|_| is_regular)?;
    Some(match stem.strip_suffix("ie") {
        Some(root) if root.len() > 1 => format!("{root}y"),
        _ if ["sse", "she", "che", "xe", "zze"].iter().any(|ending| stem.ends_with(ending))
            && stem != "ache" =>
        {
            stem[..stem.len() - 1].to_owned()
        }
        _ => stem.to_owned(),
    })
}

/// Words that no slot has filled, such as an intro or the name of a place, with "you" and "your" for a name.
pub fn without_name(words: &str, names: [&str; 2]) -> String {
    let mut words = words.to_owned();
    for name in names.into_iter().filter(|name| !name.is_empty()) {
        let mut from = 0;
        while let Some(at) = words[from..].find(name).map(|at| from + at) {
            let (before, after) = (&words[..at], &words[at + name.len()..]);
            let is_whole =
                !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric);
            // "Pike Lane" and "Mrs Pike" are not the Pike who is played.
            let is_in_longer_name =
                after.strip_prefix(' ').is_some_and(|next| next.starts_with(char::is_uppercase))
                    || before
                        .strip_suffix(' ')
                        .and_then(|it| it.rsplit(' ').next())
                        .is_some_and(|last| last.starts_with(char::is_uppercase) || is_among(last, "the a"));
            from = at + name.len();
            if is_whole && !is_in_longer_name && !is_in_speech(before) {
                let ending = ["'s", "’s"].into_iter().find(|ending| after.starts_with(ending));
                let pronoun = if ending.is_some() { "your" } else { "you" };
                let after = &after[ending.map_or(0, str::len)..];
                let after = after
                    .strip_prefix(" was ")
                    .filter(|_| ending.is_none())
                    .map_or(after.to_owned(), |rest| format!(" were {rest}"));
                (words, from) = (format!("{before}{pronoun}{after}"), at + pronoun.len());
            }
        }
    }
    words
}
