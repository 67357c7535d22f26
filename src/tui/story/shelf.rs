//! The saved stories.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Span;

use super::{Reader, prose};
use crate::store::{Listing, Shelf};
use crate::story::Story;
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{
    Menu, MenuEvent, Page, confirm_deletion, draw_lines, fit, list_and_preview, panel, paragraph,
};

pub struct StoryShelf {
    /// Each with its name in the library.
    stories: Vec<(String, Story)>,
    menu: Menu,
    page: Page,
    confirming: bool,
}

impl StoryShelf {
    pub fn new() -> Self {
        Self { stories: Vec::new(), menu: Menu::default(), page: Page::default(), confirming: false }
    }
}

impl Screen for StoryShelf {
    fn title(&self) -> String {
        "Saved stories".to_owned()
    }

    fn hints(&self) -> Vec<Hint> {
        if self.confirming {
            return vec![Hint::new("y", "delete", "Delete the story"), Hint::new("Esc", "keep", "Keep it")];
        }
        vec![
            Hint::new("↑↓", "choose", "Choose a story"),
            Hint::new("Enter", "read", "Read it scene by scene"),
            Hint::new("d", "delete", "Delete it"),
            Hint::BACK,
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Stories are saved here from the studio, from the reader and from the command line.",
            "To take one elsewhere, run: treewright library export NAME --out story.md",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [list, preview] = list_and_preview(area);
        let list = panel("Stories", list, buffer, theme);
        let Some((_, story)) = self.stories.get(self.menu.selected) else {
            return draw_lines(
                paragraph(
                    "None yet. Write one in the story studio, and press s there to save it.",
                    list.width,
                    theme.dim,
                ),
                list,
                buffer,
            );
        };
        let width = usize::from(list.width).saturating_sub(Menu::MARK_WIDTH);
        self.menu.draw(self.stories.len(), list, buffer, theme, |index| {
            vec![Span::raw(fit(&self.stories[index].1.title, width))]
        });
        let inside = panel(&story.title, preview, buffer, theme);
        self.page.draw(prose(story, inside.width, theme.text), inside, buffer, theme);
        if self.confirming {
            confirm_deletion(&story.title, area, buffer, theme);
        }
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        if std::mem::take(&mut self.confirming) {
            if let (Input::Letter('y'), Some((name, _))) = (input, self.stories.get(self.menu.selected)) {
                context.or_report(context.store.remove(name));
                self.reveal(context);
            }
            return Transition::Stay;
        }
        if self.page.handle(&input) {
            return Transition::Stay;
        }
        match (self.menu.handle(&input, self.stories.len()), input, self.stories.get(self.menu.selected)) {
            (MenuEvent::Chosen, _, Some((_, story))) => {
                return Transition::Open(Reader::open(story.clone(), true, context).into_iter().collect());
            }
            (MenuEvent::Moved, ..) => self.page = Page::default(),
            (_, Input::Letter('d'), Some(_)) => self.confirming = true,
            (_, Input::Back, _) => return Transition::Back,
            _ => {}
        }
        Transition::Stay
    }

    fn reveal(&mut self, context: &mut Context) {
        let listings = context.store.listings(Shelf::Stories);
        let open = |Listing { name, .. }| {
            context.or_report(context.store.listed_story(&name)).map(|story| (name, story))
        };
        self.stories = listings.into_iter().filter_map(open).collect();
        self.menu.selected = self.menu.selected.min(self.stories.len().saturating_sub(1));
    }
}
