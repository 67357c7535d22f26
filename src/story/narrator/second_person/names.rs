//! Finds the player's name in words that no slot has filled.

use crate::story::narrator::phrase::is_among;
use crate::story::narrator::syntax::is_in_speech;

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
