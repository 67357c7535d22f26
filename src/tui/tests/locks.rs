//! Locking squares in the editor, and having the rest grown.

use super::*;
use crate::store::Draft;

const EDITOR: &str = "jjjjj\n";
/// Chooses easy levels, which are the quickest to grow, and closes the options.
const EASY: &str = "tll^";

fn editing() -> Driver {
    let mut driver = Driver::at_home();
    driver.press(EDITOR);
    driver
}

impl Driver {
    fn draft(&mut self) -> Draft {
        self.app.autosave();
        self.store().drafts().unwrap().remove(0)
    }

    fn drag_to(&mut self, column: u16, row: u16) -> &mut Self {
        let kind = MouseEventKind::Drag(MouseButton::Left);
        self.app.handle(&TerminalEvent::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self
    }
}

#[test]
fn keys_lock_a_square_a_rectangle_or_all_that_is_drawn_and_undo_takes_it_back() {
    let mut driver = editing();
    assert_eq!(driver.press("o").shows("@@!").draft().locks[2], "--!-----");
    assert_eq!(
        driver.press("rljj\n").draft().locks[1..6],
        ["--------", "--!!----", "--!!----", "--!!----", "--------"]
    );
    assert_eq!(driver.press("rkk^rjr").draft().locks[2..5], ["--!-----", "--!-----", "--!!----"]);
    driver.press("uuu").shows("Locked (o, r, a) 0").press("a").shows("Locked (o, r, a) 29");
    driver.press("oa").shows("Locked (o, r, a) 0");
}

#[test]
fn the_mouse_locks_by_dragging_and_ends_a_rectangle() {
    let mut driver = editing();
    // The starter room is drawn from column 10 and row 5, with tiles of 4 by 2.
    driver.press("oo").click("┏━━┓", 0).drag_to(30, 9).drag_to(34, 9);
    assert_eq!(driver.draft().locks[2], "----!!!-");
    assert_eq!(driver.press("r").click(" ╭╮ ", 0).draft().locks[2..5], ["----!!!-", "-----!!-", "-----!!-"]);
}

#[test]
fn locks_show_in_every_theme_and_at_every_size_of_tile() {
    for (theme, ascii) in [(ThemeName::Dark, false), (ThemeName::Light, true), (ThemeName::Mono, false)] {
        // The cursor visits a wall, floor, the player, a box and a goal, and then leaves them.
        for (there, back) in [("kk", "jjj"), ("k", "jj"), ("", "j"), ("ll", "hhj"), ("jjlll", "hhhk")] {
            let mut driver = Driver::new(None, theme, ascii);
            let board = |driver: &Driver, (width, height): (u16, u16)| {
                let frame = driver.frame(width, height);
                let area = Rect::new(0, 1, width - 29, height - 2);
                area.positions().map(|position| frame[position].clone()).collect::<Vec<_>>()
            };
            let sizes = [(60, 12), (80, 24), (160, 48)];
            driver.press(EDITOR).press("j");
            let before = sizes.map(|size| board(&driver, size));
            driver.press("k").press(there).press("o").press(back);
            for (size, before) in sizes.into_iter().zip(before) {
                assert!(board(&driver, size) != before, "{there} at {size:?}");
            }
        }
    }
}

#[test]
fn a_sketch_is_grown_round_its_locks_again_and_again_and_that_can_be_undone() {
    let mut driver = editing();
    let sketch = driver.press("eglgjga").shows("Not a level yet").draft();
    assert_eq!(sketch.board[2..4], ["  ..", "   ."]);
    let first = driver.press(EASY).press("m").shows("Grown.").shows("Solvable").draft();
    let second = driver.press("m").draft();
    for grown in [&first, &second] {
        assert_eq!((&grown.board[2][2..4], &grown.board[3][3..4], &grown.locks), ("..", ".", &sketch.locks));
    }
    assert_ne!(first, second);
    assert_eq!(driver.press("u").draft(), first);
    assert_eq!(driver.press("u").draft(), sketch);
}

#[test]
fn locks_that_cannot_be_met_are_explained_and_change_nothing() {
    let mut driver = editing();
    let sketch = driver.press("hkba").draft();
    assert_eq!(driver.press("m").shows("The locked box at row 2, column 2 can never move").draft(), sketch);
}

#[test]
fn locks_outlive_the_program_and_a_save_of_their_level() {
    let mut driver = editing();
    driver.press("orlj\n").shows("(not saved)").interrupt();
    driver
        .press(EDITOR)
        .shows("Locked (o, r, a) 4")
        .press("s")
        .shows("Saved as level 1")
        .press("nws")
        .interrupt();
    driver.press(EDITOR).shows("Locked (o, r, a) 0").press("\t").shows("Locked (o, r, a) 4");
}
