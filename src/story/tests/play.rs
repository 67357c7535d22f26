//! Games: random players in the built-in domains, and the rules of a turn in the manual's example.

use std::collections::BTreeSet;

use rand::RngExt;

use super::fixtures::{PICNIC, built_in, read, settings, toml_blocks};
use crate::input::Source;
use crate::random::seeded;
use crate::story::error::Error;
use crate::story::formats::domain::built_in::BUILT_IN_DOMAINS;
use crate::story::model::domain::Domain;
use crate::story::model::intention::Agency;
use crate::story::play::{Casting, Game};
use crate::story::settings::Method;

fn ferry() -> Domain {
    read(&toml_blocks(include_str!("../../../docs/story-games.md"))).unwrap()
}

fn start(domain: &Domain, seed: u64, part: Option<&str>) -> Game {
    Game::start(domain, &settings(Method::Hybrid), seed, part).unwrap()
}

fn choose(game: &mut Game, text: &str) {
    let index = game.choices().iter().position(|it| it.starts_with(text));
    game.choose(index.unwrap_or_else(|| panic!("{text} is not in {:?}", game.choices()))).unwrap();
}

fn played_at_random(mut game: Game, player: u64) -> Game {
    let mut rng = seeded(player, 0);
    while !game.has_ended() {
        let (options, before) = (game.choices().to_vec(), game.story().text.clone());
        assert!((2..=5).contains(&options.len()), "{options:?}");
        assert_eq!(options.iter().collect::<BTreeSet<_>>().len(), options.len(), "{options:?}");
        game.choose(rng.random_range(0..options.len())).unwrap();
        assert!(game.story().text.starts_with(&before) && game.story().text.len() > before.len());
    }
    assert!(game.choices().is_empty());
    game
}

#[test]
fn every_random_game_ends_and_replays_under_the_rules_of_its_domain() {
    for (name, _) in BUILT_IN_DOMAINS {
        let original = built_in(name);
        let first = start(&original, 31, None);
        let games: Vec<Game> = (0..6).map(|player| played_at_random(first.clone(), player)).collect();
        for game in &games {
            assert!(game.outcome().is_some(), "{name}: {}", game.story().text);
            // The interpreter knows nothing of the ground task on which the game was played.
            let domain = game.story().drawn_domain(&original).unwrap();
            for step in game.story().replayed(&domain).unwrap().steps {
                let action = &domain.actions[step.event.action];
                assert_eq!(
                    step.intention.is_some(),
                    action.agency == Agency::Chosen,
                    "{name}: {}",
                    action.name
                );
            }
        }
        let plot = |game: &Game| -> Vec<String> {
            game.story().events.iter().filter(|it| !it.movement).map(|it| it.action().to_owned()).collect()
        };
        assert!(games.iter().map(plot).collect::<BTreeSet<_>>().len() >= 5, "{name}");
        assert!(games.iter().filter(|game| game.turns().len() >= 6).count() > games.len() / 2, "{name}");
    }
}

#[test]
fn a_game_goes_the_same_way_after_an_undo_and_after_it_is_saved() {
    let mut game = start(&built_in("crime"), 5, None);
    for choice in [1, 0, 1] {
        let before = game.to_json();
        game.choose(choice).unwrap();
        let after = game.to_json();
        let mut reopened = Game::from_source(&Source::embedded("game.json", &after)).unwrap();
        assert_eq!(reopened.to_json(), after);
        assert!(reopened.undo());
        assert_eq!(reopened.to_json(), before);
        reopened.choose(choice).unwrap();
        assert_eq!(reopened.to_json(), after);
    }
}

#[test]
fn choices_lead_to_the_outcomes_that_the_domain_states() {
    let first = start(&ferry(), 1, None);
    assert_eq!(first.choices(), ["Sing for pennies", "Pick a pocket", "Stay for the winter"]);
    assert_eq!(first.status(), Some("Your pockets are empty."));
    assert!(!first.clone().undo());
    for (choices, is_good) in [(&["Sing", "Buy"][..], true), (&["Pick", "Buy"], false), (&["Stay"], false)] {
        let mut game = first.clone();
        choices.iter().for_each(|text| choose(&mut game, text));
        assert_eq!(game.outcome().map(|it| it.is_good), Some(is_good), "{choices:?}");
        assert!(matches!(game.choose(0), Err(Error::NoSuchChoice { options: 0, .. })));
        assert!(game.kept_story().text.contains("Nell") && game.story().text.contains("You "));
    }
    assert!(matches!(first.clone().choose(3), Err(Error::NoSuchChoice { options: 3, .. })));
}

#[test]
fn the_actions_that_need_a_player_or_follow_from_one_are_told_from_a_storys() {
    let text = ferry().source.text.clone()
        + "[actions.shiver]\nparams = 'who: actor'\nwhen = 'resigned(who)'\nbelievability = 1\nsay = 'Brr.'";
    let domain = read(&text).unwrap().lifted;
    let (of_stories, of_games) = domain.story_and_game_actions();
    assert_eq!(of_games.iter().map(|it| it.name.as_str()).collect::<Vec<_>>(), ["give-up", "shiver"]);
    assert_eq!(of_stories.len(), 6);
}

#[test]
fn the_story_after_a_game_has_no_player_and_a_new_situation() {
    let played = start(&built_in("fairy-tale"), 1, None).kept_story();
    let next = played.next_settings();
    assert!(!played.settings.pins.is_empty() && next.pins.is_empty() && next.player.is_none());
}

#[test]
fn a_part_is_named_by_its_key_its_actor_or_a_drawn_name() {
    let (domain, asked) = (built_in("crime"), settings(Method::Hybrid));
    let offered = Casting::new(&domain, &asked, 2).unwrap().parts();
    assert_eq!(start(&domain, 2, None).player_key(), offered[0].key);
    assert_eq!(start(&domain, 2, Some(&offered[1].name.to_uppercase())).player_key(), offered[1].key);
    assert_eq!(start(&ferry(), 2, Some("Traveller")).player_key(), "Nell");
    assert!(matches!(Game::start(&ferry(), &asked, 2, Some("Nel")), Err(Error::UnknownName(_))));
}

#[test]
fn a_domain_that_was_not_written_for_play_can_be_played_by_anybody() {
    let domain = read(PICNIC).unwrap();
    for (player, part) in (0..12).zip(["Ann", "Bo", "Cy"].into_iter().cycle()) {
        let game = played_at_random(start(&domain, player, Some(part)), player);
        assert!(!game.turns().is_empty() && game.outcome().is_none());
    }
}

#[test]
fn an_act_without_a_choice_is_offered_by_its_label() {
    let text = toml_blocks(include_str!("../../../docs/domains.md").split("## Reference").next().unwrap());
    let mut game = start(&read(&text).unwrap(), 1, None);
    choose(&mut game, "Gobble the plum pie (Ida)");
    choose(&mut game, "Bake (Ida)");
}

#[test]
fn a_saved_game_that_breaks_the_rules_is_refused() {
    let mut game = start(&ferry(), 1, None);
    choose(&mut game, "Sing");
    for (pointer, value, cause) in [
        ("/events/1/action", serde_json::json!("recognise"), "event 1 of the game cannot happen"),
        ("/turns/0/choice", serde_json::json!(77), "turn 0 is no choice"),
        ("/events", serde_json::json!([]), "turn 0 is no choice"),
        ("/turns/0/event", serde_json::json!(99), "events that it does not have"),
    ] {
        let mut document: serde_json::Value = serde_json::from_str(&game.to_json()).unwrap();
        *document.pointer_mut(pointer).unwrap() = value;
        let error = Game::from_source(&Source::embedded("game.json", &document.to_string())).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
