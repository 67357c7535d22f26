//! Measures of how much stories have in common, in their actions and in their words.

use std::collections::BTreeSet;

use crate::statistics::mean;

const PHRASE_WORDS: usize = 4;
/// Stands for any name or pronoun, so that a sentence with another cast is still the same sentence.
const MASK: &str = "_";
const PRONOUNS: &str = "he him his himself she her hers herself it its itself they them their theirs themselves \
    me my mine myself we us our ours ourselves you your yours yourself yourselves";

/// The mean, over all pairs of sets, of the Jaccard index: the share of their union that is in both. Two empty
/// sets count as alike.
pub fn mean_jaccard<T: Ord>(sets: &[BTreeSet<T>]) -> f64 {
    let jaccard = |one: &BTreeSet<T>, other: &BTreeSet<T>| match one.union(other).count() {
        0 => 1.0,
        union => one.intersection(other).count() as f64 / union as f64,
    };
    let pairs = (0..sets.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    mean(&pairs.map(|(earlier, later)| jaccard(&sets[earlier], &sets[later])).collect::<Vec<_>>())
}

/// The runs of letters, digits and inner apostrophes.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_apostrophe = |letter: char| matches!(letter, '\'' | '’');
    text.split(move |letter: char| !letter.is_alphanumeric() && !is_apostrophe(letter))
        .map(move |word| word.trim_matches(is_apostrophe))
        .filter(|word| !word.is_empty())
}

/// The different four-word phrases of a text, with capitalised words and pronouns masked. A phrase may run
/// from one sentence into the next.
fn phrases(text: &str) -> BTreeSet<Vec<&str>> {
    let is_masked = |word: &str| {
        word.starts_with(char::is_uppercase) || PRONOUNS.split(' ').any(|pronoun| pronoun == word)
    };
    let masked: Vec<&str> = words(text).map(|word| if is_masked(word) { MASK } else { word }).collect();
    masked.windows(PHRASE_WORDS).map(<[_]>::to_vec).collect()
}

/// For each text that has `window` texts before it, the share of its phrases that occur in those. A text too
/// short to have a phrase has a share of 0.
pub fn repeated_shares(texts: &[&str], window: usize) -> Vec<f64> {
    let phrases: Vec<_> = texts.iter().map(|text| phrases(text)).collect();
    let share = |index: usize| {
        let (own, earlier) = (&phrases[index], &phrases[index - window..index]);
        let repeated = own.iter().filter(|phrase| earlier.iter().any(|text| text.contains(*phrase)));
        repeated.count() as f64 / own.len().max(1) as f64
    };
    (window..texts.len()).map(share).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jaccard_is_averaged_over_each_pair_once() {
        let sets =
            |lists: &[&str]| lists.iter().map(|list| list.chars().collect()).collect::<Vec<BTreeSet<_>>>();
        // The pairs share 2 of 4, 0 of 4 and 1 of 3.
        assert!((mean_jaccard(&sets(&["abc", "bcd", "d"])) - (0.5 + 0.0 + 1.0 / 3.0) / 3.0).abs() < 1e-12);
        assert_eq!([mean_jaccard(&sets(&["", ""])), mean_jaccard(&sets(&["a", ""]))], [1.0, 0.0]);
    }

    #[test]
    fn punctuation_is_no_part_of_a_word() {
        assert_eq!(
            words("\"Don't,\" said Zoë's aunt - 'no'.").collect::<Vec<_>>(),
            ["Don't", "said", "Zoë's", "aunt", "no"]
        );
    }

    #[test]
    fn another_cast_does_not_make_a_sentence_new() {
        assert_eq!(repeated_shares(&["Ann lost her hat in Leeds.", "He lost Bob's hat, in York!"], 1), [1.0]);
        assert_eq!(repeated_shares(&["Ann lost her hat in Leeds.", "Ann lost a hat in Leeds."], 1), [0.0]);
    }

    #[test]
    fn a_text_is_compared_only_with_those_in_the_window_before_it() {
        let texts = ["a b c d e", "v w x y z", "a b c d x y", "b c d e", "too short"];
        assert_eq!(repeated_shares(&texts, 2), [1.0 / 3.0, 0.0, 0.0]);
        assert_eq!(repeated_shares(&texts, 3), [1.0, 0.0]);
        assert!(repeated_shares(&texts, 5).is_empty());
    }
}
