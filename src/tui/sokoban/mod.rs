//! The Sokoban screens.

mod board;
mod generate;
mod open_pack;
mod picker;
mod play;

pub use self::generate::Generator;
use self::open_pack::OpenPack;
use self::picker::LevelPicker;
pub use self::picker::PackPicker;
use self::play::Play;
use super::screen::{Context, Screen};
use crate::sokoban::Pack;
use crate::store::PackId;

/// A board above its pack's level picker, so that Esc leads there. Without `index`, the level is
/// the one where the player left off.
pub fn open_board(
    id: PackId,
    pack: Pack,
    index: Option<usize>,
    context: &mut Context,
) -> Vec<Box<dyn Screen>> {
    let pack = OpenPack::new(id, pack, context).shared();
    let index = index.unwrap_or(pack.borrow().current);
    let play = Play::new(pack.clone(), index, context).map(|play| Box::new(play) as Box<dyn Screen>);
    [Box::new(LevelPicker::new(pack)) as Box<dyn Screen>].into_iter().chain(play).collect()
}
