//! Woodland titles for generated packs and levels, such as "Hazel Hollow".

use rand::seq::SliceRandom;

use crate::random::seeded;

const FIRST_WORDS: [&str; 41] = [
    "Alder", "Amber", "Ash", "Aspen", "Badger", "Beech", "Birch", "Bracken", "Bramble", "Cedar", "Clover",
    "Crooked", "Elder", "Fern", "Finch", "Fox", "Hawthorn", "Hazel", "Heron", "Holly", "Ivy", "Juniper",
    "Larch", "Lichen", "Linden", "Maple", "Misty", "Mossy", "Nettle", "Oak", "Otter", "Owl", "Pine", "Raven",
    "Rowan", "Sorrel", "Spruce", "Thistle", "Willow", "Wren", "Yew",
];
const SECOND_WORDS: [&str; 29] = [
    "Bank", "Barn", "Bend", "Bower", "Burrow", "Cellar", "Copse", "Corner", "Court", "Crossing", "Dell",
    "Den", "Fold", "Ford", "Gate", "Glade", "Grove", "Hollow", "Knot", "Lane", "Lodge", "Loft", "Mill",
    "Nook", "Ridge", "Shed", "Stile", "Tangle", "Yard",
];

/// An endless sequence of titles with no repeats. The lengths of the two lists of words are coprime, so
/// stepping through both at once meets every pair. After that the titles get a number.
pub struct Titles {
    first_words: [&'static str; FIRST_WORDS.len()],
    second_words: [&'static str; SECOND_WORDS.len()],
}

impl Titles {
    pub fn new(seed: u64) -> Self {
        let (mut first_words, mut second_words) = (FIRST_WORDS, SECOND_WORDS);
        let mut rng = seeded(seed, u64::MAX);
        first_words.shuffle(&mut rng);
        second_words.shuffle(&mut rng);
        Self { first_words, second_words }
    }

    pub fn of_pack(&self) -> String {
        self.nth(0)
    }

    pub fn of_level(&self, index: usize) -> String {
        self.nth(index + 1)
    }

    fn nth(&self, index: usize) -> String {
        let Self { first_words: first, second_words: second } = self;
        let title = format!("{} {}", first[index % first.len()], second[index % second.len()]);
        match index / (first.len() * second.len()) {
            0 => title,
            cycle => format!("{title} {}", cycle + 1),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_title_repeats() {
        let titles = Titles::new(3);
        let distinct: HashSet<String> = (0..3000).map(|index| titles.nth(index)).collect();
        assert_eq!(distinct.len(), 3000);
    }
}
