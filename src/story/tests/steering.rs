//! Steering: raised and lowered actions, forbidden events, recent plots and lengths.

use std::collections::BTreeSet;

use super::fixtures::{earlier_detective, read, settings, story};
use crate::story::model::domain::Domain;
use crate::story::result::Story;
use crate::story::settings::{Length, Method, Settings};

/// Two people want a third gone, and there are several ways and weapons. Singing and sweeping lead nowhere.
fn feud() -> Domain {
    let deed = |name: &str, believability: f64| {
        format!(
            "[actions.{name}]\nparams = ['who: rival', 'foe: actor', 'tool: item']\nwhen = ['has(who, tool)', 'together(who, foe)']
            effects = ['gone(foe)', 'ousted(who, foe)']\nserves = 'peace'\nbelievability = {believability}\nsay = '{{who}} ousted {{foe}}.'\n"
        )
    };
    let chore = |name: &str| {
        format!(
            "[facts.{name}]\nof = 'actor'\n[wants.{name}]\nfor = 'who: actor'\nuntil = '{name}(who)'\nsay = 'to {name}'
            [actions.{name}]\nparams = 'who: rival'\neffects = '{name}(who)'\nserves = '{name}'\nbelievability = 0.5\nsay = 'So.'
            [goals.{name}]\nwhen = '{name}(_)'\nsubplot = true\n"
        )
    };
    let head = "default-goals = 'rid'
        lengths = { short = 2, medium = 4, long = 5 }
        [places]\nyard = {}\nshed = {}
        [actors]\nAnn = { at = 'yard', traits = 'rival' }\nBo = { at = 'yard', traits = 'rival' }\nCy = { at = 'yard' }
        [items]\nrake.at = 'shed'\nhoe.at = 'shed'
        [facts]\ngone = { of = 'actor', out = true }\nousted = ['actor', 'actor']
        [wants.peace]\nfor = 'who: rival'\nuntil = 'gone(Cy)'\nsay = 'to be rid of Cy'
        [goals.rid]\nwhen = 'gone(Cy)'
        [actions.go]\nparams = ['who: actor', 'to: place']\nwhen = 'not at(who, to)'\neffects = 'at(who, to)'
        believability = 0.9\nsay = '{who} went.'
        [actions.take]\nparams = ['who: actor', 'tool: item']\nwhen = 'together(who, tool)'\neffects = 'has(who, tool)'
        serves = 'peace'\nbelievability = 0.8\nsay = '{who} took {tool}.'\n";
    let deeds = deed("chase", 0.7) + &deed("scare", 0.7) + &deed("haunt", 0.02);
    read(&format!("{head}{deeds}{}", ["sing", "sweep", "dance"].map(chore).concat())).unwrap()
}

fn holds(story: &Story, action: &str) -> bool {
    story.events.iter().any(|event| event.action() == action)
}

/// Of 40 seeds, the number whose story holds `action` when it has this believability.
fn stories_with(action: &str, believability: f64) -> usize {
    let steered =
        Settings { believe: [(action.to_owned(), believability)].into(), ..settings(Method::Hybrid) };
    let domain = feud();
    (0..40)
        .map(|seed| story(&domain, &steered, seed))
        .filter(|it| it.unmet.is_empty() && holds(it, action))
        .count()
}

#[test]
fn a_slider_is_felt_in_both_directions() {
    let counts = [0.0, 0.55, 0.7, 0.85, 1.0].map(|value| stories_with("chase", value));
    assert!(counts[0] == 0 && counts.is_sorted_by(|a, b| a < b) && counts[4] == 40, "{counts:?}");
    assert_eq!((stories_with("haunt", 0.02), stories_with("haunt", 1.0)), (0, 40));
    // It comes in even if no goal needs it.
    assert_eq!(stories_with("sing", 1.0), 40);
}

#[test]
fn the_thesis_methods_go_by_the_score_alone() {
    for method in [Method::Mcts, Method::Exact] {
        let raised = Settings {
            believe: [("sing".to_owned(), 0.99)].into(),
            iterations: Some(20_000),
            ..settings(method)
        };
        let story = story(&feud(), &raised, 1);
        assert!((story.score - 0.9 * 0.8 * 0.9 * 0.7).abs() < 1e-12, "{method}: {}", story.score);
    }
}

#[test]
fn forbidding_a_deed_changes_more_than_its_tool() {
    let domain = feud();
    let deed = |story: &Story| story.events.iter().position(|event| event.arguments().len() == 3).unwrap();
    for seed in 0..10 {
        let first = story(&domain, &settings(Method::Hybrid), seed);
        let second = story(&domain, &first.branching_at(deed(&first), true), seed);
        assert_eq!(
            first.events[..deed(&first)].iter().map(|it| &it.named).collect::<Vec<_>>(),
            second.events[..deed(&first)].iter().map(|it| &it.named).collect::<Vec<_>>()
        );
        assert_ne!(first.events[deed(&first)].arguments()[0], second.events[deed(&second)].arguments()[0]);
    }
}

#[test]
fn the_next_story_avoids_the_last_plot() {
    let domain = feud();
    let repeats = |is_avoided: bool| {
        let is_repeated = |seed: &u64| {
            let first = story(&domain, &settings(Method::Hybrid), *seed);
            let next = if is_avoided { first.next_settings() } else { first.settings.clone() };
            holds(&first, "chase") == holds(&story(&domain, &next, seed + 100), "chase")
        };
        (0..40).filter(is_repeated).count()
    };
    assert!(repeats(true) * 2 < repeats(false), "{} against {}", repeats(true), repeats(false));
}

#[test]
fn subplots_fill_a_story_to_its_length() {
    let (domain, mut chosen) = (feud(), BTreeSet::new());
    for seed in 0..10 {
        for (length, acts) in [(Length::Short, 2), (Length::Medium, 4), (Length::Long, 5)] {
            let story = story(&domain, &Settings::new(Method::Hybrid, length), seed);
            assert_eq!(story.events.iter().filter(|event| !event.movement).count(), acts, "{seed} {length}");
            chosen.insert(story.subplots);
        }
    }
    assert!(chosen.len() > 4, "{chosen:?}");
}

#[test]
fn avoiding_recent_plots_never_costs_a_goal() {
    let domain = earlier_detective();
    let mut next = Settings { iterations: Some(120), ..Settings::new(Method::Hybrid, Length::Medium) };
    for seed in 0..8 {
        let story = story(&domain, &next, seed);
        assert!(story.unmet.is_empty(), "{seed}");
        next = story.next_settings();
    }
}
