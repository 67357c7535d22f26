//! The studio and the reader, on a small domain of their own.

use ratatui::style::Modifier;

use super::*;
use crate::anytime::Run;
use crate::store::ContentKind;
use crate::story::settings::Settings;
use crate::story::{Domain, Length, Method, Request, Story};

const FAIR: &str = include_str!("../../../tests/fixtures/fair.toml");
/// These leave one plot, in which Tom eats Nora's pie and lets Walter take the blame.
const PINS: [(&str, &str); 5] = [
    ("premise", "pie"),
    ("village", "Ashby"),
    ("cook.name", "Nora Pike"),
    ("lad.name", "Tom Reed"),
    ("gardener.name", "Walter Finch"),
];

/// Each state of these screens: its name, and the keys that lead there from the studio.
const STUDIO_SCENES: [(&str, &str); 9] = [
    ("studio_actions", "jj4"),
    ("studio_goals", "\tj9"),
    ("studio_cast", "\t\tjjjh"),
    ("studio_draw", "\t\t\tp"),
    ("studio_typing", "\t\t\t/: village\ntLittle"),
    ("studio_story", "\t\t\t\t"),
    ("studio_help", "\t\t\t?"),
    ("stories", "s^kkkkk\n"),
    ("stories_none", "^kkkkk\n"),
];
/// The same, from the reader.
const READER_SCENES: [(&str, &str); 5] = [
    ("reader_opening", ""),
    ("reader_event", "jjj"),
    ("reader_why", "jjj\t"),
    ("reader_map", "jjj\t\t"),
    ("reader_help", "?"),
];

fn domain(text: &str) -> Domain {
    Domain::from_source(&Source::embedded("fair.toml", text)).unwrap()
}

/// The story of the pie. Its journeys are untold, whatever the narrator chose.
pub(super) fn pie_story() -> Story {
    let pins = PINS.map(|(key, value)| (key.to_owned(), value.to_owned())).into();
    let settings = Settings { pins, ..Settings::new(Method::Hybrid, Length::Short) };
    let mut story = Request::new(domain(FAIR)).settings(settings).seed(1).run().unwrap();
    story.events.iter_mut().filter(|event| event.movement).for_each(|event| event.span = None);
    story
}

fn scenes(theme: ThemeName, ascii: bool) -> impl Iterator<Item = (&'static str, Driver)> {
    let studio =
        STUDIO_SCENES.into_iter().map(|(name, keys)| (name, keys, StoryScreen::Studio(domain(FAIR))));
    let reader = READER_SCENES
        .into_iter()
        .map(|(name, keys)| (name, keys, StoryScreen::Reader(Some(pie_story().into()))));
    studio.chain(reader).map(move |(name, keys, screen)| {
        let mut driver = Driver::opening(Opening::Story(screen), theme, ascii);
        driver.wait_while("Writing").press(keys);
        (name, driver)
    })
}

impl Driver {
    pub(super) fn in_studio() -> Self {
        Self::steering(FAIR)
    }

    pub(super) fn in_reader() -> Self {
        Self::reading(pie_story())
    }

    pub(super) fn steering(text: &str) -> Self {
        let mut driver =
            Self::opening(Opening::Story(StoryScreen::Studio(domain(text))), ThemeName::Mono, false);
        driver.wait_while("Writing");
        driver
    }

    pub(super) fn reading(story: Story) -> Self {
        Self::opening(Opening::Story(StoryScreen::Reader(Some(story.into()))), ThemeName::Mono, false)
    }

    pub(super) fn key(&mut self, code: KeyCode) -> &mut Self {
        self.app.handle(&TerminalEvent::Key(code.into()));
        self.wait_while("Writing")
    }

    /// The words in reverse video between the header and the footer.
    pub(super) fn lit(&self, width: u16, height: u16) -> String {
        let frame = self.frame(width, height);
        let cells = &frame.content[width.into()..frame.content.len() - usize::from(width)];
        let lit =
            cells.iter().map(|it| if it.modifier.contains(Modifier::REVERSED) { it.symbol() } else { " " });
        lit.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Saves the story on the screen, and takes it out of the library again.
    fn story(&mut self) -> Story {
        let store = Store::at(self.press("s").home.path());
        let story = store.listed_story(&store.listings(ContentKind::Stories)[0].name).unwrap();
        std::fs::remove_dir_all(self.home.path().join("library")).unwrap();
        story
    }

    #[track_caller]
    pub(super) fn lacks(&mut self, words: &str) -> &mut Self {
        let text = self.text(200, 60);
        assert!(!text.contains(words), "{text}");
        self
    }
}

fn actions(story: &Story) -> Vec<&str> {
    story.events.iter().filter(|event| !event.movement).map(|event| event.action()).collect()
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
fn a_large_window_has_the_map_the_page_and_the_why_side_by_side() {
    insta::assert_snapshot!("reader_wide", Driver::in_reader().press("jjj").text(180, 30));
}

#[test]
fn each_told_event_is_lit_in_turn_at_any_width() {
    let story = pie_story();
    assert_eq!(actions(&story), ["gobble", "tell-tales", "scold", "own-up"]);
    let mut driver = Driver::reading(story.clone());
    assert_eq!(driver.lit(80, 24), "");
    for scene in &story.scenes {
        for span in story.events[scene.events()].iter().filter_map(|event| event.span.clone()) {
            let told: String = scene.text.chars().take(span.end).skip(span.start).collect();
            driver.press("j");
            for (width, height) in [(80, 24), (40, 12), (64, 14), (200, 60)] {
                assert_eq!(driver.lit(width, height), told.trim(), "{width}x{height}");
            }
        }
    }
    driver.shows("Event 4 of 4");
}

#[test]
fn without_a_usable_span_the_events_sentence_is_lit_or_else_its_paragraph() {
    let mut story = pie_story();
    let first = story.events.iter().position(|event| !event.movement).unwrap();
    let scene = story.scenes.iter().position(|scene| scene.events.contains(&first)).unwrap();
    story.events[first].text = "Tom ate.".to_owned();
    story.events[first].span = Some(5..9000);
    for (text, lit) in [("Zoë slept. Tom ate. It rained.", "Tom ate."), ("All was quiet.", "All was quiet.")]
    {
        story.scenes[scene].text = text.to_owned();
        assert_eq!(Driver::reading(story.clone()).press("j").lit(80, 24), lit);
    }
    story.scenes.iter_mut().for_each(|scene| scene.text.clear());
    Driver::reading(story).press("jjl").click("│", 4).shows("and why");
}

#[test]
fn a_journey_is_lit_with_the_act_that_it_leads_to_and_is_rewritten_with_it() {
    let mut story = pie_story();
    let scene = story.scenes.iter().position(|scene| scene.events.contains(&1)).unwrap();
    assert!(story.events[0].movement && story.scenes[scene].events.start == 0);
    (story.events[0].span, story.events[1].span) = (Some(0..9), Some(10..17));
    story.scenes[scene].text = "Tom went. He ate. It rained.".to_owned();
    let mut driver = Driver::reading(story);
    assert_eq!(driver.press("j").lit(80, 24), "Tom went. He ate.");
    let settings = driver.press("f").story().settings.clone();
    assert!(settings.keep.is_empty() && settings.forbid.len() == 1);
}

#[test]
fn the_why_gives_the_want_the_plan_and_the_lie_and_the_map_only_this_storys_people() {
    let mut driver = Driver::in_reader();
    driver.press("jjj\t").shows("Nora wanted to teach Walter a lesson.").shows("Nora had been misled:");
    driver.shows("plum on both sleeves").shows("More so (×1.8): a name had been named");
    driver.press("w").shows("Tom wanted to escape the blame.").lacks("misled");
    driver.press("\t").shows("Walter").lacks("Simeon").lacks("bell").lacks("gardener").lacks("marrow");
    driver.press("^").shows("Event 2 of 4");

    let story = Request::new(domain(FAIR)).goal("prize", 1).seed(1).run().unwrap();
    let mut driver = Driver::reading(story);
    driver.press("j\t").shows("wanted to win first prize.").shows("Take prize");
}

#[test]
fn the_map_leaves_out_an_actor_whom_an_effect_moves_untold() {
    let text = FAIR.replace("effects = \"entered(who)\"", "effects = ['entered(who)', 'at(hermit, green)']");
    let story = Request::new(domain(&text)).goal("prize", 1).seed(1).run().unwrap();
    Driver::reading(story).press("j").shows("● Village green").lacks("Simeon").lacks("tower");
}

#[test]
fn a_click_chooses_a_sentence_and_an_arrow_goes_on_from_the_scrolled_page() {
    let mut driver = Driver::in_reader();
    driver
        .click("sleeves", 2)
        .shows("Event 2 of 4")
        .click("pie, standing up, behind", 0)
        .shows("Event 1 of 4");
    let mut story = pie_story();
    story.scenes[0].text = "Nothing happened. ".repeat(60);
    let mut driver = Driver::reading(story);
    assert!(!driver.shows("The Last Plum Pie │").text(80, 24).contains("crumb"));
    driver.key(KeyCode::PageDown).key(KeyCode::PageDown).shows("scrubbing").shows("The story");
    driver.press("k").shows("Event 4 of 4").press("<").shows("The Last Plum Pie │");
}

#[test]
fn the_reader_rewrites_from_an_event_in_the_same_situation_and_can_go_back() {
    let mut driver = Driver::in_reader();
    let before = driver.press("jjjj").text(200, 60);
    driver.press("f").shows("Rewritten from here").shows("Write note");
    let rewritten = driver.story();
    assert_eq!(actions(&rewritten), ["gobble", "tell-tales", "scold", "write-note"]);
    assert_eq!(rewritten.situation, pie_story().situation);
    assert_eq!(driver.press("u").text(200, 60), before);
    driver.press("fs").shows("Saved as").press("^kkkkk\n").shows("d delete").press("dy").shows("None yet");
}

#[test]
fn another_story_in_the_reader_is_no_work_but_asks_before_it_replaces_some() {
    let mut driver = Driver::in_reader();
    driver.press("jjjjfn").shows("You have not saved").press("x").shows("Another story").shows("The story");
    let story = driver.lacks("(not saved)").story();
    assert!(story.settings.keep.is_empty() && story.settings.avoid.len() == 1);
    driver.press("uu").shows("Event 4 of 4");
}

#[test]
fn an_edit_keeps_the_seed_and_another_story_avoids_the_last() {
    let mut driver = Driver::in_studio();
    let first = driver.story();
    let second = driver.press("n").lacks("(not saved)").story();
    assert!(second.seed != first.seed && second.situation["premise"] != first.situation["premise"]);
    let edited = driver.press("7").shows("(not saved)").story();
    assert_eq!((edited.seed, &edited.settings.avoid), (second.seed, &second.settings.avoid));
    assert_eq!(edited.situation, second.situation);
}

#[test]
fn a_new_story_is_shown_from_its_first_line() {
    let long = FAIR.replace("{village}.", &format!("{{village}}.{}", " And so on.".repeat(90)));
    let mut driver = Driver::steering(&long.replace("{village}, and", &"{village}, and so on, ".repeat(50)));
    for key in ["n", "5"] {
        assert!(!driver.text(80, 24).contains("PgUp"));
        driver.key(KeyCode::PageDown).shows("PgUp").press(key);
    }
    assert!(!driver.text(80, 24).contains("PgUp"));
}

#[test]
fn a_slider_follows_the_mouse_and_the_story_follows_the_slider() {
    let mut driver = Driver::in_studio();
    driver.click("Cloudburst", 19).wait_while("Writing").shows("Cloudburst ●|······· 0.00");
    let kind = MouseEventKind::Drag(MouseButton::Left);
    driver.app.handle(&TerminalEvent::Mouse(MouseEvent {
        kind,
        column: 33,
        row: 0,
        modifiers: KeyModifiers::NONE,
    }));
    driver.wait_while("Writing").shows("• Cloudburst ━|━━━━━━● 1.00");
    assert!(actions(&driver.story()).contains(&"cloudburst"));
    assert!(driver.key(KeyCode::Backspace).story().settings.believe.is_empty());
    driver.press("1").shows("● 1.00").press("kkklh").shows("●········ 0.01");
}

#[test]
fn seventy_actions_are_all_reached_and_no_label_is_cut() {
    let action = |number| {
        format!(
            "[actions.a{number}]\nlabel = 'Rehearse the hymn numbered {number} with the whole choir'\n\
             params = 'who: actor'\neffects = 'proud(who)'\nbelievability = 0\nsay = '{{who}} sang.'\n"
        )
    };
    let mut driver = Driver::steering(&(FAIR.to_owned() + &(0..70).map(action).collect::<String>()));
    for number in [69, 7, 40] {
        driver.press(&format!("/ED {number} W\n"));
        let row = driver.lit(80, 24).replace("●········ 0.00 ", "");
        assert!(row.ends_with(&format!("Rehearse the hymn numbered {number} with the whole choir")), "{row}");
    }
    driver.press("/zebra\n").shows("No row of this tab").press("<");
    for column in [60, 10] {
        let wheel =
            MouseEvent { kind: MouseEventKind::ScrollDown, column, row: 5, modifiers: KeyModifiers::NONE };
        driver.app.handle(&TerminalEvent::Mouse(wheel));
    }
    assert!(driver.lit(80, 24).contains("Eat what is"));
}

#[test]
fn goals_can_be_taken_from_the_premise_and_given_back() {
    let mut driver = Driver::in_studio();
    driver.press("\t").shows("◂ yes ▸").press("k1").shows("Wet weather").lacks("wet-weather");
    assert_eq!(driver.story().settings.goals, ["wet-weather".parse().unwrap()]);
    driver.press("2").shows("Goals not met: Wet weather (1 of 2)");
    assert!(driver.press("0").shows("premise yes").story().settings.goals.is_empty());
    let story = driver.press("jl").shows("◂ no ▸").story();
    assert!(!story.settings.goals.is_empty() && driver.press("l").story().settings.goals.is_empty());

    let mut driver = Driver::steering(&FAIR.replace("default-goals = []", "default-goals = 'peace'"));
    driver.lacks("premise").press("\tj0").shows("A story needs a goal").lacks("(not saved)");
}

#[test]
fn a_pin_outlasts_another_story_and_a_typed_name_is_told() {
    let mut driver = Driver::in_studio();
    let story = driver.story();
    driver.press("\t\t\tp").shows("• pinned").press("s").shows("saved already");
    let first = story.situation["premise"].clone();
    let changed = driver.press("l").story().situation["premise"].clone();
    assert!(changed != first && driver.press("nn").story().situation["premise"] == changed);
    assert!(driver.press("p").story().settings.pins.is_empty());
    let story = driver.press("/village\ntQuod {x} Hill\n").story();
    assert!(story.text.contains("Quod {x} Hill"), "{}", story.text);
    driver.press("tnever mind^").lacks("never mind").press("t\n").lacks("Quod");
}

#[test]
fn an_impossible_pin_is_explained_and_can_be_taken_out() {
    let mut driver = Driver::steering(&format!("{FAIR}\n[pins]\npremise = 'pie'"));
    driver.press("\t\t\tjp\t\t\t\tjh").shows("No story fits").shows("glutton");
    driver.press("n\t").shows("No story fits").key(KeyCode::Backspace).shows("Score").lacks("No story fits");
}

#[test]
fn the_cast_has_the_drawn_names_and_a_step_back_is_no_change() {
    let mut driver = Driver::in_studio();
    let name = driver.story().situation["cook.name"].clone();
    driver.press("\t\t").shows(&format!("{name} ◂ bakery ▸"));
    driver.lacks("cook").press("h").shows("◂ left out ▸").press("l").lacks("(not saved)");
}

#[test]
fn edits_saved_as_a_domain_come_back_from_the_library() {
    let mut driver = Driver::in_studio();
    driver
        .press("5d")
        .shows("Saved as the domain")
        .press("\t\t\t\th")
        .shows("◂ my-fair ▸")
        .press("\t")
        .shows("0.50");
}
