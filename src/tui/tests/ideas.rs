//! The hint that names an idea, and the texts of the lessons.

use super::*;
use crate::sokoban::Pack;
use crate::sokoban::ideas::Idea;
use crate::wording;

/// The box must go left before it can be pushed right.
const AWAY: &str = "######\n### @#\n#  $.#\n#   ##\n######";

/// The words of the side panel on an 80x24 screen.
fn panel_text(driver: &Driver) -> String {
    let text = driver.text(80, 24);
    let panel = text.lines().filter_map(|line| line.split('│').nth(1));
    panel.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_first_hint_names_the_idea_and_marks_nothing() {
    let mut driver = Driver::mono(AWAY);
    let board = |driver: &Driver| -> Vec<_> {
        driver.frame(80, 24).content.chunks(80).flat_map(|row| row[..50].to_vec()).collect()
    };
    let unmarked = board(&driver);
    driver.press("t").shows("Push away first");
    assert_eq!(board(&driver), unmarked);
    assert!(driver.text(40, 12).contains("Push away first"));
    driver.press("t").shows("The marked box moves");
    assert_ne!(board(&driver), unmarked);
    driver.press("t").shows("left.").press("jht").shows("The marked box moves");
}

#[test]
fn a_player_who_is_past_the_idea_is_shown_the_box() {
    Driver::mono(AWAY).press("jhjhhkt").shows("The marked box moves");
}

#[test]
fn a_lost_position_is_told_first_and_the_idea_is_kept_for_later() {
    let mut driver = Driver::mono(AWAY);
    driver.press("wjhht").wait_for(|text| text.contains("No way to win"));
    driver.press("uut").shows("Push away first");
}

#[test]
fn a_levels_own_idea_is_told_whole() {
    for idea in Idea::ALL {
        let rows: Vec<_> = AWAY.lines().collect();
        let mut driver = Driver::mono(&serde_json::json!([{"board": rows, "idea": idea}]).to_string());
        let (name, sentence) = wording::ideas::hint(idea);
        let panel = panel_text(driver.press("t"));
        assert!(panel.contains(&format!("{name} {sentence}")) && panel.ends_with("moves next."), "{panel}");
    }
}

#[test]
fn each_lesson_shows_its_whole_text_and_leads_to_the_next() {
    let mut driver = Driver::new(None, ThemeName::Mono, false);
    driver.press("\n");
    for level in Pack::built_in("lessons").unwrap().levels() {
        let panel = panel_text(&driver);
        assert!(panel.contains(&level.title) && panel.ends_with(&level.notes), "{panel}");
        let keys = level.solution().unwrap().directions().map(|way| ['h', 'k', 'l', 'j'][way as usize]);
        driver.press(&keys.collect::<String>()).shows("Solved!").press("\n");
    }
    driver.shows("Level 1 of");
}
