//! Unsaved work, by each way out of a real terminal.

use serde_json::Value;

use super::*;

/// The one thing that is saved in the library.
fn only_saved(user: &User) -> Value {
    let listed = user.ok("library --json").json();
    let saved: Vec<&Value> =
        listed["items"].as_array().unwrap().iter().filter(|it| it["built_in"] == false).collect();
    assert_eq!(saved.len(), 1, "{saved:?}");
    user.ok(&format!("library show {} --json", saved[0]["name"].as_str().unwrap())).json()
}

#[test]
fn a_rewritten_story_outlives_each_way_out() {
    for way in ["q", "Ctrl-C", "TERM", "HUP", "closed"] {
        let user = User::with_domains();
        user.ok("story generate fair.toml --seed 1 --pin premise=pie --out tale.json");
        if way == "closed" {
            close_terminal_on(&user, "story read tale.json", ["Opening", "jjf", "(not saved)"]);
        } else {
            let mut terminal = Terminal::open(&user, "story read tale.json");
            terminal.sees("Opening").press("jjf").sees("(not saved)");
            match way {
                "q" => terminal.press("q").sees("You have not saved this version").press("s"),
                "Ctrl-C" => terminal.press("\u{3}"),
                signal => terminal.signal(signal),
            };
            terminal.is_given_back().sees("Saved as").ends_cleanly();
        }
        assert_eq!(only_saved(&user)["settings"]["forbid"].as_array().unwrap().len(), 1, "{way}");
    }
}

#[test]
fn the_studio_quits_at_once_unless_something_was_changed() {
    let user = User::with_domains();
    Terminal::open(&user, "story studio fair.toml").sees("· seed").press("nq").ends_cleanly();
    Terminal::open(&user, "story studio fair.toml")
        .sees("· seed")
        .press("5q")
        .sees("x discard")
        .press("x")
        .ends_cleanly();
    assert!(!user.home().join("library").exists());
    Terminal::open(&user, "story studio fair.toml").sees("· seed").press("5\u{3}").ends_cleanly();
    // A story with that setting, or a domain if no story had been found yet.
    let saved = only_saved(&user);
    assert!(
        saved["settings"]["believe"]["walk"] == 0.5
            || saved["text"].as_str().unwrap().contains("believability = 0.5\n")
    );
}

#[test]
fn an_interrupted_edit_leaves_the_file_alone_and_is_there_when_that_level_is_opened_again() {
    let user = user_with_levels();
    let line = "sokoban edit two.xsb --level 1";
    Terminal::open(&user, line)
        .sees("Solvable")
        .press("lp")
        .sees("(not saved)")
        .signal("TERM")
        .ends_cleanly();
    assert_eq!(user.read("two.xsb"), TWO_LEVELS);
    Terminal::open(&user, "sokoban edit two.xsb --level 2").sees("Fewest pushes 1").press("q").ends_cleanly();

    let mut terminal = Terminal::open(&user, line);
    terminal.sees("This is your draft").press("s").sees("Saved as level 1").press("q").ends_cleanly();
    let levels = user.ok("sokoban convert two.xsb --json").levels();
    assert!(levels.len() == 2 && levels[0]["title"] == "First" && levels[0]["board"][1] == "# @$ .#");
    assert_eq!(user.read("two.xsb.1.bak"), TWO_LEVELS);
    assert!(!user.home().join("progress/sokoban/draft.json").exists());
}

#[test]
fn the_draft_of_version_1_outlives_an_edit_of_another_board() {
    let user = crate::stored::user_of_version_1();
    let mut terminal = Terminal::open(&user, "sokoban play seedlings");
    terminal
        .sees("Level 1")
        .press("e")
        .sees("Solvable")
        .press("w")
        .sees("(not saved)")
        .press("\u{3}")
        .ends_cleanly();
    Terminal::open(&user, "sokoban edit").sees("no player").press("\t").sees("more boxes (2)");
}
