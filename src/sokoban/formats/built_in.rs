//! The packs that are embedded in the library. Their files are in `levels/`.

use serde::Deserialize;

use super::read::read_pack;
use crate::input::{Source, ValueError, look_up};
use crate::sokoban::model::pack::Pack;
use crate::sokoban::rules::board::Board;

/// Each pack's name and JSON, in the order in which they are played. Those of the first release come last.
pub const BUILT_IN: [(&str, &str); 8] = [
    ("lessons", include_str!("../../../levels/lessons.json")),
    ("clearings", include_str!("../../../levels/clearings.json")),
    ("reflections", include_str!("../../../levels/reflections.json")),
    ("heartwood", include_str!("../../../levels/heartwood.json")),
    ("timber-yards", include_str!("../../../levels/timber-yards.json")),
    ("seedlings", include_str!("../../../levels/seedlings.json")),
    ("thicket", include_str!("../../../levels/thicket.json")),
    ("old-growth", include_str!("../../../levels/old-growth.json")),
];

/// The board of every built-in level. This is far quicker than reading the packs, since it replays no solution
/// and verifies no checksum.
pub fn boards() -> impl Iterator<Item = Board> {
    #[derive(Deserialize)]
    struct PackRows {
        levels: Vec<LevelRows>,
    }
    #[derive(Deserialize)]
    struct LevelRows {
        board: Vec<String>,
    }
    let packs = BUILT_IN.into_iter().filter_map(|(_, text)| serde_json::from_str::<PackRows>(text).ok());
    packs.flat_map(|pack| pack.levels).filter_map(|level| Board::from_rows(&level.board).ok())
}

impl Pack {
    /// One of the packs that Treewright carries: `lessons`, `clearings`, `reflections`, `heartwood`,
    /// `timber-yards`, `seedlings`, `thicket` or `old-growth`.
    pub fn built_in(name: &str) -> Result<Self, ValueError> {
        let (name, text) = BUILT_IN[look_up("built-in pack", name, BUILT_IN.map(|(name, _)| name))?];
        // A test reads each of them, so only a broken build gives this error.
        read_pack(&Source::embedded(name, text))
            .map_err(|error| ValueError::expected(format!("a sound pack: {error}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Players' progress is keyed to these boards, so no change to the generator or the ratings may touch them.
    #[test]
    fn the_boards_of_the_released_packs_never_change() {
        use sha2::{Digest, Sha256};

        for (name, expected) in [
            ("seedlings", 0x7910_c558_cbc1_5193),
            ("thicket", 0x458b_7aea_7e45_492f),
            ("old-growth", 0xef04_0254_03b2_3e1a),
        ] {
            let pack = Pack::built_in(name).unwrap();
            let boards: Vec<String> = pack.levels().map(|level| level.board.rows().join("\n")).collect();
            let digest = Sha256::digest(boards.join("\n\n"));
            assert_eq!(
                digest[..8].iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)),
                expected,
                "{name}"
            );
        }
    }

    #[test]
    fn the_quick_list_of_boards_is_that_of_the_packs() {
        let packs = BUILT_IN.map(|(name, _)| Pack::built_in(name).unwrap());
        assert!(boards().eq(packs.iter().flat_map(Pack::levels).map(|level| level.board.clone())));
    }

    #[test]
    fn each_built_in_pack_is_found_by_name_and_survives_its_own_json() {
        for (name, _) in BUILT_IN {
            let pack = Pack::built_in(name).unwrap();
            assert!(pack.levels().all(|level| level.solution().is_some() && level.difficulty().is_some()));
            assert_eq!(Pack::parse(&pack.to_json()).unwrap(), pack);
        }
        assert!(Pack::built_in("thickit").unwrap_err().to_string().contains("did you mean `thicket`?"));
    }
}
