//! The generate screen: playing a pack while it grows, and the nearest level of one that falls short.

use std::sync::mpsc::Sender;

use super::*;
use crate::anytime::{Observer, Progress, Run, Stop};
use crate::sokoban::generator::result::{BestSoFar, GeneratedPack};
use crate::sokoban::generator::{Error, Request, Style};
use crate::sokoban::testing::board;
use crate::sokoban::{Level, Pack, Solution};
use crate::tui::sokoban::Generator;

/// Stands in for the generator, so that a test decides when each level is ready.
pub struct ScriptedSearch(Receiver<Step>);

/// Each step lists levels by their pushes.
enum Step {
    Ready(Vec<usize>),
    Finish(Vec<usize>),
}

/// A corridor that takes so many pushes to the right.
fn corridor(pushes: usize) -> Level {
    let wall = "#".repeat(pushes + 4);
    let board = board(&format!("{wall}|#@${}.#|{wall}", " ".repeat(pushes - 1)));
    let solution = Solution::from_lurd(&board, &"R".repeat(pushes)).ok();
    Level {
        solution,
        optimal: true,
        style: Some(Style::Compact),
        ..Level::new(format!("Corridor {pushes}"), board)
    }
}

fn request() -> Request {
    Request::new().seed(7).count(3)
}

impl Run for ScriptedSearch {
    type Output = GeneratedPack;
    type Best = BestSoFar;
    type Error = Error;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, BestSoFar>) -> Result<GeneratedPack, Error> {
        let levels = loop {
            match self.0.recv_timeout(Duration::from_millis(5)) {
                Ok(Step::Ready(levels)) => {
                    let ready: Vec<Level> = levels.into_iter().map(corridor).collect();
                    let best = BestSoFar { level: ready.last().cloned(), difficulties: Vec::new(), ready };
                    observe(Progress::improved(0.001, &|| Some(best.clone())));
                }
                Ok(Step::Finish(levels)) => break levels,
                Err(_) if stop.is_requested() => break vec![2, 3, 4],
                Err(_) => {}
            }
        };
        let entries = levels.into_iter().map(corridor).map(Ok).collect();
        let pack = Pack { entries, ..request().empty_pack() };
        Ok(GeneratedPack { pack, shortfall: None, nearest: None, proposed_difficulties: Vec::new() })
    }
}

/// A driver that is playing the first level of a pack whose other two are still growing.
fn playing_first_level() -> (Driver, Sender<Step>) {
    let (mut driver, (script, steps)) = (Driver::at_home(), mpsc::channel());
    driver.app.open_with(|context| Box::new(Generator::following(request(), ScriptedSearch(steps), context)));
    driver.tap("\n").shows("Growing");
    script.send(Step::Ready(vec![2])).unwrap();
    driver.wait_for(|text| text.contains("Level 1 is ready")).shows("compact · 2 pushes");
    driver.tap("\n").shows("Level 1 of 3");
    (driver, script)
}

#[test]
fn solving_waits_for_the_next_level_and_the_pack_is_saved_behind_the_player() {
    let (mut driver, script) = playing_first_level();
    driver.tap("ll").shows("Solved").shows("Press Enter for the").tap("\n").shows("Waiting for level 2");
    script.send(Step::Ready(vec![2, 3])).unwrap();
    driver.wait_for(|text| text.contains("Level 2 of 3")).tap("l^").shows("1 of 3 solved").shows("Growing");
    assert_eq!(driver.tap("\n").saved_count(), 0);

    let before = driver.text(80, 24);
    script.send(Step::Finish(vec![2, 3, 4])).unwrap();
    assert_eq!(driver.wait_until_saved().text(80, 24), before);
    driver.tap("ll\n").shows("Corridor 4").tap("^^").shows("Saved as Nettle Gate");
    assert_eq!(driver.saved_count(), 1);
}

#[test]
fn the_player_stays_on_the_board_when_the_finished_pack_has_another_order() {
    let (mut driver, script) = playing_first_level();
    driver.tap("l");
    script.send(Step::Finish(vec![1, 2, 3])).unwrap();
    driver.wait_until_saved().shows("Level 2 of 3").shows("Corridor 2").shows("Pushes 1");
    driver.tap("l\n").shows("Corridor 3").tap("^").shows("Corridor 2 ★★★").shows("1 of 3 solved");
}

#[test]
fn a_wait_ends_when_no_further_level_comes() {
    let (mut driver, script) = playing_first_level();
    driver.tap("ll\n").shows("Waiting for level 2");
    script.send(Step::Finish(vec![2])).unwrap();
    driver.wait_until_saved().shows("Level 1 of 1").tap("\n").shows("1 of 1 solved");
}

#[test]
fn quitting_in_play_keeps_the_best_so_far_and_the_game() {
    for keys in ["lq", "l"] {
        let (mut driver, _script) = playing_first_level();
        assert_eq!((driver.tap(keys).interrupt(), driver.saved_count()), (vec![], 1));
        // The home screen of that launch was drawn before the first had ended.
        driver.interrupt();
        driver.shows("Back to Nettle Gate").press("p").shows("Level 1 of 3").shows("Pushes 1");
    }
}

#[test]
fn the_real_generator_offers_the_level_that_its_pack_begins_with() {
    let mut driver = Driver::at_home();
    driver.tap("glj3kk7\n");
    // The search may be over before the first frame, and Enter must open level 1 then too.
    driver.wait_for(|text| text.contains("Press Enter to play")).tap("\n").shows("Level 1 of 3");
    let header = driver.text(80, 24).lines().next().unwrap().to_owned();
    let pack = driver.wait_until_saved().store().open_pack(&PackId::Library("nettle-gate".into())).unwrap();
    assert!(header.ends_with(&pack.levels().next().unwrap().title), "{header}");
}

#[test]
fn the_chosen_style_is_described_and_made() {
    let mut driver = Driver::at_home();
    driver.press("glj1jjjll").shows("Style: symmetric").shows("Room and goals are exactly");
    let pack = driver
        .press("kkkkk7\n")
        .shows("symmetric · easy")
        .store()
        .open_pack(&PackId::Library("nettle-gate".into()));
    assert!(pack.unwrap().levels().all(|level| level.style == Some(Style::Symmetric)));
}

#[test]
fn the_nearest_level_is_marked_and_can_be_played_and_kept() {
    let mut driver = Driver::at_home();
    driver.press("ghj1j5x5kkk1\n").shows("Nearest miss").shows("Not what you asked for (too easy");
    assert_eq!(driver.press("n").shows("(nearest miss) › Nearest miss").press("^^").saved_count(), 0);
    assert_eq!(driver.press("ss").shows("Kept in the library").saved_count(), 1);
    let store = driver.store();
    let name = store.listings(ContentKind::Packs).pop().unwrap().name;
    assert!(store.open_pack(&PackId::Library(name)).unwrap().notes.contains("too easy"));
}

impl Driver {
    fn wait_until_saved(&mut self) -> &mut Self {
        while self.saved_count() == 0 {
            self.wakes.recv_timeout(Duration::from_secs(60)).unwrap();
            self.app.refresh(Instant::now());
        }
        self
    }
}
