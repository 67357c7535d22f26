//! The rules of English that names need: "a" or "an", and whether a name is a plural.

use unicode_normalization::UnicodeNormalization;

/// Beginnings of words that are not spoken as they are spelt, and whether each sounds as a vowel. The longest
/// that fits a word decides.
const SOUNDS: [(&[&str], bool); 2] = [
    (
        &["heir", "honest", "honor", "honour", "hour", "hors", "unid", "unim", "unin", "unir", "yt", "yv"],
        true,
    ),
    (&["eu", "ew", "horse", "horst", "ouija", "ubi", "uga", "uk", "unanim", "uni"], false),
];
/// The letters whose names begin with a vowel sound.
const VOWEL_LETTERS: &str = "aefhilmnorsx";
const IRREGULAR_PLURALS: [&str; 12] = [
    "cattle", "children", "dice", "feet", "geese", "lice", "men", "mice", "oxen", "people", "teeth", "women",
];
/// Singular words that end as plurals do.
const SINGULARS_IN_S: [&str; 17] = [
    "alias",
    "asbestos",
    "atlas",
    "biceps",
    "canvas",
    "chaos",
    "christmas",
    "cosmos",
    "gas",
    "lens",
    "mathematics",
    "means",
    "news",
    "rhinoceros",
    "series",
    "summons",
    "thermos",
];
/// The noun that a name is about comes before any of these.
const LINKING_WORDS: [&str; 10] = ["of", "for", "from", "in", "on", "to", "with", "that", "which", "full"];

/// The set of pronouns that an entity takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pronouns {
    He,
    She,
    It,
    They,
}

impl Pronouns {
    /// The subject, the object, the possessive and the reflexive.
    pub fn cases(self) -> [&'static str; 4] {
        match self {
            Self::He => ["he", "him", "his", "himself"],
            Self::She => ["she", "her", "her", "herself"],
            Self::It => ["it", "it", "its", "itself"],
            Self::They => ["they", "them", "their", "themselves"],
        }
    }
}

/// The words with "a" or "an" before them, according to their first sound.
pub fn with_article(words: &str) -> String {
    format!("{} {words}", if starts_with_vowel_sound(words) { "an" } else { "a" })
}

fn starts_with_vowel_sound(words: &str) -> bool {
    let unaccented = words.nfd().filter(|&letter| !unicode_normalization::char::is_combining_mark(letter));
    let written: String = unaccented
        .skip_while(|letter| !letter.is_alphanumeric())
        .take_while(|letter| letter.is_alphanumeric())
        .collect();
    let word = written.to_lowercase();
    let is_vowel = |letter: char| "aeiouæœø".contains(letter);
    let digits = word.chars().take_while(char::is_ascii_digit).count();
    if digits > 0 {
        // Eleven and eighteen are spoken first in 11, 1800 and 18000, but not in 110.
        let teen = (word.starts_with("11") || word.starts_with("18")) && (digits % 3 == 2 || digits == 4);
        return word.starts_with('8') || teen;
    }
    let letters: Vec<char> = word.chars().take_while(|letter| letter.is_alphabetic()).collect();
    let is_short_capitals = letters.len() <= 3 && !written.contains(char::is_lowercase);
    if letters.len() == 1 || is_short_capitals || !letters.iter().any(|&it| is_vowel(it) || it == 'y') {
        return !["mr", "mrs", "st"].contains(&word.as_str())
            && word.starts_with(|letter| VOWEL_LETTERS.contains(letter));
    }
    let listed = SOUNDS.iter().flat_map(|(starts, vowel)| starts.iter().map(move |start| (start, *vowel)));
    match (
        listed.filter(|(start, _)| word.starts_with(**start)).max_by_key(|(start, _)| start.len()),
        &*letters,
    ) {
        (Some((_, vowel)), _) => vowel,
        _ if word == "one" || word == "once" => false,
        // A "u" before one consonant and a vowel says its own name, as in "useful" and "utensil".
        (None, ['u', 'f' | 'r' | 's' | 't' | 'v', next, ..]) if is_vowel(*next) => false,
        _ => word.starts_with(is_vowel),
    }
}

/// "Ann, Bo and Cy".
pub fn listed(mut names: Vec<String>) -> String {
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

/// A guess at whether a name is a plural: "keys" is, and "glass" and "pair of keys" are not.
pub fn looks_plural(name: &str) -> bool {
    let name = name.to_lowercase();
    let words = name.split_whitespace().take_while(|word| !LINKING_WORDS.contains(word));
    let Some(noun) = words.last().filter(|_| !name.starts_with("a ") && !name.starts_with("an ")) else {
        return false;
    };
    let ends_as_singular = ["ss", "us", "is", "'s", "’s"].iter().any(|ending| noun.ends_with(ending));
    IRREGULAR_PLURALS.contains(&noun)
        || noun == "skis"
        || noun.len() > 2 && noun.ends_with('s') && !ends_as_singular && !SINGULARS_IN_S.contains(&noun)
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_article_goes_by_sound() {
        let expected = "a uniform, an uninvited guest, an urn, a utensil, an usher, a eulogy, an honest man, \
            a horse, an heiress, a one-eyed cat, an onion, an X-ray, a xylophone, a U-boat, an MP, a UFO, \
            a NATO map, an SOS, an 80-year lease, an 11th hour, a 110-yard dash, an 1850 penny, an émigré, \
            a yew, an \"accident\", a Mrs Pike, an ox, a key";
        for words in expected.split(", ") {
            assert_eq!(with_article(words.split_once(' ').unwrap().1), words);
        }
    }

    #[test]
    fn plurals_are_guessed_from_the_main_noun() {
        for name in ["keys", "silver spoons", "letters from Paris", "false teeth", "Seven-League Boots"] {
            assert!(looks_plural(name), "{name}");
        }
        for name in ["glass", "compass", "pair of keys", "atlas", "cactus", "iris", "box with holes", ""] {
            assert!(!looks_plural(name), "{name}");
        }
    }
}
