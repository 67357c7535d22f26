//! Playing a story, and saving the game.

use std::path::Path;

use super::mystery::{CUP, cup};
use super::*;
use crate::story::settings::Settings;
use crate::story::{Length, Method};

/// Each state's name, and the keys that lead there from the first scene.
const SCENES: [(&str, &str); 8] = [
    ("game_opening", ""),
    ("game_midway", "21"),
    ("game_notes", "21\t"),
    ("game_help", "?"),
    ("game_end", "11111"),
    ("game_sides", "11111v"),
    ("game_parts", "p"),
    ("game_offer", "21"),
];

fn request(is_seed_given: bool) -> GameRequest {
    let settings = Settings::new(Method::Hybrid, Length::Short);
    GameRequest { domain: cup(), settings, seed: 1, is_seed_given, part: None, choices: Vec::new() }
}

fn opening(request: GameRequest) -> Opening {
    Opening::Story(StoryScreen::Play(Box::new(request)))
}

fn scenes(theme: ThemeName, ascii: bool) -> impl Iterator<Item = (&'static str, Driver)> {
    SCENES.into_iter().map(move |(name, keys)| {
        let mut driver = Driver::opening(opening(request(true)), theme, ascii);
        driver.wait_while("Writing").press(keys);
        if name == "game_offer" {
            (driver.app, driver.wakes) =
                Driver::launch(driver.home.path(), theme, ascii, opening(request(false)));
        }
        (name, driver)
    })
}

impl Driver {
    fn in_game() -> Self {
        let mut driver = Self::opening(opening(request(true)), ThemeName::Mono, false);
        driver.wait_while("Writing");
        driver
    }

    /// Another copy of the program, with the library in `home`.
    fn beside(home: &Path, opening: Opening) -> Self {
        let (app, wakes) = Self::launch(home, ThemeName::Mono, false, opening);
        let mut driver = Self { app, wakes, home: TempDir::new().unwrap() };
        driver.wait_while("Writing");
        driver
    }

    /// The choices of each saved game, in the order of the names.
    fn saved_choices(&self) -> Vec<Vec<usize>> {
        let mut games: Vec<_> = self.store().game_summaries().map(Result::unwrap).collect();
        games.sort_by_key(|(name, _)| name.clone());
        games.iter().map(|(_, game)| game.turns.iter().map(|turn| turn.choice).collect()).collect()
    }
}

#[test]
fn each_screen_looks_as_it_did() {
    for (name, driver) in scenes(ThemeName::Mono, false) {
        insta::assert_snapshot!(name, driver.text(80, 24));
    }
    insta::assert_snapshot!("game_wide", Driver::in_game().press("21").text(130, 30));
}

#[test]
fn each_screen_draws_at_every_size_from_nothing() {
    check_every_size(scenes);
}

#[test]
fn a_digit_an_arrow_and_a_click_choose_and_each_choice_and_undo_is_saved() {
    let mut driver = Driver::in_game();
    let first = driver.press("9").text(80, 24);
    assert!(driver.saved_choices().is_empty());
    driver.press("2j\n").shows("› Talk to Cora").click("Talk to Dot", 3).wait_while("Writing").app.autosave();
    assert_eq!(driver.saved_choices(), [[1, 1, 1]]);
    assert_eq!(driver.press("u").lit(80, 24), "▸ 2. Talk to Dot");
    assert_eq!(driver.saved_choices(), [[1, 1]]);
    assert_eq!(driver.press("uuk").text(80, 24), first);
    driver.press("u").shows("nothing to undo");
}

#[test]
fn choices_that_are_typed_ahead_are_made_and_one_that_is_under_way_is_saved_on_leaving() {
    let mut driver = Driver::in_game();
    driver.tap("23u1").wait_while("Writing").shows("Turn 3").tap("2");
    assert!(driver.interrupt().is_empty());
    assert_eq!(driver.saved_choices(), [[1, 0, 1]]);
}

#[test]
fn the_newest_scene_is_shown_from_its_first_line_and_earlier_ones_can_be_scrolled_to() {
    let long = CUP
        .replace("to see over the bar.\" }", &format!("to see.{} Enough.\" }}", " And so on.".repeat(150)));
    let domain = crate::story::Domain::from_source(&Source::embedded("cup.toml", &long)).unwrap();
    let mut driver = Driver::beside(
        TempDir::new().unwrap().path(),
        opening(GameRequest { domain, choices: vec![1], ..request(true) }),
    );
    let top = driver.shows("PgUp › Talk to Abel").text(80, 24);
    assert!(!top.contains("Enough") && !top.contains("It rained"));
    driver.press(" ").shows("Enough").press("<").shows("It rained");
    assert_eq!(driver.key(KeyCode::End).text(80, 24), top);
}

#[test]
fn the_same_request_carries_on_and_starting_afresh_keeps_the_old_game() {
    let mut first = Driver::in_game();
    let home = first.press("21").home.path().to_owned();
    let others =
        [GameRequest { seed: 2, ..request(true) }, GameRequest { choices: vec![0], ..request(true) }];
    for other in others {
        Driver::beside(&home, opening(other)).lacks("Carrying on");
    }
    Driver::beside(&home, opening(request(false))).shows("2 choices made").press("\n").shows("Turn 3");
    let mut second = Driver::beside(&home, opening(request(true)));
    second.shows("Carrying on").shows("Turn 3").press("r").shows("Turn 1").press("3");
    assert_eq!(first.saved_choices(), [vec![1, 0], vec![2]]);
    second.press("1111").shows("The End");
    Driver::beside(&home, opening(request(true))).shows("Turn 1");
}

#[test]
fn two_copies_that_play_on_in_one_game_each_keep_theirs() {
    let mut first = Driver::in_game();
    let mut second = Driver::beside(first.press("1").home.path(), opening(request(true)));
    first.press("2");
    second.press("3").shows("now saved as").shows("cup-as-mrs-wren-2").press("u1");
    first.press("1").lacks("now saved");
    assert_eq!(first.saved_choices(), [vec![0, 1, 0], vec![0, 0]]);
}

#[test]
fn a_refused_save_is_told_asked_about_and_made_good() {
    let mut driver = Driver::in_game();
    let library = driver.home.path().join("library");
    std::fs::write(&library, "in the way").unwrap();
    driver.press("1").shows("The game is not saved").shows("(not saved)");
    for key in ["^", "n", "r", "q"] {
        driver.press(key).shows("You have not saved this game").press("^");
    }
    std::fs::remove_file(&library).unwrap();
    driver.press("2").lacks("not saved");
    assert_eq!(driver.saved_choices(), [[0, 1]]);
}

#[test]
fn an_ending_has_a_verdict_and_is_kept_read_undone_or_played_again() {
    let mut driver = Driver::in_game();
    driver.press("11111").shows("The End").shows("You found the cup.").press("s").shows("Saved as");
    let store = driver.store();
    let story = store.listed_story(&store.listings(ContentKind::Stories)[0].name).unwrap();
    assert!(story.text.contains("Wren") && !story.text.contains("You "), "{}", story.text);
    driver.press("s").shows("saved already").press("v1j").shows("Pocket the prize").press("^");
    driver.press("u").click("Accuse Dot", 0).wait_while("Writing").shows("the wrong person");
    driver.press("n").shows("Who will you be?").press("1").shows("Turn 1");
}

#[test]
fn the_home_screen_leads_to_a_saved_domain_and_back_to_its_game() {
    let mut driver = Driver::at_home();
    driver.store().save_domain("cup", CUP, None).unwrap();
    driver.press("jjjjjjj\n").shows("Choose a world").press("k\n").shows("You are Mrs Wren").press("n\n2^");
    driver.shows("1 choice made").press("\n").shows("Turn 2").press("^dy").shows("Choose a world");
    assert!(driver.saved_choices().is_empty());
}

#[test]
fn a_game_that_cannot_start_says_why_and_a_damaged_one_is_set_aside() {
    let mut driver = Driver::in_game();
    let home = driver.press("1").home.path().to_owned();
    let nobody = GameRequest { part: Some("Zed".to_owned()), ..request(true) };
    Driver::beside(&home, opening(nobody))
        .shows("cannot be played")
        .shows("Zed")
        .press("1ur^")
        .shows("Play Sokoban");
    std::fs::write(home.join("library/game/cup-as-mrs-wren.json"), "{").unwrap();
    Driver::beside(&home, opening(request(true))).shows("damaged").shows("Turn 1");
    assert!(home.join("library/game/cup-as-mrs-wren.damaged-1").exists());
}
