//! The rule for unsaved work, on each screen and by each way out.

use std::fs;

use super::*;
use crate::sokoban::formats::read::read_pack;
use crate::sokoban::{Level, Pack};

const QUESTION: &str = "You have not saved";
const EDITOR: &str = "jjjjj\n";

impl Driver {
    fn is_asking(&self) -> bool {
        self.text(80, 24).contains(QUESTION)
    }

    fn my_levels(&self) -> Vec<Level> {
        self.store().open_pack(&PackId::my_levels()).unwrap().levels().cloned().collect()
    }

    fn draft_rows(&self, row: usize) -> Vec<String> {
        self.store().drafts().unwrap().iter().map(|draft| draft.board[row].clone()).collect()
    }
}

/// The keys that open a screen and only look at it, and then the keys that change something. They start on the
/// home screen, unless they begin with the name of another.
const CHANGES: [(&str, &str); 7] = [
    ("jjjjj\nhhhhjk", "lllljw"),
    ("studio nhl", "j5"),
    ("reader njjjj", "f"),
    ("kkk\njj\nn", "pllw^"),
    ("kkk\njj\n", "l"),
    ("kk\nk\nn", "2"),
    ("review jjj", " "),
];

fn looking(keys: &str) -> Driver {
    let (mut driver, keys) = match keys.split_once(' ') {
        Some(("review", keys)) => (reviewing(), keys),
        Some(("studio", keys)) => (Driver::in_studio(), keys),
        Some(("reader", keys)) => (Driver::in_reader(), keys),
        _ => (Driver::at_home(), keys),
    };
    driver.press(keys);
    driver
}

#[test]
fn looking_asks_nothing_and_saves_nothing() {
    for (looks, _) in CHANGES {
        let mut driver = looking(looks);
        assert!(!driver.press("q").app.is_running(), "{looks:?}");
        assert_eq!((driver.interrupt(), driver.saved_count()), (vec![], 0), "{looks:?}");
    }
}

#[test]
fn leaving_a_change_asks_and_does_what_is_answered() {
    for (looks, changes) in CHANGES {
        for (answer, saved) in [("^s", 1), ("qx", 0)] {
            let mut driver = looking(looks);
            driver.press(changes).shows("(not saved)");
            // Keys that are held down answer nothing, and Esc stays.
            assert!(driver.press("qqnd").is_asking() && !driver.press("^").is_asking(), "{looks:?}");
            driver.shows("(not saved)").press(answer);
            assert_eq!(driver.app.is_running(), answer == "^s", "{looks:?}");
            assert_eq!((driver.interrupt(), driver.saved_count()), (vec![], saved), "{looks:?} {answer}");
        }
    }
}

#[test]
fn an_interruption_saves_a_change_and_says_where() {
    for (looks, changes) in CHANGES {
        let mut driver = looking(looks);
        let outcomes = driver.press(changes).interrupt();
        assert!(matches!(&outcomes[..], [Ok(_)]) && driver.saved_count() == 1, "{looks:?}: {outcomes:?}");
    }
}

/// The folder that a message names for the copy, which is removed with the result.
fn spare_home(outcomes: &[Result<String, SaveError>]) -> Store {
    let [Err(error)] = outcomes else { panic!("{outcomes:?}") };
    let error = error.to_string();
    assert!(error.contains("cannot be written"), "{error}");
    Store::at(error.split_once("TREEWRIGHT_HOME=").unwrap().1.as_ref())
}

#[test]
fn a_save_that_fails_keeps_the_question_up_and_an_interruption_then_leaves_a_copy() {
    let mut driver = Driver::in_studio();
    fs::write(driver.home.path().join("library"), "").unwrap();
    driver.press("j0qs").shows("cannot be written").shows(QUESTION);
    let spare = spare_home(&driver.interrupt());
    let story = spare.listed_story(&spare.listings(ContentKind::Stories)[0].name).unwrap();
    fs::remove_dir_all(spare.data_folder()).unwrap();
    assert_eq!(story.settings.believe.into_values().collect::<Vec<_>>(), [0.0]);

    driver.press("glj1kk7\n").press("g").shows("You have not saved this pack");
    fs::remove_file(driver.home.path().join("library")).unwrap();
    assert_eq!(driver.press("^^s").saved_count(), 1);
}

#[test]
fn a_win_that_the_disk_refused_is_asked_about_and_saved_later() {
    for (keys, next) in [("p", "n"), ("e", "n"), ("p", "q")] {
        let mut driver = Driver::at_home();
        let store = driver.press(keys).store();
        let first = || store.open_pack(&PackId::easiest()).unwrap().levels().next().cloned();
        let level = store.endless().unwrap().level.or_else(first).unwrap();
        let progress = driver.home.path().join("progress");
        fs::remove_dir_all(&progress).unwrap();
        fs::write(&progress, "").unwrap();
        driver
            .paste(&level.solution.unwrap().to_string())
            .press("u")
            .press(next)
            .shows("not saved your moves");
        fs::remove_file(&progress).unwrap();
        assert!(!driver.press("s").is_asking() && store.level_progress(&level.board).unwrap().is_solved());
    }
}

#[test]
fn the_studio_asks_before_another_domain_and_not_for_a_story_that_the_reader_saved() {
    let mut driver = Driver::in_studio();
    driver
        .press("5d6\t\t\t\tl")
        .shows(QUESTION)
        .press("^")
        .shows("◂ fair ▸")
        .press("hx")
        .shows("◂ my-fair ▸");
    assert!(!driver.press("\t7\ns^nq").app.is_running() && driver.saved_count() == 2);
}

#[test]
fn a_second_save_of_a_cast_replaces_the_first_and_too_small_a_cast_is_still_rescued() {
    let mut driver = reviewing();
    assert_eq!(driver.press("\n^r Senior\n\n^").saved_count(), 1);
    assert!(driver.store().domain_source("tarn").unwrap().text.contains("Senior"));
    driver.press(" j j j j j j j qs").shows("there are too few");
    assert_eq!(
        driver.interrupt(),
        [Ok("You had not saved this cast. Saved as the domain tarn-2.".to_owned())]
    );
}

#[test]
fn editing_another_board_leaves_the_draft_and_tab_leads_back_to_it() {
    let mut driver = Driver::at_home();
    // The keys open Seedlings, the third pack from the end, and edit its first level.
    driver.press(EDITOR).press("jb^s").shows("kept as a draft").press("<j\nkkk\n\nejw").interrupt();
    assert_eq!(driver.draft_rows(3).len(), 2);
    driver.press(EDITOR).shows("Other drafts (Tab) 1").press("\t").shows("Not a level yet");
    // Neither a paste nor a change that is discarded alters it.
    driver.press("kw").paste("#####\n#@$.#\n#####").press("x").shows("Solvable").press("^x");
    assert!(
        driver.draft_rows(1).contains(&"#      #".to_owned())
            && driver.draft_rows(3).contains(&"# $    #".to_owned())
    );
    assert_eq!(driver.press("\ndn").saved_count(), 2);
    assert_eq!(driver.press("dydy").saved_count(), 0);
}

#[test]
fn saving_again_updates_the_level_also_in_another_run_and_from_its_board() {
    let mut driver = Driver::at_home();
    driver.press(EDITOR).press("skws").interrupt();
    driver.press(EDITOR).press("jws").shows("Saved as level 1").press("nhws").shows("Saved as level 2");
    let rows = |level: &Level| level.board.rows()[1..4].join("|");
    let saved = |driver: &Driver| driver.my_levels().iter().map(rows).collect::<Vec<_>>();
    assert_eq!(saved(&driver), ["# #    #|# @ $  #|# #    #", "#      #|##@ $  #|#      #"]);
    let backups = fs::read_dir(driver.home.path().join("library/sokoban")).unwrap().flatten();
    assert!(!backups.into_iter().any(|file| file.path().extension().is_some_and(|it| it == "bak")));

    let before = driver.press("^kkkk\nk\n\n").shows("My levels › Level 1").text(80, 24);
    assert_ne!(driver.press("ehws^").text(80, 24), before);
    assert_eq!(saved(&driver), ["# #    #|##@ $  #|# #    #", "#      #|##@ $  #|#      #"]);
}

#[test]
fn a_save_keeps_a_levels_notes_and_the_solutions_of_its_earlier_board() {
    let text = "Title: My levels\n\n; Lane\n#######\n#@ $ .#\n#     #\n#######\nAuthor: Bo\nA note.\nSolution\ndurRR\n";
    let mut driver = Driver::mono(text);
    let pack: Pack = read_pack(&Source::embedded("mine.sok", text)).unwrap();
    driver.store().save_pack(&pack).unwrap();
    driver.press("ejws").shows("Its earlier");
    let [level] = &driver.my_levels()[..] else { panic!("a level was added") };
    assert_eq!([&level.title, &level.author, &level.notes], ["Lane", "Bo", "A note."]);
    let kept: Vec<String> = level.snapshots.iter().map(|snapshot| snapshot.moves.clone()).collect();
    assert_eq!(kept, ["durRR", "rRR"].map(str::to_owned));
}

#[test]
fn a_level_that_was_changed_elsewhere_is_not_overwritten() {
    let mut first = Driver::at_home();
    first.press(EDITOR).press("s");
    let (app, wakes) = Driver::launch(first.home.path(), ThemeName::Mono, false, Opening::Home);
    let mut second = Driver { app, wakes, home: TempDir::new().unwrap() };
    second.press(EDITOR).press("kw");
    assert_eq!(first.press("jw").draft_rows(1), ["#      #", "# #    #"]);
    second.press("s").shows("Saved as level 1");
    first.press("s").shows("Saved as level 2");
}

#[test]
fn each_help_page_states_the_rule_within_80_by_24() {
    for keys in ["", "p", "e", EDITOR, "studio \t\t\t", "reader j", "kkk\njj\n", "kk\nk\n"] {
        looking(keys).press("?").shows("q and Esc ask; Ctrl-C saves");
    }
}
