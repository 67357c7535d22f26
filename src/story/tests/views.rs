//! Stories that are told from one actor's side, and games.

use rand::seq::{IndexedRandom, SliceRandom};

use super::fixtures::{PICNIC, every_event, read, settings, story, toml_blocks};
use crate::anytime::Run;
use crate::random::seeded;
use crate::story::assemble::{StoryInputs, assemble_story};
use crate::story::model::domain::Domain;
use crate::story::model::event::{Event, NamedEvent};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::EntityKind;
use crate::story::model::trace::Trace;
use crate::story::model::world::World;
use crate::story::narrator::{GameSoFar, TurnStart};
use crate::story::request::Request;
use crate::story::result::Story;
use crate::story::settings::{Method, Settings};
use crate::story::view::Knowledge;

/// It has no keys for points of view, and each action has a verb that no other wording has.
const YARD: &str = r#"version = 2
default-goals = "still"
[facts]
dead = { of = "actor", out = true }
hidden = { of = "item", private = true }
[places]
barn = { name = "the barn" }
well = { name = "the well" }
gate = { name = "the gate" }
[actors]
Ann = { pronouns = "she", at = "barn", intro = "kept bees" }
Bo = { pronouns = "he", at = "well", intro = "was tall" }
Cy = { pronouns = "he", at = "gate" }
[items]
axe = { at = "well" }
key = { at = "gate" }
[wants.peace]
for = "who: actor"
until = "dead(_)"
say = "to have some quiet"
[actions.go]
params = ["who: actor", "to: place"]
when = "not at(who, to)"
effects = "at(who, to)"
believability = 0.9
say = ["{who} trudged to {to}.", "{who} trudged to {to} {why}."]
[actions.take]
params = ["who: actor", "thing: item"]
when = "together(who, thing)"
effects = "has(who, thing)"
believability = 0.9
say = "{who} grabbed {thing}."
titles = "The {thing.bare}"
[actions.hide]
params = ["who: actor", "thing: item"]
when = "has(who, thing)"
effects = ["at(thing, here)", "hidden(thing)"]
unseen = true
believability = 0.9
say = "{who} buried {thing}."
[actions.kill]
params = ["who: actor", "other: actor"]
when = ["together(who, other)", "has(who, axe)"]
effects = "dead(other)"
serves = "peace"
believability = 0.5
say = "{who} felled {other} {why}."
[actions.gossip]
params = ["where: place", "thing: item"]
when = "hidden(thing)"
also = { for = "all: actor", effects = "believes(all, hidden(thing))" }
effects = "at(thing, where)"
chosen = false
believability = 0.1
say = "There were whispers {where.in}."
[goals]
still = { for = "who: any actor", when = "dead(who)" }
[endings.grave]
for = "who: any actor"
when = "dead(who)"
say = "{who} lies in the churchyard."
"#;

fn manual() -> &'static str {
    include_str!("../../../docs/views.md")
}

fn manuals_domain() -> Domain {
    read(&toml_blocks(manual())).unwrap()
}

fn viewed(view: &str) -> Settings {
    Settings { view: Some(view.to_owned()), ..settings(Method::Hybrid) }
}

fn drawn(domain: &Domain) -> LiftedDomain {
    settings(Method::Hybrid).drawn(&domain.lifted, 1, 0).unwrap().0
}

fn told(domain: &Domain, viewer: &str, events: &[Event], game: Option<&GameSoFar>, seed: u64) -> Story {
    let settings = Settings { player: game.map(|_| viewer.to_owned()), ..viewed(viewer) };
    let inputs = StoryInputs { domain, settings: &settings, seed, prose_seed: seed, game };
    assemble_story(&inputs, &drawn(domain), &Default::default(), events, &[]).unwrap()
}

fn events(domain: &Domain, plot: &str) -> Vec<Event> {
    let event = |text: &str| {
        let mut words = text.split(' ').map(str::to_owned);
        NamedEvent { action: words.next().unwrap(), arguments: words.collect() }
            .resolve(&domain.lifted)
            .unwrap()
    };
    plot.split(", ").map(event).collect()
}

fn random_plot(domain: &LiftedDomain, seed: u64) -> Vec<Event> {
    let (mut rng, mut world, mut all) = (seeded(seed, 0), World::new(domain), every_event(domain));
    let mut next = |_| {
        all.shuffle(&mut rng);
        all.iter().find(|event| world.execute(event).is_some()).cloned()
    };
    (0..16).map_while(&mut next).collect()
}

#[test]
fn a_viewer_is_told_just_the_events_that_they_do_or_are_there_for() {
    let domain = read(YARD).unwrap();
    let lifted = drawn(&domain);
    for seed in 0..60 {
        let plot = random_plot(&lifted, seed);
        let trace = Trace::execute(&lifted, &plot).unwrap();
        for viewer in lifted.all(EntityKind::Actor) {
            let story = told(&domain, &lifted.entities[viewer].key, &plot, None, seed);
            let is_alive = |index: usize| trace.worlds[index].out_because(viewer).is_none();
            let is_own = |index: usize| plot[index].arguments[0] == viewer;
            let sees = |index: usize| {
                let is_there = trace.worlds[index].location(viewer) == Some(trace.steps[index].place);
                is_alive(index) && (is_own(index) || is_there && story.events[index].action() != "hide")
            };
            let text = &story.text;
            for (index, event) in story.events.iter().enumerate() {
                assert_eq!(event.told, sees(index), "{index} of {text}");
                assert!(!event.text.is_empty() && (event.told || event.span.is_none()));
            }
            for (action, verb) in [("take", "grabbed"), ("hide", "buried"), ("kill", "felled")] {
                let seen =
                    (0..plot.len()).filter(|&index| story.events[index].action() == action && sees(index));
                let heard = story.events.iter().filter(|it| it.action() == action && it.learned.is_some());
                assert_eq!(text.matches(verb).count(), seen.count() + heard.count(), "{verb} in {text}");
            }
            let does = |action| (0..plot.len()).any(|it| story.events[it].action() == action && is_own(it));
            assert!(does("kill") || !text.contains("some quiet"), "{text}");
            assert!(does("go") || !text.contains("trudged"), "{text}");
            assert!(
                story.title.eq_ignore_ascii_case(&lifted.title)
                    || text.contains(&story.title.to_lowercase()[4..]),
                "{}",
                story.title
            );
            assert_scenes_fit(&story);
        }
    }
}

/// The scenes cover the events in order, and every span lies in its scene.
fn assert_scenes_fit(story: &Story) {
    let mut next = 0;
    for scene in story.scenes.iter().filter(|scene| !scene.events.is_empty()) {
        assert_eq!(scene.events.start, next, "{}", story.text);
        next = scene.events.end;
        for span in story.events[scene.events.clone()].iter().filter_map(|event| event.span.as_ref()) {
            assert!(span.start < span.end && span.end <= scene.text.chars().count(), "{}", scene.text);
        }
    }
    assert!(story.events[next..].iter().all(|event| !event.told), "{}", story.text);
    assert!(story.scenes.iter().all(|scene| !scene.text.is_empty() && !scene.heading.is_empty()));
}

#[test]
fn every_turn_adds_to_a_game_and_leaves_its_earlier_scenes_alone() {
    for domain in [read(YARD).unwrap(), read(PICNIC).unwrap(), manuals_domain()] {
        let lifted = drawn(&domain);
        let actors: Vec<usize> = lifted.all(EntityKind::Actor).collect();
        for seed in 0..30 {
            let (plot, mut rng) = (random_plot(&lifted, seed), seeded(seed, 1));
            let player = &lifted.entities[*actors.choose(&mut rng).unwrap()];
            let (mut game, mut end, mut earlier) = (GameSoFar::default(), 0, Vec::new());
            while !game.has_ended {
                end = plot.len().min(end + [0, 1, 1, 2, 3].choose(&mut rng).unwrap());
                game.has_ended = end == plot.len();
                let story = told(&domain, &player.key, &plot[..end], Some(&game), seed);
                assert!(
                    story.scenes.len() > earlier.len() && story.scenes.starts_with(&earlier),
                    "{}",
                    story.text
                );
                assert_eq!(story.text.matches(&player.name).count(), 1, "{}", story.text);
                assert_scenes_fit(&story);
                earlier = story.scenes;
                game.turns.push(TurnStart { event: end, has_waited: seed % 3 == 0 });
            }
        }
    }
}

#[test]
fn what_is_missed_is_told_when_it_is_found_or_heard_of_and_no_further() {
    let domain = read(YARD).unwrap();
    let for_ann = |plot| told(&domain, "Ann", &events(&domain, plot), None, 1);
    let murder = "take Bo axe, go Bo gate, kill Bo Cy, go Bo well";
    assert_eq!(
        for_ann(murder).text,
        "Ann kept bees.\n\nWhatever happened, Ann saw nothing of it, and was never told."
    );
    assert_eq!(for_ann(murder).cast.len(), 1);

    let found = format!("{murder}, go Ann gate");
    let found = for_ann(&found).text;
    assert!(
        found.contains("found that Cy was dead.") && found.ends_with("Cy lies in the churchyard."),
        "{found}"
    );
    assert!(!found.contains("Bo"), "{found}");

    let rumour = for_ann("take Bo axe, hide Bo axe, gossip gate axe").text;
    assert!(rumour.contains("that an axe was hidden.") && !rumour.contains("Bo"), "{rumour}");
}

#[test]
fn where_nothing_is_secret_a_viewer_has_heard_of_what_they_act_on() {
    let open = YARD.replace(", private = true", "").replace("unseen = true", "").replace("also = {", "# {");
    let mourning = "[actions.curse]\nparams = [\"who: actor\", \"killer: actor\", \"lost: any actor\"]\n\
        when = \"dead(lost)\"\neffects = \"hidden(key)\"\nbelievability = 1\nsay = \"{who} cursed {killer}.\"";
    let domain = read(&format!("{open}{mourning}")).unwrap();
    let story = told(
        &domain,
        "Ann",
        &events(&domain, "take Bo axe, go Bo gate, kill Bo Cy, curse Ann Bo Cy"),
        None,
        1,
    );
    let (heard, act) = story.text.split_once("felled Cy").unwrap();
    assert!(heard.contains("what had happened at the gate.") && act.contains("cursed"), "{}", story.text);
    assert_eq!(story.events.iter().map(|it| it.learned).collect::<Vec<_>>(), [None, None, Some(3), None]);
}

#[test]
fn a_viewer_remembers_where_they_last_saw_each_person_and_thing() {
    let domain = read(YARD).unwrap();
    let lifted = drawn(&domain);
    let plot = events(&domain, "go Ann well, go Ann barn, take Bo axe, go Bo gate, kill Bo Cy, go Ann well");
    let (trace, id) = (Trace::execute(&lifted, &plot).unwrap(), |key| lifted.find(key, None).ok());
    let knowledge = Knowledge::of(&trace, id("Ann").unwrap());
    let seen = |time| ["Bo", "Cy", "axe"].map(|key| knowledge.last_seen(&trace, time)[id(key).unwrap()]);
    assert_eq!(seen(0), [None; 3]);
    assert_eq!(seen(5), [id("well"), None, id("well")]);
    assert_eq!(seen(6), [None; 3]);
    assert_eq!(knowledge.knows_out(&trace, 6, id("Cy").unwrap()), None);
}

#[test]
fn the_manuals_story_reads_as_it_says_from_each_side() {
    let (domain, unwrapped) = (manuals_domain(), manual().split_whitespace().collect::<Vec<_>>().join(" "));
    for view in ["all", "Nan"] {
        let story = story(&domain, &viewed(view), 1);
        let text = story.text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            unwrapped.contains(&format!("--view {view} {} {text} ", story.title)),
            "{view}: {}",
            story.text
        );
    }
}

#[test]
fn a_view_keeps_the_plot_of_its_seed_unless_the_cast_lacks_the_viewer() {
    let others =
        ["Ed", "Fay", "Gus", "Hal"].map(|key| format!("{key} = {{ pronouns = 'they', at = 'gate' }}\n"));
    let crowd = others.concat() + "Di = { name = 'Di Lowe', pronouns = 'she', at = 'barn' }\n[items]";
    let domain =
        read(&YARD.replace("[items]", &crowd).replace("version = 2", "version = 2\ncast = 5")).unwrap();
    let plot = |story: &Story| story.events.iter().map(|it| it.named.clone()).collect::<Vec<_>>();
    let mut was_in_cast = Vec::new();
    for seed in 1..=12 {
        let (plain, story) =
            (story(&domain, &settings(Method::Hybrid), seed), story(&domain, &viewed("di LOWE"), seed));
        assert_eq!((story.viewer.as_deref(), story.settings.view.as_deref()), (Some("Di"), Some("Di")));
        assert!(story.situation["cast"].contains("Di"));
        let retold = plain.retold_in(&domain, "Di");
        was_in_cast.push(retold.is_ok());
        assert_eq!(retold.is_ok(), plain.situation["cast"].contains("Di"));
        if let Ok(retold) = retold {
            assert_eq!((plot(&plain), &retold), (plot(&story), &story));
            assert_eq!(story.retold_in(&domain, "ALL").unwrap().text, plain.text);
        }
    }
    assert!(was_in_cast.contains(&true) && was_in_cast.contains(&false));

    let refusal = |settings| Request::new(domain.clone()).settings(settings).run().unwrap_err().to_string();
    assert!(refusal(viewed("axe")).starts_with("there is no member of the cast `axe`"));
    let without = Settings { cast: [("Di".to_owned(), None)].into(), ..viewed("Di") };
    assert!(refusal(without).starts_with("there is no member of the cast `Di`"));
}

#[cfg(feature = "app")]
#[test]
fn a_retold_story_keeps_its_proof_and_opens_as_it_was_saved() {
    let domain = read(PICNIC).unwrap();
    let retold = story(&domain, &settings(Method::Exact), 1).retold_in(&domain, "Cy").unwrap();
    assert!(retold.proved);
    let source = crate::input::Source::embedded("story.json", &retold.to_json());
    assert_eq!(Story::from_source_without_search(&source).unwrap(), retold);
}
