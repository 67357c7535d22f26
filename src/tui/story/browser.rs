//! The list of saved stories, with a preview of the selected one.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::prose::prose;
use super::reader::Reader;
use crate::store::{ContentKind, Listing};
use crate::story::Story;
use crate::tui::browser::{Browser, LibraryItem};
use crate::tui::screen::{Context, KeyHint, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::ScrollView;

pub type StoryBrowser = Browser<Story>;

impl LibraryItem for Story {
    const KIND: ContentKind = ContentKind::Stories;
    const TITLE: &str = "Saved stories";
    const HEADING: &str = "Stories";
    const ABOUT: &[&str] = &[
        "Stories are saved here from the studio, from the reader and from the command line.",
        "To take one elsewhere, run: treewright library export NAME --out story.md",
    ];
    const HINTS: &[KeyHint] = &[KeyHint::new("Enter", "read", "Read it, and see why each thing happened")];
    const WHEN_EMPTY: &str = "None yet. Write one in the story studio, and press s there to save it.";
    const SCROLLS: bool = true;

    fn load(listing: &Listing, context: &mut Context) -> Option<Self> {
        context.or_report(context.store.listed_story_without_search(&listing.name))
    }

    fn title(&self) -> String {
        self.title.clone()
    }

    fn preview(&self, page: &ScrollView, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let stop = self.reveal().map(|scene| (scene, "Press Enter to read it and accuse somebody."));
        page.draw(prose(self, stop, area.width, theme.text, theme), area, buffer, theme);
    }

    fn open(&self, context: &mut Context) -> Transition {
        Transition::Open(Reader::open_saved(self.clone(), context).into_iter().collect())
    }
}
