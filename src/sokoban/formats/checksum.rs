//! The checksum of the proofs and ratings in a JSON file. It tells those that Treewright wrote, which need no
//! search to confirm them, from those that were typed or changed. It guards against editing, not against
//! deliberate forgery.

use crate::input::json;
use crate::sokoban::model::level::Level;
use crate::sokoban::solver::claims;

fn claims_anything(level: &Level) -> bool {
    level.optimal || level.rating.is_some()
}

/// A digest of each level's claims, together with its board.
#[derive(Default)]
pub struct ClaimsDigest(Option<json::Checksum>);

impl ClaimsDigest {
    pub fn add(&mut self, level: &Level) {
        if claims_anything(level) {
            let fewest_pushes = level.solution.as_ref().filter(|_| level.optimal).map(|best| best.pushes());
            let rating =
                level.rating.map(|it| (it.difficulty, it.at_least, it.nodes, it.detour, it.complete));
            self.0.get_or_insert_default().add(&serde_json::json!([
                level.board.rows(),
                fewest_pushes,
                rating
            ]));
        }
    }

    /// `None` if no level claims anything.
    pub fn finish(self) -> Option<String> {
        self.0.map(json::Checksum::finish)
    }
}

/// The `ClaimsDigest` of the levels.
pub fn of<'a>(levels: impl IntoIterator<Item = &'a Level>) -> Option<String> {
    let mut digest = ClaimsDigest::default();
    levels.into_iter().for_each(|level| digest.add(level));
    digest.finish()
}

/// If `stored` is not the checksum of the levels, removes their proofs and ratings and marks them for a
/// recheck. Otherwise it brings their ratings to the present scale.
pub fn verify(stored: Option<&str>, levels: Vec<&mut Level>) {
    if stored.is_some() && stored == of(levels.iter().map(|level| &**level)).as_deref() {
        levels.into_iter().for_each(claims::rescale);
        return;
    }
    for level in levels.into_iter().filter(|level| claims_anything(level)) {
        level.unchecked_nodes = Some(level.rating.take().map_or(0, |rating| rating.nodes));
        level.optimal = false;
    }
}
