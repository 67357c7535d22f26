//! A story played in a real terminal.

use super::*;

const COMMAND: &str = "story play detective --seed 1";
/// No game is anything like as long.
const MAX_TURNS: usize = 100;

impl Terminal {
    /// Takes the first option of a turn. True if the game ends with it.
    fn takes_first_option(&mut self, turn: usize) -> bool {
        let has_ended = |screen: &vt100::Screen| screen.contents().contains(" The End ");
        let next = format!("› Turn {}", turn + 1);
        self.press("1").wait_until(|screen| has_ended(screen) || screen.contents().contains(&next));
        has_ended(self.parser.screen())
    }
}

#[test]
fn a_game_that_is_killed_midway_carries_on_to_the_ending_that_its_choices_give() {
    let user = User::new();
    let mut first = Terminal::open(&user, COMMAND);
    first.sees("› Turn 1");
    assert!((1..=3).all(|turn| !first.takes_first_option(turn)));
    assert!(first.signal("KILL").child.wait().unwrap().signal().is_some());

    let mut second = Terminal::open(&user, COMMAND);
    second.sees("› Turn 4").sees("Carrying on");
    let turns = (4..MAX_TURNS).find(|&turn| second.takes_first_option(turn)).unwrap();
    second.press("s").sees("Saved as").press("q").ends_cleanly();

    let listed = user.ok("library --json").json();
    let saved: Vec<_> =
        listed["items"].as_array().unwrap().iter().filter(|it| it["built_in"] == false).collect();
    let [story, game] = saved[..] else { panic!("{saved:?}") };
    assert!(
        story["kind"] == "story" && game["kind"] == "game" && game["ended"] == true && game["turns"] == turns
    );
    let name = game["name"].as_str().unwrap();
    let unbroken = user.ok(&format!("{COMMAND} --json --choose {}", vec!["0"; turns].join(","))).json();
    assert_eq!(user.ok(&format!("library show {name} --json")).json()["text"], unbroken["text"]);
}

#[test]
fn a_game_opens_by_its_name_and_from_its_exported_file() {
    let user = User::new();
    user.write("cup.toml", include_str!("../../fixtures/cup.toml"));
    Terminal::open(&user, "story play cup.toml")
        .sees("Turn 1")
        .press("2")
        .sees("Turn 2")
        .press("q")
        .ends_cleanly();
    Terminal::open(&user, "story play cup.toml").sees("1 choice made").press("\r").sees("Turn 2");
    Terminal::open(&user, "story play cup-as-mrs-wren").sees("› Talk to Abel").press("1").sees("Turn 3");
    assert!(user.ok("library show cup-as-mrs-wren").out.contains("seven feet"));
    user.ok("library export cup-as-mrs-wren --out game.json");
    user.ok("library remove cup-as-mrs-wren");
    Terminal::open(&user, "story play game.json").sees("Turn 3").press("u").sees("Turn 2");
    assert_eq!(user.ok("library show cup-as-mrs-wren --json").json()["turns"].as_array().unwrap().len(), 1);
}
