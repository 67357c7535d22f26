//! Woodland names for generated packs and levels.

use rand::seq::SliceRandom;

use crate::random::seeded;

const QUALITIES: [&str; 41] = [
    "Alder", "Amber", "Ash", "Aspen", "Badger", "Beech", "Birch", "Bracken", "Bramble", "Cedar", "Clover",
    "Crooked", "Elder", "Fern", "Finch", "Fox", "Hawthorn", "Hazel", "Heron", "Holly", "Ivy", "Juniper",
    "Larch", "Lichen", "Linden", "Maple", "Misty", "Mossy", "Nettle", "Oak", "Otter", "Owl", "Pine", "Raven",
    "Rowan", "Sorrel", "Spruce", "Thistle", "Willow", "Wren", "Yew",
];
const PLACES: [&str; 29] = [
    "Bank", "Barn", "Bend", "Bower", "Burrow", "Cellar", "Copse", "Corner", "Court", "Crossing", "Dell",
    "Den", "Fold", "Ford", "Gate", "Glade", "Grove", "Hollow", "Knot", "Lane", "Lodge", "Loft", "Mill",
    "Nook", "Ridge", "Shed", "Stile", "Tangle", "Yard",
];

/// Names without end or repeat. The lists' lengths are coprime, so stepping through both at once
/// meets every pair; after that the names take a number.
pub fn names(seed: u64) -> impl Fn(usize) -> String {
    let (mut qualities, mut places) = (QUALITIES, PLACES);
    let mut rng = seeded(seed, u64::MAX);
    qualities.shuffle(&mut rng);
    places.shuffle(&mut rng);
    move |index: usize| {
        let name = format!("{} {}", qualities[index % qualities.len()], places[index % places.len()]);
        match index / (qualities.len() * places.len()) {
            0 => name,
            lap => format!("{name} {}", lap + 1),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_name_repeats() {
        let names: std::collections::HashSet<String> = (0..3000).map(super::names(3)).collect();
        assert_eq!(names.len(), 3000);
    }
}
