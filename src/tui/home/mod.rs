//! The home screen.

mod art;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::allocation::AllocationBrowser;
use super::input::Input;
use super::patrol::PatrolBrowser;
use super::screen::{Context, KeyHint, Screen, Transition};
use super::sokoban::{self, Generator, PackPicker, SokobanScreen};
use super::story::{GameList, Learning, StoryBrowser, Studio};
use super::theme::Theme;
use super::widgets::{Menu, MenuEvent, centred, draw_lines, paragraph};
use crate::store::{PackId, RecentLevel};
use crate::story::formats::domain::built_in::DEFAULT_DOMAIN;

const MENU_WIDTH: u16 = 34;
const GAP: u16 = 5;

#[derive(Clone, Copy)]
enum Item {
    Play,
    Packs,
    Endless,
    Daily,
    Generate,
    Editor,
    Study,
    Game,
    Studio,
    Stories,
    Learn,
    Patrol,
    Allocation,
    Quit,
}

const ITEMS: [Item; 14] = [
    Item::Play,
    Item::Packs,
    Item::Endless,
    Item::Daily,
    Item::Generate,
    Item::Editor,
    Item::Study,
    Item::Game,
    Item::Studio,
    Item::Stories,
    Item::Learn,
    Item::Patrol,
    Item::Allocation,
    Item::Quit,
];

pub struct Home {
    menu: Menu,
    recent: Option<RecentLevel>,
    /// The pack that Play opens.
    pack: PackId,
}

impl Home {
    pub fn new() -> Self {
        Self { menu: Menu::default(), recent: None, pack: PackId::easiest() }
    }

    /// An item's name and what it leads to.
    fn describe(&self, item: Item) -> (&'static str, String) {
        match (item, &self.recent) {
            (Item::Play, Some(recent)) if recent.pack != self.pack => {
                ("Continue playing", format!("You have finished {}. On to the next pack.", recent.pack_title))
            }
            (Item::Play, Some(recent)) => {
                ("Continue playing", format!("Back to {}, where you left off.", recent.pack_title))
            }
            (Item::Play, None) => {
                ("Play Sokoban", "Push every box onto a goal. The first levels teach you how.".to_owned())
            }
            (Item::Packs, _) => {
                ("Sokoban packs", "Choose a pack and a level, or open a level file of your own.".to_owned())
            }
            (Item::Endless, _) => {
                ("Endless levels", "One new level after another, each at your own standard.".to_owned())
            }
            (Item::Daily, _) => {
                ("Daily level", "The same for everybody, and harder as the week goes on.".to_owned())
            }
            (Item::Editor, _) => {
                ("Level editor", "Paint a level, or lock a few squares and have the rest grown.".to_owned())
            }
            (Item::Study, _) => {
                ("Which is harder?", "Compare levels, and see what makes them hard for you.".to_owned())
            }
            (Item::Generate, _) => {
                ("Generate a pack", "Watch new levels grow, as gentle or as hard as you like.".to_owned())
            }
            (Item::Game, _) => {
                ("Play a story", "Take a part and choose what to do, or solve a murder.".to_owned())
            }
            (Item::Studio, _) => {
                ("Story studio", "Choose the ending and what is believable, and read the story.".to_owned())
            }
            (Item::Stories, _) => {
                ("Saved stories", "Read one scene by scene, ask why, and change its course.".to_owned())
            }
            (Item::Patrol, _) => {
                ("Robot patrols", "Watch a team spread out over a map and keep intruders off it.".to_owned())
            }
            (Item::Allocation, _) => (
                "Task allocation",
                "Share jobs out among robots, and watch them keep the schedule.".to_owned(),
            ),
            (Item::Learn, _) => (
                "Learn from books",
                "Make a story world from the people and places of your books.".to_owned(),
            ),
            (Item::Quit, _) => ("Quit", "Your progress is saved.".to_owned()),
        }
    }

    fn choose(&self, item: Item, context: &mut Context) -> Transition {
        match item {
            Item::Play => {
                let id = self.pack.clone();
                match context.or_report(context.store.open_pack(&id)) {
                    Some(pack) => Transition::Open(sokoban::open_board(id, pack, None, context)),
                    None => Transition::open(PackPicker::new()),
                }
            }
            Item::Packs => Transition::open(PackPicker::new()),
            Item::Endless => Transition::Open(SokobanScreen::Endless.open(context)),
            Item::Daily => Transition::Open(SokobanScreen::Daily.open(context)),
            Item::Editor => Transition::Open(SokobanScreen::Draft.open(context)),
            Item::Study => Transition::Open(SokobanScreen::Study(None).open(context)),
            Item::Generate => Transition::open(Generator::new(&context.settings)),
            Item::Game => Transition::open(GameList::new(context)),
            Item::Studio => context
                .or_report(context.store.listed_domain(DEFAULT_DOMAIN))
                .map_or(Transition::Stay, |file| Transition::open(Studio::new(file, context))),
            Item::Stories => Transition::open(StoryBrowser::new()),
            Item::Patrol => Transition::open(PatrolBrowser::new()),
            Item::Allocation => Transition::open(AllocationBrowser::new()),
            Item::Learn => Transition::open(Learning::default()),
            Item::Quit => Transition::Quit,
        }
    }
}

impl Screen for Home {
    fn title(&self) -> String {
        String::new()
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("↑↓", "choose", "Choose; j and k, or the mouse, do too"),
            KeyHint::new("Enter", "open", "Open what is chosen"),
            KeyHint::new("p", "play", "Play, from where you left off"),
            KeyHint::new("e", "endless", "Play endless levels"),
            KeyHint::new("g", "generate", "Generate a pack"),
            KeyHint::new("s", "stories", "Open the story studio"),
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Treewright grows Sokoban levels with a Monte Carlo tree search, hardens them until they take thought, and replays a solution of each before you see it. The same search plots stories, which you steer or play, and plans the work of robots.",
            "On every screen the arrows or h j k l move, Enter chooses and Esc goes back. The keys at the bottom can be clicked.",
            "Nothing that you change is dropped unless you say so. Leaving it unsaved asks first, and Ctrl-C or a closed terminal saves it.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (tree_width, tree_height) = art::TREE_SIZE;
        let full =
            (tree_width + GAP + MENU_WIDTH, art::LOGO_SIZE.1 + 2 + tree_height.max(ITEMS.len() as u16 + 3));
        let roomy = area.width >= full.0 && area.height >= full.1;
        let (page, logo_height) = if roomy {
            (centred(area, full.0, full.1), art::LOGO_SIZE.1)
        } else {
            (centred(area, MENU_WIDTH, ITEMS.len() as u16 + 6), 1)
        };
        let tagline_height = if roomy { 2 } else { 1 };
        let [logo, tagline, rest] = Layout::vertical([
            Constraint::Length(logo_height),
            Constraint::Length(tagline_height),
            Constraint::Fill(1),
        ])
        .areas(page);
        art::logo(logo, buffer, theme);
        let mut choices = rest;
        if roomy {
            draw_lines(
                [Line::styled("Puzzles, stories and plans, grown by tree search", theme.dim).centered()],
                tagline,
                buffer,
            );
            let [tree, right] = Layout::horizontal([tree_width, MENU_WIDTH]).spacing(GAP).areas(rest);
            art::tree(centred(tree, tree_width, tree_height), buffer, theme);
            choices = centred(right, MENU_WIDTH, ITEMS.len() as u16 + 3);
        }
        let [menu, detail] = Layout::vertical([Constraint::Length(ITEMS.len() as u16), Constraint::Fill(1)])
            .spacing(1)
            .areas(choices);
        self.menu
            .draw(ITEMS.len(), menu, buffer, theme, |index| vec![Span::raw(self.describe(ITEMS[index]).0)]);
        draw_lines(
            paragraph(&self.describe(ITEMS[self.menu.selected]).1, detail.width, theme.dim),
            detail,
            buffer,
        );
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        match (self.menu.handle(&input, ITEMS.len()), input) {
            (MenuEvent::Chosen, _) | (MenuEvent::Moved, Input::Click(_)) => {
                self.choose(ITEMS[self.menu.selected], context)
            }
            (_, Input::Paste(text)) => sokoban::open_pasted(&text, context),
            (_, Input::Letter('e')) => self.choose(Item::Endless, context),
            (_, Input::Letter('p')) => self.choose(Item::Play, context),
            (_, Input::Letter('g')) => self.choose(Item::Generate, context),
            (_, Input::Letter('s')) => self.choose(Item::Studio, context),
            _ => Transition::Stay,
        }
    }

    fn on_show(&mut self, context: &mut Context) {
        self.recent = context.or_report(context.store.recent()).flatten();
        self.pack = context.store.pack_to_continue(self.recent.as_ref());
    }
}
