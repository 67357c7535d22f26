//! Offers the nearest level that a request made when it fell short.

use serde::Serialize;

use crate::cli::{Session, output};
use crate::sokoban::Pack;
use crate::sokoban::formats::level_id;
use crate::sokoban::generator::nearest::{Nearest, NearestJson};
use crate::sokoban::generator::request::Request;

/// The nearest level, and its name in the library if it was saved there.
pub struct Offer<'a> {
    nearest: &'a Nearest,
    name: Option<String>,
}

#[derive(Serialize)]
pub struct OfferJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten)]
    nearest: NearestJson,
}

impl<'a> Offer<'a> {
    /// Saves the level in the library as a pack of its own, so that `pack` holds only levels that meet the
    /// request. A shard saves nothing, since it may be one of thousands.
    pub fn keep(nearest: &'a Nearest, pack: &Pack, request: &Request, session: &Session) -> Self {
        let save = || session.store.save_pack(&nearest.pack_beside(pack)).map_err(output::warn).ok();
        Self { nearest, name: request.shard.is_none().then(save).flatten() }
    }

    pub fn json(&self) -> OfferJson<'_> {
        OfferJson { name: self.name.as_deref(), nearest: self.nearest.json() }
    }

    /// How the level misses, its board, and the command that plays it.
    pub fn text(&self) -> String {
        format!(
            "The nearest level that was made misses the request\n({}):\n\n{}\n\nTo play it: {}",
            self.nearest.miss,
            self.nearest.level.board.rows().join("\n"),
            self.command()
        )
    }

    /// Says the same without the board on standard error, for when standard output holds levels.
    pub fn warn(&self) {
        output::warn(format_args!(
            "note: the nearest level that was made misses the request ({}). To play it: {}",
            self.nearest.miss,
            self.command()
        ));
    }

    /// A level that is not in the library can still be played by its ID.
    fn command(&self) -> String {
        let word = self.name.clone().unwrap_or_else(|| level_id::encode(&self.nearest.level.board));
        format!("treewright sokoban play {word}")
    }
}
