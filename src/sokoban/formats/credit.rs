//! Finds the author's name in a line that gives credit without the label `Author:`.

/// Words that introduce a name, with or without a colon.
const MARKS: [&str; 4] = ["copyright", "(c)", "©", "by"];
/// Words that introduce a name only when a colon follows.
const LABELS: [&str; 5] = ["authors", "author(s)", "creator", "designer", "credit"];
/// Words that may come before one of the `MARKS`, as in `All levels designed by`.
const OPENINGS: [&str; 7] = ["all", "levels", "puzzles", "created", "designed", "made", "written"];
/// Without a colon, more words than this are taken for a sentence and not a name.
const MAX_NAME_LENGTH: usize = 6;

fn is_years(word: &str) -> bool {
    word.chars().all(|c| c.is_ascii_digit() || "-–,.".contains(c))
}

/// The name in `Copyright: Ann`, `(c) 2004 Ann`, `Levels by Ann` and their like.
pub fn credited_name(line: &str) -> Option<String> {
    let (mut rest, mut is_credit, mut is_labelled) = (line.trim(), false, false);
    while !rest.is_empty() {
        let end = rest
            .strip_prefix('©')
            .map_or_else(|| rest.find([' ', ':']).unwrap_or(rest.len()), |after| rest.len() - after.len());
        let (word, after) = (rest[..end].to_lowercase(), rest[end..].trim_start());
        let has_colon = after.starts_with(':');
        if MARKS.contains(&&*word) || has_colon && LABELS.contains(&&*word) {
            is_credit = true;
        } else if !(if is_credit { is_years(&word) } else { OPENINGS.contains(&&*word) }) {
            break;
        }
        is_labelled |= has_colon;
        rest = after.trim_start_matches([':', ' ']);
    }
    if !is_credit {
        return None;
    }
    let end = rest.to_ascii_lowercase().find("all rights").unwrap_or(rest.len());
    let mut words: Vec<&str> = rest[..end].split_whitespace().collect();
    while words.pop_if(|word| is_years(word)).is_some() {}
    let name = words.join(" ");
    let name = name.trim_end_matches([',', '.']);
    let reads_as_name = !name.starts_with(char::is_lowercase) && words.len() <= MAX_NAME_LENGTH;
    (!name.is_empty() && (is_labelled || reads_as_name)).then(|| name.to_owned())
}

#[cfg(test)]
mod tests {
    use crate::sokoban::formats::credit::credited_name;

    #[test]
    fn credits_give_their_name_and_sentences_give_none() {
        for line in [
            "Copyright: Ida M. Roe",
            "COPYRIGHT : (c) Ida M. Roe",
            "Copyright (C) 1999-2004 by Ida M. Roe. All rights reserved.",
            "©2004 Ida M. Roe",
            "(c) Ida M. Roe, 2004",
            "by Ida M. Roe",
            "All levels designed by Ida M. Roe",
            "Created by: Ida M. Roe",
            "Authors: Ida M. Roe",
        ] {
            assert_eq!(credited_name(line).as_deref(), Some("Ida M. Roe"), "{line}");
        }
        for line in
            ["By pushing left you lose", "Solved by Ida", "Designer Shoes", "Copyright 2004", "Bypass", ""]
        {
            assert_eq!(credited_name(line), None, "{line}");
        }
    }
}
