//! Points of view and mysteries in the reader and the studio.

use super::story::pie_story;
use super::*;
use crate::anytime::Run;
use crate::story::model::event::NamedEvent;
use crate::story::settings::Settings;
use crate::story::{Domain, Length, Method, Request, Story};

pub(super) const CUP: &str = include_str!("../../../tests/fixtures/cup.toml");
/// What only the truth, or the solution, has in it.
const SPOILERS: [&str; 7] =
    ["sail bag", "Pocket", "innocent", "Cora is caught", "for herself", "too short", "+ silver cup"];

/// Each state's name, and the keys that lead there from the reader.
const SCENES: [(&str, &str); 5] = [
    ("mystery_stop", "jjjjjjjjj"),
    ("mystery_notebook", "jjj\t\t\t"),
    ("mystery_accuse", "a"),
    ("mystery_solved", "a2"),
    ("mystery_sides", "v"),
];

pub(super) fn cup() -> Domain {
    Domain::from_source(&Source::embedded("cup.toml", CUP)).unwrap()
}

/// The events are given, so that their order does not depend on the planner.
fn cup_story() -> Story {
    let plot = "steal Cora cup, miss Wren Cora cup, walk Wren loft, measure Wren, ask Wren Cora, walk Wren hall, \
        ask Wren Dot, ask Wren Abel, unmask Wren Cora";
    let event = |words: &str| {
        let mut words = words.split_whitespace().map(str::to_owned);
        NamedEvent { action: words.next().unwrap(), arguments: words.collect() }
    };
    let settings = Settings {
        keep: plot.split(',').map(event).collect(),
        ..Settings::new(Method::Hybrid, Length::Short)
    };
    Request::new(cup()).settings(settings).seed(1).run().unwrap()
}

fn scenes(theme: ThemeName, ascii: bool) -> impl Iterator<Item = (&'static str, Driver)> {
    SCENES.into_iter().map(move |(name, keys)| {
        let mut driver =
            Driver::opening(Opening::Story(StoryScreen::Reader(Some(cup_story().into()))), theme, ascii);
        driver.press(keys);
        (name, driver)
    })
}

impl Driver {
    /// The window is so wide that no phrase is broken.
    #[track_caller]
    fn spoils_nothing(&mut self) -> &mut Self {
        let text = self.text(200, 60);
        let page = text.lines().map(|line| line.chars().skip(40).take(90).collect::<String>());
        let page = page.collect::<Vec<_>>().join(" ").replace(['│', '▸'], " ");
        let page = page.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(!SPOILERS.iter().any(|words| text.contains(words) || page.contains(words)), "{text}");
        self
    }
}

#[test]
fn each_screen_looks_as_it_did() {
    for (name, driver) in scenes(ThemeName::Mono, false) {
        insta::assert_snapshot!(name, driver.text(80, 24));
    }
}

#[test]
fn each_screen_draws_at_every_size_from_nothing() {
    check_every_size(scenes);
}

#[test]
fn no_key_that_is_held_down_passes_the_stop_and_no_panel_gives_the_truth_away() {
    for key in "jl \nwrf".chars().map(String::from) {
        let mut driver = Driver::reading(cup_story());
        for _ in 0..12 {
            driver.press(&key).spoils_nothing();
        }
    }
    let mut driver = Driver::reading(cup_story());
    for _ in 0..8 {
        for key in ["j", "\t", "\t", "\t", "\t"] {
            driver.press(key).spoils_nothing();
        }
    }
    driver.key(KeyCode::End).key(KeyCode::PageDown).spoils_nothing().press("v\n").spoils_nothing();
    driver.press("kkr").spoils_nothing().press("n").press("x").spoils_nothing().shows("a accuse");
}

#[test]
fn an_accusation_is_judged_and_the_page_goes_on() {
    for (keys, verdict) in [("a1", "wrong: it was not Abel"), ("a2", "right: it was Cora"), ("a4", "Event")] {
        Driver::reading(cup_story()).press(keys).shows(verdict).shows("too short").lacks("Who did it?");
    }
    let mut driver = Driver::reading(cup_story());
    driver.key(KeyCode::End).press("l").shows("Just read on").shows("Poured the tea").press("^");
    driver.spoils_nothing().press("a4n").spoils_nothing().press("u").lacks("Who did it?");
}

#[test]
fn the_notebook_grows_with_the_page() {
    let mut driver = Driver::reading(cup_story());
    driver
        .press("\t\t\t")
        .shows("Nothing is noted yet")
        .key(KeyCode::End)
        .shows("The shelf is seven feet up");
    driver.shows("Abel │ │ ★ Needs a crate");
}

#[test]
fn another_side_is_told_after_a_warning_and_can_be_taken_back() {
    let mut driver = Driver::reading(cup_story());
    driver
        .press("v")
        .shows("Careful")
        .press("1j")
        .shows("Pocket the prize")
        .lacks("'s side")
        .lacks("(not saved)");
    driver.press("u").shows("Mrs Wren's side").spoils_nothing();
}

#[test]
fn one_side_has_only_what_that_actor_saw_and_none_of_the_others_reasons() {
    let mut driver = Driver::reading(pie_story());
    driver.press("jjj").shows("had been misled").press("v").click("Nora Pike", 0).shows("Nora Pike's side");
    driver.shows("Nora wanted to teach").lacks("misled").lacks("What came of it").lacks("crumb");
    driver.press("<j").shows("Event 1 of").shows("As Nora saw it").lacks("escape").lacks("Tell tales");
}

#[test]
fn previews_stop_before_the_solution_until_it_is_asked_for() {
    let mut driver = Driver::steering(CUP);
    driver.shows("The solution is hidden").lacks("sail bag").lacks("• Pocket").press("\t").lacks("• Cora is");
    driver.press("\t\t").shows("◂ hidden ▸").press("r").lacks("hidden").press("\t\t").shows("• Pocket");
    driver.press("s^kkkkk\n").shows("Who did it?").spoils_nothing();
}
