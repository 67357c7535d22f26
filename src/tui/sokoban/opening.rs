//! Opens the Sokoban screens for the command line, the home screen and pasted text.

use super::editor::Editor;
use super::endless::Endless;
use super::open_pack::{OpenPack, SharedPack};
use super::picker::LevelPicker;
use super::play::Play;
use super::study::Study;
use crate::input::Source;
use crate::sokoban::Pack;
use crate::sokoban::formats::level_id;
use crate::sokoban::formats::read::read_pack;
use crate::sokoban::play::editor_board::EditorBoard;
use crate::store::{PackId, SaveTarget};
use crate::tui::screen::{Context, Screen, Transition};

/// The Sokoban screens that can be opened from the command line or from home.
pub enum SokobanScreen {
    /// A level of a pack: the one at `index`, or else where the player left off.
    Board {
        id: PackId,
        pack: Box<Pack>,
        index: Option<usize>,
    },
    Endless,
    Daily,
    /// The editor, where it was left.
    Draft,
    /// The editor, on this board.
    Edit {
        board: EditorBoard,
        title: String,
        target: SaveTarget,
    },
    /// The study, on these levels or else on two of the built-in packs.
    Study(Option<Box<Pack>>),
}

impl SokobanScreen {
    pub(in crate::tui) fn open(self, context: &mut Context) -> Vec<Box<dyn Screen>> {
        vec![match self {
            Self::Board { id, pack, index } => return open_board(id, *pack, index, context),
            Self::Endless => Box::new(Endless::new(context)),
            Self::Daily => Box::new(Endless::daily(context)),
            Self::Draft => Box::new(Editor::for_latest_draft(context)),
            Self::Edit { board, title, target } => {
                Box::new(Editor::for_board(board.rows(), title, target, context))
            }
            Self::Study(pack) => {
                let built_in = || {
                    PackId::for_study()
                        .into_iter()
                        .filter_map(|id| context.store.open_pack(&id).ok())
                        .collect()
                };
                let packs: Vec<Pack> = pack.map_or_else(built_in, |pack| vec![*pack]);
                Box::new(Study::new(
                    packs.iter().flat_map(Pack::levels).map(|level| level.board.clone()).collect(),
                    context,
                ))
            }
        }]
    }
}

/// Plays pasted levels or a pasted ID. A single level is remembered by its ID, so that it can be continued
/// later.
pub fn open_pasted(text: &str, context: &mut Context) -> Transition {
    let Some(pack) = context.or_report(read_pack(&Source::pasted(text))) else { return Transition::Stay };
    let id = match &pack.entries[..] {
        [Ok(level)] => PackId::LevelId(level_id::encode(&level.board)),
        _ => PackId::unsaved(),
    };
    Transition::Open(open_board(id, pack, None, context))
}

/// Opens a level on top of its pack's level picker, so that Esc leads there. Without `index`, it is the level
/// where the player left off.
pub fn open_board(
    id: PackId,
    pack: Pack,
    index: Option<usize>,
    context: &mut Context,
) -> Vec<Box<dyn Screen>> {
    open_shared(OpenPack::new(id, pack, context).shared(), index, context)
}

/// Like `open_board`, for a pack that is open already.
pub fn open_shared(pack: SharedPack, index: Option<usize>, context: &mut Context) -> Vec<Box<dyn Screen>> {
    let index = index.unwrap_or(pack.borrow().current);
    let play = Play::new(pack.clone(), index, context).map(|play| Box::new(play) as Box<dyn Screen>);
    [Box::new(LevelPicker::new(pack)) as Box<dyn Screen>].into_iter().chain(play).collect()
}
