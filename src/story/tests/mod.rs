//! The planners against the plain interpreter and against brute force; the language; the narrator.

mod claims;

use std::collections::{BTreeMap, HashSet};

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::domain::{Domain, DomainFile, built_in};
use super::ground::{State, Task};
use super::world::{Chronicle, Event};
use super::*;
use crate::anytime::Stop;
use crate::input::{InputError, Source};
use crate::random::seeded;

/// Small enough for brute force, and it uses every part of the language.
const PICNIC: &str = r#"default-goals = ["fed=2"]
[attributes]
hunger = { of = "actor", max = 2 }
[facts]
asleep = { of = "actor", out = true }
friends = { of = ["actor", "actor"], mutual = true }
crumbs = "place"
[places]
home = { name = "Ann's house" }
park = { name = "the park", preposition = "in", traits = "sunny" }
[actors]
Ann = { pronouns = "she", at = "home", hunger = 1 }
Bo = { name = "Captain Bo", short = "Bo", pronouns = "he", at = "park", hunger = 2 }
Cy = { pronouns = "he", at = "park", hunger = 1 }
[items]
apple = { at = "home", traits = "food" }
[backstory.school]
facts = "friends(Bo, Ann)"
say = "{Ann} and {Bo} were old friends."
[actions.go]
params = ["who: actor", "to: place"]
when = "not at(who, to)"
effects = "at(who, to)"
believability = 0.9
say = ["{who} went to {to}.", "{who} ran to {to}."]
[actions.take]
params = ["who: actor", "thing: food"]
when = "together(who, thing)"
effects = "has(who, thing)"
believability = 0.8
rules = [{ when = "hunger(who) == 2", times = 1.5 }]
say = "{who} took {thing}."
[actions.share]
params = ["who: actor", "other: actor", "thing: food"]
when = ["has(who, thing)", "together(who, other)", "hunger(other) > 0"]
effects = ["hunger(other) -= 1", "at(thing, here)", "crumbs(here)"]
believability = 0.7
rules = [{ unless = "friends(who, other)", times = 0.5 }, { when = ["crumbs(here)", "not sunny(here)"], times = 0.6 }]
also = [{ for = "third: actor", when = "together(third, who)", effects = "friends(third, who)", say = "{third} approved." }]
say = "{who} gave {other} a bite of {thing}, and {other.he} thanked {who.him}."
[actions.nap]
params = "who: actor"
when = "not together(who, _)"
effects = ["asleep(who)", "hunger(who) = 0", "not friends(who, _)"]
believability = 0.3
say = "{who} slept."
[goals]
fed = { for = "who: any actor", when = "hunger(who) < 1" }
friendly = { for = ["one: actor", "other: actor"], when = "friends(one, other)" }
"#;

fn read(text: &str) -> Result<DomainFile, InputError> {
    DomainFile::read(&Source::embedded("in.toml", text))
}

fn shipped(name: &str) -> DomainFile {
    DomainFile::read(&built_in(name).unwrap()).unwrap()
}

fn steering(method: Method) -> Steering {
    Steering::plain(method, Length::Short)
}

fn story(file: &DomainFile, steering: &Steering, seed: u64) -> Story {
    generate(&Request { file, steering, seed, prose_seed: seed }, &Stop::default(), |_| {}).unwrap().story
}

fn every_event(domain: &Domain) -> Vec<Event> {
    let events = domain.actions.iter().enumerate().flat_map(|(action, it)| {
        domain.bindings(&[], &it.params).into_iter().map(move |arguments| Event { action, arguments })
    });
    events.collect()
}

#[test]
fn the_grounded_task_agrees_with_the_interpreter_along_random_walks() {
    for file in [read(PICNIC).unwrap(), shipped("crime"), shipped("detective"), shipped("fairy-tale")] {
        let domain = &file.domain;
        let task = Task::ground(
            domain,
            &(0..domain.goals.len()).map(|goal| (goal, 3)).collect::<Vec<_>>(),
            &Stop::default(),
        )
        .unwrap();
        let (events, mut kinds_taken) = (every_event(domain), HashSet::new());
        for seed in 0..8 {
            let (mut rng, mut state, mut world) = (seeded(seed, 0), task.start.clone(), World::new(domain));
            for _ in 0..50 {
                let possible: Vec<u32> = task.applicable(&state).collect();
                let grounded: Vec<&Event> =
                    possible.iter().map(|&action| &task.actions[action as usize].event).collect();
                assert_eq!(
                    grounded,
                    events.iter().filter(|event| world.clone().play(event).is_some()).collect::<Vec<_>>()
                );
                // Rare kinds of event are preferred, or the walk would be all journeys.
                let weight = |action: &u32| {
                    if kinds_taken.contains(&task.actions[*action as usize].event.action) { 1 } else { 30 }
                };
                let Ok(&action) = possible.choose_weighted(&mut rng, weight) else { break };
                let happening = world.play(&task.actions[action as usize].event).unwrap();
                assert!((task.apply(&mut state, action) - happening.believability).abs() < 1e-12);
                let met: usize = domain.goals.iter().map(|goal| world.count(goal).min(3)).sum();
                assert!(
                    (task.goal_fraction(&state) - met as f64 / (3 * domain.goals.len()) as f64).abs() < 1e-12
                );
                kinds_taken.insert(happening.event.action);
            }
        }
        assert!(kinds_taken.len() * 2 > domain.actions.len(), "{}", domain.title);
    }
}

#[test]
fn every_method_gives_a_story_that_replays_to_its_score() {
    let mut replayed = HashSet::new();
    for name in ["crime", "detective", "fairy-tale"] {
        let file = shipped(name);
        for (&method, seed) in Method::ALL.iter().zip(1..) {
            let iterations = Some(if matches!(method, Method::Hybrid | Method::Exact) { 48 } else { 1500 });
            let story = story(&file, &Steering { iterations, ..steering(method) }, seed);
            let mut world = World::new(&file.domain);
            let mut product = 1.0;
            assert!(method.is_thesis() || story.unmet.is_empty(), "{name} {method}");
            replayed.extend((!story.events.is_empty()).then_some(method.to_string()));
            for (index, told) in story.events.iter().enumerate() {
                let event = told.deed.event(&file.domain).unwrap();
                assert_eq!(world.out_because(event.arguments[0]), None);
                assert!(told.because.iter().all(|&cause| cause < index));
                product *= world.play(&event).unwrap().believability;
            }
            let share = |wish: &Wish| {
                world.count(&file.domain.goals[file.domain.goal(&wish.goal).unwrap()]).min(wish.count) as f64
                    / wish.count as f64
            };
            let fraction = file.domain.default_goals.iter().map(share).sum::<f64>()
                / file.domain.default_goals.len() as f64;
            assert!((story.score - fraction * product).abs() < 1e-12, "{name} {method}");
        }
    }
    // An empty story would replay to its score whatever the method did.
    assert_eq!(replayed.len(), Method::ALL.len(), "{replayed:?}");
}

/// The best believability of meeting every goal, by relaxing every state until none improves.
fn brute_force(task: &Task) -> f64 {
    let mut best = BTreeMap::from([(task.start.words.clone(), 1.0)]);
    let mut pending = std::collections::VecDeque::from([task.start.words.clone()]);
    while let Some(words) = pending.pop_front() {
        for action in 0..task.actions.len() as u32 {
            let mut next = State::of(&words);
            let reached = best[&words] * task.apply(&mut next, action);
            if reached > best.get(&next.words).map_or(0.0, |known| known + 1e-12) {
                best.insert(next.words.clone(), reached);
                pending.push_back(next.words);
            }
        }
    }
    best.iter()
        .filter(|(words, _)| task.goal_fraction(&State::of(words)) == 1.0)
        .map(|(_, value)| *value)
        .fold(0.0, f64::max)
}

#[test]
fn exact_finds_the_brute_force_optimum_even_with_no_story_to_start_from() {
    let file = read(PICNIC).unwrap();
    for seed in 0..25 {
        let mut rng = seeded(seed, 0);
        let believe = file
            .domain
            .actions
            .iter()
            .map(|action| (action.name.clone(), rng.random_range(0.05..=1.0)))
            .collect();
        let goals = vec![Wish { goal: "fed".to_owned(), count: 1 + seed as usize % 3 }];
        let steering = Steering { believe, goals, ..steering(Method::Exact) };
        let task = Task::ground(
            &steering.applied_to(&file.domain).unwrap(),
            &[(0, steering.goals[0].count)],
            &Stop::default(),
        )
        .unwrap();
        let (expected, story) = (brute_force(&task), story(&file, &steering, seed));
        assert!(
            story.proved && (story.score - expected).abs() < 1e-9,
            "seed {seed}: {} against {expected}",
            story.score
        );

        let meter =
            crate::anytime::Meter::start(crate::anytime::Budget::Iterations(100_000), &Stop::default());
        let (plot, proved) = plan::exact::prove(
            &task,
            &plan::Relaxation::of(&task, &Stop::default()).unwrap(),
            plan::Plot::of(&task, []),
            &meter,
            &mut |_, _| {},
        );
        assert!(proved && (plot.score() - expected).abs() < 1e-9, "seed {seed}");
    }
}

#[test]
fn no_event_of_a_hybrid_story_can_be_left_out() {
    for name in ["crime", "detective", "fairy-tale"] {
        let file = shipped(name);
        let story = story(&file, &Steering { iterations: Some(60), ..steering(Method::Hybrid) }, 3);
        let events: Vec<Event> =
            story.events.iter().map(|told| told.deed.event(&file.domain).unwrap()).collect();
        assert!(story.unmet.is_empty() && events.len() > 2, "{name}");
        for index in 0..events.len() {
            let Ok(shorter) =
                Chronicle::play(&file.domain, &[&events[..index], &events[index + 1..]].concat())
            else {
                continue;
            };
            let meets = |wish: &Wish| {
                shorter.last().count(&file.domain.goals[file.domain.goal(&wish.goal).unwrap()]) >= wish.count
            };
            let believability: f64 =
                shorter.happenings.iter().map(|happening| happening.believability).product();
            assert!(
                !file.domain.default_goals.iter().all(meets) || believability < story.believability,
                "{name} {index}"
            );
        }
    }
}

#[test]
fn each_mistake_in_a_domain_gets_its_line_and_the_nearest_name() {
    for (right, wrong, cause) in [
        (
            "believability = 0.9",
            "believabilty = 0.9",
            "there is no key `believabilty`; did you mean `believability`?",
        ),
        ("[goals]", "[gaols]", "did you mean `goals`?"),
        ("\"fed=2\"", "\"fedd=2\"", "there is no goal `fedd`; did you mean `fed`?"),
        ("at = \"home\", hunger", "at = \"hom\", hunger", "there is no place `hom`; did you mean `home`?"),
        ("unless = \"friends(", "unless = \"freinds(", "did you mean `friends`?"),
        ("{who} took {thing}", "{who} took {thnig}", "did you mean `thing`?"),
        ("{other.he}", "{other.hee}", "did you mean `he`?"),
        ("\"thing: food\"]\nwhen = \"t", "\"thing: fod\"]\nwhen = \"t", "did you mean `food`?"),
        ("not at(who, to)", "not at(to, who)", "`to` is of kind place, where `at` takes actor or item"),
        ("\"asleep(who)\"", "\"asleep(who, who)\"", "`asleep` takes 1 in its brackets, not 2"),
        ("hunger(other) > 0", "hunger(other)", "an attribute is followed by"),
        ("believability = 0.8", "believability = 8", "expected a number from 0 to 1"),
        ("hunger = 2 }", "hunger = 3 }", "expected a whole number from 0 to 2"),
        ("{who} slept.", "{who slept.", "a `{` has no `}`"),
        ("default-goals", "version = 2\ndefault-goals", "upgrade"),
        ("[items]", "[items", "]"),
        ("believability = 0.8", "believability = '0.8'", "from 0 to 1, without quotes"),
    ] {
        let line = PICNIC[..PICNIC.find(right).unwrap()].matches('\n').count() + 1;
        let error = read(&PICNIC.replacen(right, wrong, 1)).unwrap_err();
        assert!(error.line == Some(line) && error.cause.contains(cause), "{wrong}: {error}");
    }
}

#[test]
fn a_domain_that_would_ground_past_the_limit_is_refused_unground() {
    let crowd: String = (0..200).map(|number| format!("A{number} = {{ at = \"park\" }}\n")).collect();
    let text = PICNIC.replace("[items]", &format!("{crowd}[items]"));
    assert!(read(&text).unwrap_err().cause.contains("past the limit of 15000000"));

    let error =
        read(&format!("extends = 'crime'\n[actors]\n{}", crowd.replace("park", "court"))).unwrap_err();
    assert!(
        error.file == "in.toml" && error.cause.starts_with("in the domain that it extends, crime: line"),
        "{error}"
    );
}

#[test]
fn a_mutated_domain_is_refused_or_tells_a_story() {
    let mut told = 0;
    for seed in 0..400 * crate::input::fuzz_factor() {
        let mut rng = seeded(seed, 0);
        let mut words: Vec<&str> = PICNIC.split_inclusive(|letter: char| !letter.is_alphanumeric()).collect();
        let (at, from) = (rng.random_range(0..words.len()), rng.random_range(0..words.len()));
        let last = words[at].chars().last();
        words[at] = words[from..].iter().copied().find(|word| word.chars().last() == last).unwrap_or("");
        match read(&words.concat()) {
            Ok(file) => {
                told += usize::from(
                    !story(&file, &Steering { iterations: Some(12), ..steering(Method::Hybrid) }, seed)
                        .events
                        .is_empty(),
                )
            }
            Err(error) => assert!(error.line.is_some()),
        }
    }
    assert!(told > 50);
}

#[test]
fn a_domain_means_the_same_with_its_base_and_its_edits_written_in() {
    let large = shipped("crime-large");
    assert!(!large.source.text.contains("extends"));
    assert_eq!(format!("{:?}", read(&large.source.text).unwrap().domain), format!("{:?}", large.domain));

    let edits = Steering {
        goals: vec!["dead=3".parse().unwrap()],
        believe: BTreeMap::from([("kill".to_owned(), 0.5)]),
        cast: BTreeMap::from([("Bob".to_owned(), None), ("Rosa".to_owned(), Some("bar".to_owned()))]),
        ..steering(Method::Hybrid)
    };
    let saved = read(&edits.written_into(&large.source).unwrap()).unwrap();
    assert_eq!(format!("{:?}", saved.domain), format!("{:?}", edits.applied_to(&large.domain).unwrap()));
}

fn tell(domain: &str, events: &[&str]) -> String {
    let domain = read(domain).unwrap().domain;
    let event = |text: &&str| {
        let mut words = text.split(' ').map(str::to_owned);
        Deed { action: words.next().unwrap(), arguments: words.collect() }.event(&domain).unwrap()
    };
    let chronicle = Chronicle::play(&domain, &events.iter().map(event).collect::<Vec<_>>()).unwrap();
    narrate::narrate(&chronicle, 1)
        .scenes
        .iter()
        .map(|scene| scene.text.as_str())
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn the_narrator_joins_events_and_minds_articles_names_and_pronouns() {
    let text = tell(
        PICNIC,
        &["take Ann apple", "go Ann park", "share Ann Bo apple", "take Bo apple", "share Bo Cy apple"],
    );
    for expected in [
        "This is the story of Ann, Captain Bo and Cy. Ann and Bo were old friends.",
        "At her house, Ann took an apple and ",
        "gave Bo a bite of the apple, and he thanked her.",
        // Two men: "he" would be taken for Bo, so Cy is named.
        "gave Cy a bite of the apple, and Cy thanked him.",
    ] {
        assert!(text.contains(expected), "{expected}\n{text}");
    }
}

#[test]
fn a_pronoun_in_a_leading_phrase_does_not_hide_a_change_of_subject() {
    let recalling = PICNIC
        .replace("were old friends.\"", "were old friends.\"\nrecall = \"Thinking of {Bo.his} schooldays\"");
    let text = tell(&recalling, &["go Bo home", "take Bo apple", "go Cy home", "share Bo Ann apple"]);
    assert!(text.contains("Thinking of his schooldays, Bo gave Ann"), "{text}");
}

#[test]
fn a_wording_is_not_used_twice_while_another_is_fresh() {
    let text = tell(PICNIC, &["go Ann park", "go Ann home", "go Ann park", "go Ann home"]);
    assert_eq!([text.matches("went to").count(), text.matches("ran to").count()], [2, 2], "{text}");
}

#[test]
fn shipped_stories_are_clean_prose_that_recalls_its_causes() {
    for name in ["crime", "detective", "fairy-tale"] {
        let file = shipped(name);
        let recalls =
            file.domain.actions.iter().flat_map(|action| &action.recalls).flat_map(|recall| &recall.texts);
        let recalls: Vec<String> =
            recalls.filter_map(|text| text.words().split('_').next().map(str::to_owned)).collect();
        let mut recalling = 0;
        for seed in 0..6 {
            let length = Length::ALL[seed as usize % 3];
            let text =
                story(&file, &Steering { iterations: Some(36), length, ..steering(Method::Hybrid) }, seed)
                    .text;
            for flaw in
                ["  ", " ,", " .", "..", ",,", "{", "\u{1}", "the the ", "The the ", ", The ", " a a "]
            {
                assert!(!text.contains(flaw), "{flaw:?} in {text}");
            }
            assert!(
                text.split(['.', '\n'])
                    .all(|sentence| !sentence.trim_start().starts_with(char::is_lowercase)),
                "{text}"
            );
            recalling += usize::from(recalls.iter().any(|words| text.contains(words)));
        }
        assert!(recalling >= 4, "{name}");
    }
}
