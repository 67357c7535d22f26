//! The screen for one kind of saved content: a list, a preview, opening a file, and deleting.

use std::path::Path;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Span;

use super::input::Input;
use super::screen::{Context, KeyHint, Screen, Transition};
use super::theme::Theme;
use super::widgets::{
    Menu, MenuEvent, ScrollView, TextPrompt, confirm_deletion, draw_lines, fit, list_and_preview, panel,
    paragraph,
};
use crate::store::{ContentKind, Listing};

/// Content that the browser can list, preview and open.
pub trait LibraryItem: Sized {
    const KIND: ContentKind;
    const TITLE: &str;
    const HEADING: &str;
    const ABOUT: &[&str];
    /// What Enter does, and any keys that only this kind of content has.
    const HINTS: &[KeyHint];
    const WHEN_EMPTY: &str = "";
    /// What to ask for, if files can be opened here.
    const FILE_PROMPT: Option<&str> = None;
    /// The preview is text, which the wheel and the page keys scroll.
    const SCROLLS: bool = false;

    fn load(listing: &Listing, context: &mut Context) -> Option<Self>;

    fn title(&self) -> String;

    fn row(&self, width: usize, _theme: &Theme) -> Vec<Span<'static>> {
        vec![Span::raw(fit(&self.title(), width))]
    }

    fn preview(&self, page: &ScrollView, area: Rect, buffer: &mut Buffer, theme: &Theme);

    fn open(&self, context: &mut Context) -> Transition;

    fn from_file(_path: &Path, _context: &mut Context) -> Option<Self> {
        None
    }

    fn on_letter(_letter: char, _context: &mut Context) -> Transition {
        Transition::Stay
    }
}

enum Prompt {
    Path(TextPrompt),
    ConfirmDelete,
}

pub struct Browser<E> {
    items: Vec<(Listing, E)>,
    menu: Menu,
    page: ScrollView,
    prompt: Option<Prompt>,
}

impl<E: LibraryItem> Browser<E> {
    pub fn new() -> Self {
        Self { items: Vec::new(), menu: Menu::default(), page: ScrollView::default(), prompt: None }
    }

    fn answer(&mut self, prompt: Prompt, input: Input, context: &mut Context) -> Transition {
        match (prompt, input) {
            (Prompt::ConfirmDelete, Input::Letter('y')) => {
                if let Some((listing, _)) = self.items.get(self.menu.selected) {
                    context.or_report(context.store.remove(&listing.name));
                }
                self.on_show(context);
            }
            (Prompt::ConfirmDelete, _) | (Prompt::Path(_), Input::Back) => {}
            (Prompt::Path(mut typed), input) => {
                if input == Input::Enter
                    && let Some(item) = E::from_file(&typed.path(), context)
                {
                    return item.open(context);
                }
                typed.handle(&input);
                self.prompt = Some(Prompt::Path(typed));
            }
        }
        Transition::Stay
    }
}

impl<E: LibraryItem> Screen for Browser<E> {
    fn title(&self) -> String {
        E::TITLE.to_owned()
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        match self.prompt {
            Some(Prompt::Path(_)) => {
                vec![KeyHint::new("Enter", "open", "Open the file"), KeyHint::new("Esc", "cancel", "Cancel")]
            }
            Some(Prompt::ConfirmDelete) => {
                vec![KeyHint::new("y", "delete", "Delete it"), KeyHint::new("Esc", "keep", "Keep it")]
            }
            None => {
                let file = E::FILE_PROMPT.map(|_| KeyHint::new("o", "open file", "Open a file of your own"));
                let rest = [
                    KeyHint::new("d", "delete", "Delete what is chosen"),
                    KeyHint::BACK,
                    KeyHint::new("↑↓", "choose", "Choose"),
                ];
                E::HINTS.iter().copied().chain(file).chain(rest).collect()
            }
        }
    }

    fn about(&self) -> &'static [&'static str] {
        E::ABOUT
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [list, preview] = list_and_preview(area);
        let list = panel(E::HEADING, list, buffer, theme);
        let width = usize::from(list.width).saturating_sub(Menu::MARK_WIDTH);
        self.menu.draw(self.items.len(), list, buffer, theme, |index| self.items[index].1.row(width, theme));
        let chosen = self.items.get(self.menu.selected).map(|(_, item)| item);
        match chosen {
            Some(item) => {
                item.preview(&self.page, panel(&item.title(), preview, buffer, theme), buffer, theme)
            }
            None => draw_lines(paragraph(E::WHEN_EMPTY, list.width, theme.dim), list, buffer),
        }
        match (&self.prompt, chosen) {
            (Some(Prompt::Path(typed)), _) => {
                typed.draw("Open a file", E::FILE_PROMPT.unwrap_or_default(), area, buffer, theme)
            }
            (Some(Prompt::ConfirmDelete), Some(item)) => confirm_deletion(&item.title(), area, buffer, theme),
            _ => {}
        }
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        if let Some(prompt) = self.prompt.take() {
            return self.answer(prompt, input, context);
        }
        if E::SCROLLS && self.page.handle(&input) {
            return Transition::Stay;
        }
        match (self.menu.handle(&input, self.items.len()), input, self.items.get(self.menu.selected)) {
            (MenuEvent::Chosen, _, Some((_, item))) => return item.open(context),
            (MenuEvent::Moved, ..) => self.page = ScrollView::default(),
            (_, Input::Back, _) => return Transition::Back,
            (_, Input::Letter('o'), _) => {
                self.prompt = E::FILE_PROMPT.map(|_| Prompt::Path(TextPrompt::default()))
            }
            (_, Input::Letter('d'), Some((listing, _))) if listing.built_in => {
                context.report("That is built in, and cannot be deleted.");
            }
            (_, Input::Letter('d'), Some(_)) => self.prompt = Some(Prompt::ConfirmDelete),
            (_, Input::Letter(letter), _) => return E::on_letter(letter, context),
            _ => {}
        }
        Transition::Stay
    }

    fn is_taking_text(&self) -> bool {
        matches!(self.prompt, Some(Prompt::Path(_)))
    }

    fn on_show(&mut self, context: &mut Context) {
        let listings = context.store.listings(E::KIND).into_iter();
        self.items =
            listings.filter_map(|listing| E::load(&listing, context).map(|item| (listing, item))).collect();
        self.menu.selected = self.menu.selected.min(self.items.len().saturating_sub(1));
    }
}

/// A title, with a word at the right that says what kind of thing it is.
pub fn tagged_row(title: &str, tag: &'static str, width: usize, theme: &Theme) -> Vec<Span<'static>> {
    vec![Span::raw(fit(title, width.saturating_sub(tag.len() + 1)) + " "), Span::styled(tag, theme.dim)]
}
