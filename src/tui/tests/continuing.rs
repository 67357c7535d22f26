//! What a player is given next: the built-in packs in their order, and endless levels that never repeat.

use super::*;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::model::similarity::room_key;
use crate::sokoban::{Game, Level, Pack};

impl Driver {
    fn pack(&self, name: &str) -> Pack {
        self.store().open_pack(&PackId::Library(name.to_owned())).unwrap()
    }

    /// Stores what a player would have who has solved so many levels of a pack, and was last at the next.
    fn with_solved(name: &str, count: usize) -> Self {
        let mut driver = Self::at_home();
        let (store, pack) = (driver.store(), driver.pack(name));
        for level in pack.levels().take(count) {
            let mut game = Game::new(level.board.clone());
            game.step_all(level.solution.as_ref().unwrap().directions());
            store.save_game(&game).unwrap();
        }
        let last_open = (count + 1).min(pack.entries.len());
        store.save_recent(&PackId::Library(name.to_owned()), &pack, last_open).unwrap();
        driver.interrupt();
        driver
    }

    fn solve(&mut self, level: &Level) -> &mut Self {
        self.paste(&level.solution.as_ref().unwrap().to_string()).press("uy")
    }

    fn endless_level(&self) -> Level {
        self.store().endless().unwrap().level.unwrap()
    }
}

#[test]
fn a_new_player_gets_the_first_level_of_the_first_pack_and_a_returning_one_their_own() {
    let mut driver = Driver::at_home();
    let first = driver.pack(&driver.store().listings(ContentKind::Packs)[0].name);
    driver.press("\n").shows(&format!("› {} ›", first.title)).shows("Level 1 of");
    Driver::with_solved("seedlings", 2).shows("Back to Seedlings").press("\n").shows("Level 3 of 20");
}

#[test]
fn finishing_a_built_in_pack_leads_to_the_next_at_once_and_at_the_next_launch() {
    let mut driver = Driver::with_solved("seedlings", 19);
    let last = driver.pack("seedlings").levels().last().cloned().unwrap();
    driver
        .press("p")
        .solve(&last)
        .shows("That completes the")
        .press("\n")
        .shows("› Thicket ›")
        .shows("Level 1 of");
    driver.press("^").shows("Treewright › Thicket").shows("Levels: 0 of");
    Driver::with_solved("seedlings", 20).shows("You have finished Seedlings").press("p").shows("› Thicket ›");
}

#[test]
fn a_pack_with_a_skipped_level_is_not_left() {
    let mut driver = Driver::with_solved("seedlings", 18);
    let last = driver.pack("seedlings").levels().last().cloned().unwrap();
    driver.press("pn").solve(&last).press("\n").shows("19 of 20 solved");
}

#[test]
fn endless_play_repeats_no_room_though_every_launch_has_the_same_seeds() {
    let mut driver = Driver::at_home();
    std::fs::write(driver.store().settings_file(), "[sokoban.generate]\nstyle = \"symmetric\"\n").unwrap();
    let mut rooms = Vec::new();
    for _ in 0..4 {
        driver.interrupt();
        let level = driver.press("e").endless_level();
        assert!(
            !rooms.contains(&room_key(&level.board)) && level.style == Some(Style::Symmetric),
            "{}",
            level.board
        );
        rooms.push(room_key(&level.board));
        // Without its rating and its level, the game asks for the very same level again.
        std::fs::remove_file(driver.home.path().join("progress/sokoban/endless.json")).unwrap();
    }
    assert_eq!(driver.store().played_rooms().unwrap(), rooms);
}
