//! Every screen, driven by keys: a snapshot of each, and a drawing at every size.

mod continuing;
mod game;
mod growing;
mod ideas;
mod locks;
mod mystery;
mod story;
mod unsaved;

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{
    Event as TerminalEvent, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent,
    MouseEventKind,
};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use tempfile::TempDir;

pub use self::growing::ScriptedSearch;
use super::unsaved::SaveError;
use super::*;
use crate::input::Source;
use crate::sokoban::formats::read::read_pack;
use crate::store::{ContentKind, DisplaySettings, PackId, ThemeName};

const LEVELS: &str = "Title: Samples\n\n; Lane\n#######\n#@ $ .#\n#   * #\n#######\nSolution\nrRR\n\n\
    ; Typo\n#####\n#@x.#\n#####\n\n; 倉庫番 with a title too long for any list\n#####\n#@$.#\n#####\nSolution\nR\n";

/// Each screen and state: its name, whether it opens on `LEVELS`, and the keys that lead there.
/// `\n` is Enter, `\t` is Tab `^` is Esc and `<` is Home.
const SCENES: [(&str, bool, &str); 33] = [
    ("home", false, ""),
    ("library", false, "j\nk"),
    ("open_file", false, "j\nkolevels.sok"),
    ("notice", false, "j\nkd"),
    ("generate", false, "g"),
    ("generate_done", false, "glj3kk7\n"),
    ("generate_short", false, "ghj1j5x5kkk1\n"),
    ("delete", false, "glj1kk7\n^j\nkd"),
    ("levels", true, "lll^"),
    ("broken_level", true, "^j"),
    ("play", true, "ll"),
    ("solved", true, "lll"),
    ("replay", true, "sj"),
    ("hint", true, "tt"),
    ("picked", true, "d\tl"),
    ("editor", false, "jjjjj\njjwllbg"),
    ("editor_fault", false, "jjjjj\njb"),
    ("editor_locks", false, "jjjjj\nrllj\nkkkojjrjl"),
    ("editor_options", false, "jjjjj\notl"),
    ("unsaved", false, "jjjjj\njbq"),
    ("study", false, "jjjjjj\n1\t"),
    ("endless", false, "e"),
    ("help", true, "?"),
    ("patrol_maps", false, "kkk\n\n s^k"),
    ("patrol_floor", false, "kkk\n\n <........................................"),
    ("patrol_graph", false, "kkk\nk\n <........."),
    ("patrol_walkers", false, "kkk\nkkk\n <......"),
    ("allocation_sets", false, "kk\nk\n s^j"),
    ("allocation_start", false, "kk\nk\n <"),
    ("allocation_midway", false, "kk\nk\n <........................................"),
    ("allocation_short", false, "kk\nk\n 2<."),
    ("patrol_routes", false, "kkk\nj\nr"),
    ("patrol_paint", false, "kkk\njjj\n <pjlwl7lwu"),
];

struct Driver {
    app: App,
    wakes: Receiver<Event>,
    home: TempDir,
}

impl Driver {
    fn new(levels: Option<&str>, theme: ThemeName, ascii: bool) -> Self {
        let opening = levels.map_or(Opening::Home, |text| {
            let pack = Box::new(read_pack(&Source::embedded("samples.sok", text)).unwrap());
            Opening::Sokoban(SokobanScreen::Board {
                id: PackId::File("samples.sok".into()),
                pack,
                index: None,
            })
        });
        Self::opening(opening, theme, ascii)
    }

    fn opening(opening: Opening, theme: ThemeName, ascii: bool) -> Self {
        let home = TempDir::new().unwrap();
        let (app, wakes) = Self::launch(home.path(), theme, ascii, opening);
        Self { app, wakes, home }
    }

    fn launch(
        home: &std::path::Path,
        theme: ThemeName,
        ascii: bool,
        opening: Opening,
    ) -> (App, Receiver<Event>) {
        let store = Store::at(home);
        let settings = store.settings().unwrap();
        let theme = Theme::new(&DisplaySettings { theme, ascii, ..settings.display });
        let (sender, wakes) = mpsc::channel();
        (App::new(Context { next_seed: 1, ..Context::new(store, settings, sender) }, theme, opening), wakes)
    }

    fn at_home() -> Self {
        Self::new(None, ThemeName::Mono, false)
    }

    fn store(&self) -> Store {
        Store::at(self.home.path())
    }

    /// Ends the program as a signal does, and starts it again.
    fn interrupt(&mut self) -> Vec<Result<String, SaveError>> {
        let (app, wakes) = Self::launch(self.home.path(), ThemeName::Mono, false, Opening::Home);
        self.wakes = wakes;
        std::mem::replace(&mut self.app, app).close()
    }

    /// Everything in the library, and the editor's unsaved drafts.
    fn saved_count(&self) -> usize {
        let store = self.store();
        let listed = ContentKind::ALL.into_iter().flat_map(|kind| store.listings(kind));
        listed.filter(|listing| !listing.built_in).count()
            + store.drafts().unwrap().iter().filter(|draft| !draft.is_saved()).count()
    }

    fn mono(levels: &str) -> Self {
        Self::new(Some(levels), ThemeName::Mono, false)
    }

    /// Presses keys without waiting for any search.
    fn tap(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '^' => KeyCode::Esc,
                '<' => KeyCode::Home,
                letter => KeyCode::Char(letter),
            };
            self.app.handle(&TerminalEvent::Key(code.into()));
            self.app.autosave();
        }
        self
    }

    /// Presses keys, and after each waits until no search is shown.
    fn press(&mut self, keys: &str) -> &mut Self {
        const BUSY: [&str; 6] = ["Growing", "Writing", "Planning", "Solving…", "Thinking…", "Looking back…"];
        for key in keys.chars() {
            self.tap(&key.to_string());
            // With `--ascii` an ellipsis is a full stop.
            self.wait_for(|text| !BUSY.iter().any(|words| text.replace('.', "…").contains(words)));
            self.app.autosave();
        }
        self
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.app.handle(&TerminalEvent::Paste(text.to_owned()));
        self
    }

    fn wait_for(&mut self, holds: impl Fn(&str) -> bool) -> &mut Self {
        while !holds(&self.text(80, 24)) {
            self.wakes
                .recv_timeout(Duration::from_secs(60))
                .unwrap_or_else(|_| panic!("{}", self.text(80, 24)));
            self.app.refresh(Instant::now());
        }
        self
    }

    fn wait_while(&mut self, words: &str) -> &mut Self {
        self.wait_for(|text| !text.contains(words))
    }

    /// Clicks where `words` start on an 80x24 screen.
    fn click(&mut self, words: &str, right: u16) -> &mut Self {
        let text = self.text(80, 24);
        let (line, row) = text.lines().zip(0..).find(|(line, _)| line.contains(words)).unwrap();
        let column = line[..line.find(words).unwrap()].chars().count() as u16 + right;
        let kind = MouseEventKind::Down(MouseButton::Left);
        self.app.handle(&TerminalEvent::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self
    }

    fn frame(&self, width: u16, height: u16) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.app.draw(&mut buffer);
        buffer
    }

    fn text(&self, width: u16, height: u16) -> String {
        let frame = self.frame(width, height);
        let row = |cells: &[ratatui::buffer::Cell]| {
            cells.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned()
        };
        frame.content.chunks(width.into()).map(row).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    fn shows(&mut self, words: &str) -> &mut Self {
        let text = self.text(80, 24);
        assert!(text.split_whitespace().collect::<Vec<_>>().join(" ").contains(words), "{text}");
        self
    }
}

fn scenes(theme: ThemeName, ascii: bool) -> impl Iterator<Item = (&'static str, Driver)> {
    SCENES.into_iter().map(move |(name, on_levels, keys)| {
        let mut driver = Driver::new(on_levels.then_some(LEVELS), theme, ascii);
        driver.press(keys);
        if name == "hint" {
            // The search that rates the level may end before the hint's or after it.
            driver.wait_for(|text| text.contains("easy"));
        }
        (name, driver)
    })
}

#[test]
fn each_screen_looks_as_it_did() {
    for (name, driver) in scenes(ThemeName::Mono, false) {
        insta::assert_snapshot!(name, driver.text(80, 24));
    }
}

#[test]
fn pixel_tiles_look_as_they_did() {
    let frame = Driver::new(Some("#######\n#+$$.*#\n#######"), ThemeName::Dark, false).frame(28, 9);
    let pixels = |row: u16| {
        [true, false].map(|upper| {
            (0..28)
                .map(|x| {
                    format!("{:>4}", if upper { frame[(x, row)].fg } else { frame[(x, row)].bg }.to_string())
                })
                .collect::<String>()
        })
    };
    insta::assert_snapshot!((1..7).flat_map(pixels).collect::<Vec<_>>().join("\n"));
}

#[test]
fn each_screen_draws_at_every_size_from_nothing() {
    check_every_size(scenes);
}

fn check_every_size<I: Iterator<Item = (&'static str, Driver)>>(scenes: fn(ThemeName, bool) -> I) {
    let small = (0..=36).flat_map(|width| (0..=9).map(move |height| (width, height)));
    let sizes: Vec<(u16, u16)> = small
        .chain((37..=100).map(|width| (width, width % 27)))
        .chain([(200, 60), (500, 3), (3, 200)])
        .collect();
    for (theme, ascii) in [(ThemeName::Dark, false), (ThemeName::Mono, true)] {
        for (name, driver) in scenes(theme, ascii) {
            for &(width, height) in &sizes {
                let frame = driver.frame(width, height);
                assert!(
                    !ascii || frame.content.iter().all(|cell| cell.symbol().is_ascii()),
                    "{name} at {width}x{height}"
                );
                assert!(
                    width < 12 || height < 3 || frame[(1, 0)].symbol() == "T",
                    "{name} at {width}x{height}"
                );
            }
        }
    }
}

#[test]
fn a_board_larger_than_the_window_scrolls_with_the_player() {
    let tall = format!("###\n#@#\n{}#$#\n#.#\n###", "# #\n".repeat(60));
    let mut driver = Driver::mono(&tall);
    assert!(driver.shows("@@").shows("↓██").text(80, 24).matches("[]").count() == 0);
    driver.press(&"j".repeat(60)).shows("@@").shows("[]").shows("↑██").press("j").shows("Solved");
}

#[test]
fn the_mouse_walks_pushes_and_presses_the_footers_keys() {
    let mut driver = Driver::mono(LEVELS);
    driver
        .click(" @@ ", 4)
        .shows("Moves 1")
        .click("┏━━┓", 0)
        .shows("Where to?")
        .click("┏━━┓", 4)
        .shows("Pushes 1")
        .click("u undo", 0)
        .shows("Pushes 0");
    driver.click("Esc back", 0).click("Typo", 0).shows("cannot be played");
}

#[test]
fn a_lost_position_is_told_and_one_key_leaves_it() {
    let mut driver = Driver::mono("#######\n#@$ . #\n#     #\n#######");
    driver
        .press("jlllk")
        .press("hjhhk")
        .shows("Pushes 0")
        .press("l")
        .press("jllk")
        .press("h")
        .shows("Pushes 2");
    driver.press("h").wait_for(|text| text.contains("No way to win")).press("jlb").shows("Pushes 2");
    driver.press("t").shows("The marked box moves").press("t").shows("right.");
}

#[test]
fn pasted_moves_are_played_and_a_copied_id_pastes_as_its_level() {
    let mut driver = Driver::mono(LEVELS);
    driver.paste("r2R").shows("Played 3 of the 3").press("m");
    assert_eq!(driver.app.take_clipboard().as_deref(), Some("rRR"));
    driver.click("━●", 0).press("<").shows("Moves 0").press(".").shows("Pushes 1");
    let id = driver.press("i").app.take_clipboard().unwrap();
    driver.paste(&id).shows("Shared level").paste("#####\r#@$.#\r#####").press("l").shows("Solved");
    driver.paste("no level here").shows("it holds no Sokoban level");
}

#[test]
fn endless_play_follows_solves_and_skips_and_is_there_next_time() {
    let mut driver = Driver::new(None, ThemeName::Mono, false);
    driver.press("e").shows("Your rating: 18");
    let store = Store::at(driver.home.path());
    let first = store.endless().unwrap().level.unwrap();
    driver.press("^e").shows(&first.title).paste(&first.solution.unwrap().to_string()).press("\n");
    let raised = store.endless().unwrap().player.rating;
    driver.press("n");
    assert!(raised > 18.0 && store.endless().unwrap().player.rating < raised);
}

#[test]
fn the_editor_analyses_hardens_and_saves() {
    let mut driver = Driver::new(None, ThemeName::Mono, false);
    driver.press("jjjjj\n").shows("Fewest pushes 3").press("s");
    let store = Store::at(driver.home.path());
    let saved = || {
        store
            .open_pack(&PackId::my_levels())
            .unwrap()
            .levels()
            .map(|it| it.difficulty().unwrap())
            .collect::<Vec<_>>()
    };
    let before = saved();
    driver.press("ms").shows("Saved as level 1");
    assert!(saved().len() == 1 && saved()[0] > before[0] + 3.0, "{before:?} {:?}", saved());
    driver.press("u").shows("Fewest pushes 3");
}

#[test]
fn the_studys_answers_are_kept_and_give_correlations() {
    let mut driver = Driver::new(None, ThemeName::Mono, false);
    driver
        .press("jjjjjj\n1210^\n")
        .shows("Answers so far: 4")
        .press("v")
        .shows("from your 4 answers")
        .shows("tile mixing");
}

#[test]
fn a_win_counts_even_if_it_is_undone_before_a_frame() {
    let mut driver = Driver::mono(LEVELS);
    for key in "lllu".chars() {
        driver.app.handle(&TerminalEvent::Key(KeyCode::Char(key).into()));
    }
    driver.press("^").shows("1 of 2 solved");
}

#[test]
fn next_skips_an_invalid_level_and_key_releases_do_nothing() {
    let mut driver = Driver::mono(LEVELS);
    assert!(!driver.app.handle(&TerminalEvent::Key(KeyEvent::new_with_kind(
        KeyCode::Right,
        KeyModifiers::NONE,
        KeyEventKind::Release
    ))));
    driver.shows("Moves 0").press("n").shows("Level 3 of 3").press("p").shows("Level 1 of 3");
}

#[test]
fn par_is_found_in_the_background_and_a_hopeless_level_says_so() {
    Driver::mono("######\n#@$ .#\n######").wait_while("Pushes    0     -").shows("Pushes 0 2");
    Driver::mono("#####\n#$@.#\n#####").wait_while("Push every box").shows("This level has no");
}

#[test]
fn only_a_playing_replay_asks_for_ticks() {
    let mut driver = Driver::mono(LEVELS);
    assert_eq!(driver.app.next_tick(), None);
    driver.press("s");
    while let Some(tick) = driver.app.next_tick() {
        assert!(driver.app.refresh(tick));
    }
    driver.shows("The end").press("^").shows("Moves 0");
}

#[test]
fn painting_plans_again_and_a_saved_patrol_reopens_with_its_map() {
    let mut driver = Driver::new(None, ThemeName::Mono, false);
    driver.press("kkk\njj\n <").shows("Worst idleness 6");
    driver.press("pw").shows("move the start first").press("llw").shows("Places in no cycle 1");
    driver.press("^s").shows("Saved as corridor-1-robot").press("^kkk\n").shows("vertex 2 (row 1, column 4)");
    driver.press(" pllf^l").shows("Capture, exact ★ 1.000");
}

#[test]
fn the_tally_of_intruders_nears_the_exact_figure_and_a_pause_stops_the_ticks() {
    let mut driver = Driver::new(None, ThemeName::Mono, false);
    driver.press("kkk\njj\n++++++").shows("Capture, exact 0.833");
    for _ in 0..400 {
        let tick = driver.app.next_tick().unwrap();
        driver.app.refresh(tick);
    }
    let text = driver.press(" ").text(80, 24);
    let rate = text.lines().find(|line| line.contains("Caught")).unwrap().split_whitespace().nth(5).unwrap();
    assert!((rate.parse::<f64>().unwrap() - 5.0 / 6.0).abs() < 0.03, "{text}");
    assert_eq!(driver.app.next_tick(), None);
}

#[test]
fn an_allocation_plays_to_its_end_and_reopens_from_the_library() {
    let mut driver = Driver::new(None, ThemeName::Mono, false);
    driver.press("kk\nk\n++++++<").shows("Served 0 of 14");
    while let Some(tick) = driver.app.next_tick() {
        driver.app.refresh(tick);
    }
    driver.shows("The end").shows("Served 14 of 14").press("1").shows("no robot left");
    driver.press("s^j\n").shows("◂ 1 ▸").shows("is left out");
}

fn reviewing() -> Driver {
    let mut driver = Driver::new(None, ThemeName::Mono, false);
    let book = driver.home.path().join("Tarn.txt");
    std::fs::write(&book, include_str!("../../tests/fixtures/book.txt").repeat(6)).unwrap();
    driver.press("kkkk\n").app.handle(&TerminalEvent::Paste(book.display().to_string()));
    driver.press("\n").wait_while("Reading").shows("Review › Tarn");
    driver
}

#[test]
fn a_reviewed_cast_goes_to_the_studio_with_its_edits() {
    let mut driver = reviewing();
    insta::assert_snapshot!("review_actors", driver.text(80, 24));
    driver
        .press("r Senior\n")
        .shows("Senior")
        .press("jjj ")
        .shows("7 kept")
        .press("\t\t\tl0")
        .shows("[0.00]");
    insta::assert_snapshot!("review_table", driver.text(80, 24));
    for size in 0..30 {
        let frame = driver.frame(size, size / 2);
        assert!(size < 12 || frame[(1, 0)].symbol() == "T");
    }
    driver.press("\n").shows("Story studio › Tarn");
    let domain = std::fs::read_to_string(driver.home.path().join("library/domain/tarn.toml")).unwrap();
    assert!(domain.contains("Senior)\", times = 0.00"), "{domain}");
}
