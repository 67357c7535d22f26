//! Reads the fixed words around a slot or a full stop for their grammar: where sentences end, what is a
//! subject, and which verbs agree with "they". The rules are shallow, and in doubt lead to a name.

use super::phrase::{is_among, words_of};

const ABBREVIATIONS: &str = "Mr Mrs Ms Mx Dr St Prof Rev Revd Capt Col Gen Lt Sgt Insp Mme Mlle Messrs Mt vs";
const SPEECH_VERBS: &str = "added admitted agreed announced answered asked bawled began begged bellowed breathed \
    called cried croaked declared demanded enquired exclaimed gasped growled hissed inquired insisted murmured \
    muttered pleaded protested repeated replied roared said screamed shouted shrieked snapped snarled sobbed \
    wailed whispered wondered yelled";
/// What follows one of these is the subject of a new clause.
const CONJUNCTIONS: &str =
    "although because but if that though unless until when where whether while why how what";
/// After one of these, "him" may mean the subject.
const SUBORDINATORS: &str = "about after as before behind beside near round around so than to which who with";
const ADVERBS: &str = "alone already also always and but never now or still then too yet";
pub const CLOSING_QUOTES: [char; 2] = ['"', '”'];

/// Where in its sentence a referring expression stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is the subject, and a pronoun could stand for the name.
    Subject,
    /// It is the subject, straight after a quotation: `"Stop!" he cried`.
    Speaker,
    /// It is a subject whose name has to stay, as in `said Ann` and `Ann, who`.
    NamedSubject,
    Other,
}

/// Whether the mark at the end of `before` ends a sentence. `after` is the outline of what follows it.
pub fn ends_sentence(before: &str, after: &str) -> bool {
    let beyond = after.trim_start_matches(CLOSING_QUOTES);
    if !before.ends_with(['.', '!', '?']) || !(beyond.is_empty() || beyond.starts_with(' ')) {
        return false;
    }
    let goes_on = beyond.trim_start().starts_with(char::is_lowercase);
    let Some(stem) = before.strip_suffix('.') else {
        let has_tag =
            beyond.len() < after.len() && beyond.strip_prefix(" _").is_some_and(starts_with_speech_verb);
        return !goes_on && !has_tag;
    };
    let word = stem.rsplit([' ', '"', '“', '(']).next().unwrap_or_default();
    let is_initial = word.chars().count() == 1 && word != "I" && word.starts_with(char::is_uppercase);
    let is_title = after.starts_with(' ') && (is_initial || ABBREVIATIONS.split(' ').any(|it| it == word));
    !(is_title || goes_on && (word.contains('.') || word == "etc"))
}

/// Whether a text leaves a quotation open.
pub fn is_in_speech(text: &str) -> bool {
    text.matches(['"', '“', '”']).count() % 2 == 1
}

fn starts_with_speech_verb(text: &str) -> bool {
    words_of(text).next().is_some_and(is_speech_verb)
}

pub fn is_speech_verb(word: &str) -> bool {
    is_among(word, SPEECH_VERBS)
}

/// Whether a word can stand between a subject and its verb.
pub fn is_adverb(word: &str) -> bool {
    is_among(word, ADVERBS) || word.ends_with("ly")
}

/// The role of a slot outside speech. `before` is its sentence so far, without any leading phrase, and `after`
/// the outline of what follows.
pub fn role(before: &str, after: &str, sentence_has_subject: bool) -> Role {
    let before = before.trim_end();
    let next = after.split_whitespace().next().and_then(|word| words_of(word).next()).unwrap_or_default();
    let has_verb = after.starts_with(' ') && !is_among(next, "and or the");
    let mut earlier = before.rsplit(' ');
    let (last, second_last) = (earlier.next().unwrap_or_default(), earlier.next().unwrap_or_default());
    let opens_clause = is_among(last, CONJUNCTIONS)
        || last.ends_with([';', ':'])
        || is_among(last, "and so then before after as")
            && (second_last.ends_with(',') || next.ends_with("ed"))
        || last.ends_with(',')
        || !sentence_has_subject && (next.ends_with("ed") || is_among(next, "had was went came"));
    match () {
        () if before.is_empty() && has_verb => Role::Subject,
        () if before.is_empty() && after.starts_with(',') => Role::NamedSubject,
        () if before.ends_with(CLOSING_QUOTES) && has_verb => Role::Speaker,
        () if second_last.ends_with(CLOSING_QUOTES) && !after.starts_with(['\'', '’']) => {
            Role::NamedSubject
        }
        () if opens_clause && has_verb => Role::NamedSubject,
        () => Role::Other,
    }
}

/// Whether an object that follows these words cannot be their subject, as in "Tom turned and hit him".
pub fn excludes_subject(since_subject: &str) -> bool {
    let mut words = words_of(since_subject).rev().peekable();
    words.next_if_eq(&"to");
    !words.any(|word| is_among(word, CONJUNCTIONS) || is_among(word, SUBORDINATORS) || word.ends_with("ing"))
}

/// Whether the words between two slots could be a single verb, with or without "to".
pub fn is_one_verb(between: &str) -> bool {
    let word =
        between.strip_prefix(" to").unwrap_or(between).strip_prefix(' ').unwrap_or_default().trim_end();
    !word.is_empty()
        && word.chars().all(char::is_alphabetic)
        && ![CONJUNCTIONS, SUBORDINATORS, ADVERBS, "at by for from in into of off on onto over through under"]
            .iter()
            .any(|list| is_among(word, list))
}

/// Whether a later clause seems to have a subject in fixed words, as in "Ann waited, and the child woke".
pub fn brings_new_subject(since_subject: &str) -> bool {
    let words: Vec<&str> = since_subject.split(' ').collect();
    let opens_clause = |at: usize| {
        is_among(words[at], CONJUNCTIONS)
            || words[at].ends_with(';')
            || words[at] == "and" && at > 0 && words[at - 1].ends_with(',')
    };
    let has_noun = |next: &[&str]| match next {
        [first, second, ..] if is_among(first, "at by in on then") => is_among(second, "a an the"),
        [first, ..] => is_among(first, "a an the his her"),
        [] => false,
    };
    (0..words.len()).any(|at| opens_clause(at) && has_noun(&words[at + 1..]))
}

/// Whether the verbs of a singular subject suit "they", once `with_plural_verb` has changed the first.
pub fn suits_they(after: &str) -> bool {
    let sentence = after.split(['.', '!', '?']).next().unwrap_or_default();
    let words: Vec<&str> = words_of(sentence).map(|word| word.trim_end_matches("n't")).collect();
    let verb = words.iter().find(|word| !is_adverb(word));
    let is_present = verb.is_some_and(|verb| verb.ends_with('s') && *verb != "was");
    !is_present
        && !after.starts_with(" _")
        && !words.windows(2).any(|pair| is_adverb(pair[0]) && is_among(pair[1], "was is has"))
}

/// The words after a plural subject, with "were" for a "was" at their start.
pub fn with_plural_verb(words: &str) -> String {
    match words.strip_prefix(" was") {
        Some(rest) if rest.starts_with("n't") || !rest.starts_with(char::is_alphabetic) => {
            format!(" were{rest}")
        }
        _ => words.to_owned(),
    }
}
