//! Keeps the editor's level on disk as a draft, and knows whether it has unsaved changes.

use crate::sokoban::Level;
use crate::sokoban::play::editor_board::EditorBoard;
use crate::store::{Draft, SaveTarget};
use crate::tui::screen::Context;
use crate::wording::Worded;
use crate::wording::sokoban::saved_level;

pub struct Autosave {
    /// The draft as it was when it was opened or last saved.
    pub base: Draft,
    /// Whether `base` stays among the stored drafts while there are no changes. It does not for a level that
    /// was only opened and looked at.
    keeps_base: bool,
    /// This editor's entry among the stored drafts.
    stored: Option<Draft>,
    /// The draft that was last asked to be stored. It differs from `stored` after a failed write, which is
    /// not tried again until the board changes.
    wanted: Option<Draft>,
    /// Whether the target file has been copied, which is done once before it is first overwritten.
    is_backed_up: bool,
    /// How many other drafts are stored.
    pub others: usize,
}

impl Autosave {
    pub fn new(base: Draft, is_stored: bool, context: &Context) -> Self {
        let stored = is_stored.then(|| base.clone());
        let mut autosave = Self {
            base,
            keeps_base: is_stored,
            wanted: stored.clone(),
            stored,
            is_backed_up: false,
            others: 0,
        };
        autosave.count_others(context);
        autosave
    }

    /// The draft that was changed last, or else a new one.
    pub fn latest(context: &mut Context) -> Self {
        match context.or_report(context.store.drafts()).into_iter().flatten().next() {
            Some(draft) => Self::new(draft, true, context),
            None => Self::new(Draft::default().another(), false, context),
        }
    }

    /// The stored draft after this one. After the last comes the first.
    pub fn next(&self, context: &mut Context) -> Option<Self> {
        let mut drafts = context.or_report(context.store.drafts())?;
        if let Some(place) = drafts.iter().position(|draft| Some(draft) == self.stored.as_ref()) {
            drafts.remove(place);
            drafts.rotate_left(place);
        }
        drafts.into_iter().next().map(|draft| Self::new(draft, true, context))
    }

    pub fn another(&self, context: &Context) -> Self {
        Self { is_backed_up: self.is_backed_up, ..Self::new(self.base.another(), false, context) }
    }

    fn count_others(&mut self, context: &Context) {
        let drafts = context.store.drafts().unwrap_or_default();
        self.others = drafts.iter().filter(|draft| Some(*draft) != self.stored.as_ref()).count();
    }

    pub fn is_changed(&self, board: &EditorBoard) -> bool {
        !self.base.has_board(&board.rows()) || self.base.locks != board.lock_rows()
    }

    fn with(&self, board: &EditorBoard) -> Draft {
        let mut draft = self.base.clone();
        (draft.board, draft.locks) = (board.rows(), board.lock_rows());
        draft
    }

    fn store(&mut self, draft: Option<Draft>, context: &mut Context) -> Option<()> {
        self.wanted.clone_from(&draft);
        context.or_report(context.store.replace_draft(self.stored.as_ref(), draft.as_ref()))?;
        self.stored = draft;
        self.count_others(context);
        Some(())
    }

    /// Brings the stored draft up to date, so that the board survives if the program is killed.
    pub fn update(&mut self, board: &EditorBoard, context: &mut Context) {
        let wanted = if self.is_changed(board) {
            Some(self.with(board))
        } else {
            self.keeps_base.then(|| self.base.clone())
        };
        if wanted != self.wanted {
            self.store(wanted, context);
        }
    }

    pub fn save_as_draft(&mut self, board: &EditorBoard, context: &mut Context) -> Option<String> {
        self.store(Some(self.with(board)), context)?;
        (self.base, self.keeps_base) = (self.with(board), true);
        Some("It is kept as a draft, which the editor opens next time.".to_owned())
    }

    pub fn save_in_pack(
        &mut self,
        board: &EditorBoard,
        level: Level,
        context: &mut Context,
    ) -> Option<String> {
        let mut draft = self.with(board);
        let saved = context.store.save_level(&mut draft, level, &mut self.is_backed_up);
        let notice = saved_level(&context.or_report(saved.map_err(|error| error.worded()))?, &draft.target);
        // A level in a file can be reopened by the file's name, so only a level of the library keeps a draft
        // to lead back to it. Locks, however, are kept nowhere but in a draft.
        (self.keeps_base, self.base) = (draft.target == SaveTarget::Library || board.has_locks(), draft);
        self.update(board, context);
        Some(notice)
    }

    /// Lets go of the stored draft if it has unsaved work, so that the next changes are stored beside it and
    /// do not overwrite it.
    pub fn fork(&mut self) {
        if !self.base.is_saved() || !self.base.locks.is_empty() {
            (self.keeps_base, self.stored, self.wanted) = (false, None, None);
        }
    }

    pub fn delete(&mut self, context: &mut Context) -> Option<()> {
        self.store(None, context)
    }
}
