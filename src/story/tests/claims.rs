//! What `exact`, `story check` and saved stories claim, checked on random domains against a brute force that
//! executes every event in the interpreter.

use std::collections::{BTreeMap, VecDeque};

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};

use super::fixtures::{PICNIC, every_event, read, settings, story};
use crate::anytime::{Budget, BudgetMeter, Run, Stop};
use crate::input::{InputError, Source};
use crate::random::{Rng, seeded};
use crate::story::check::analysis::analyse;
use crate::story::check::cause::Subject;
use crate::story::grounding::aim::{Aim, Reasons};
use crate::story::grounding::task::GroundTask;
use crate::story::model::domain::Domain;
use crate::story::model::event::{Event, NamedEvent};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::trace::Trace;
use crate::story::model::world::World;
use crate::story::planner::delete_relaxation::DeleteRelaxation;
use crate::story::planner::exact;
use crate::story::planner::plot::Plot;
use crate::story::request::Request;
use crate::story::result::Story;
use crate::story::settings::{Length, Method, Settings};

const WORLD: &str = r#"
[attributes]
mood = { of = "actor", max = 2 }
[facts]
gone = { of = "actor", out = true }
calm = "actor"
lit = "place"
[places]
hall = {}
yard = {}
[actors]
Ann = { at = "hall", mood = 1 }
Bo = { at = "hall" }
[items]
key = { at = "yard" }
"#;
const CONDITIONS: [&str; 20] = [
    "calm(who)",
    "not calm(who)",
    "not calm(_)",
    "calm(Bo)",
    "lit(here)",
    "not lit(here)",
    "not lit(_)",
    "together(who, Ann)",
    "not together(who, _)",
    "not together(Ann, Bo)",
    "has(who, key)",
    "not has(_, key)",
    "at(who, yard)",
    "mood(who) == 2",
    "mood(who) < 1",
    "gone(_)",
    "calm(who) or not lit(here)",
    "not (lit(hall) or has(who, key) and calm(_))",
    "mood(who) > mood(Ann)",
    "not some(other: actor, calm(other) or together(other, key))",
];
const EFFECTS: [&str; 13] = [
    "calm(who)",
    "not calm(who)",
    "not calm(_)",
    "lit(here)",
    "not lit(here)",
    "at(who, yard)",
    "at(who, hall)",
    "has(who, key)",
    "at(key, here)",
    "mood(who) += 1",
    "mood(who) -= 1",
    "mood(who) = 0",
    "gone(who)",
];

fn random_domain(rng: &mut Rng) -> Domain {
    let some = |rng: &mut Rng, of: &[&str], least: usize| {
        let count = rng.random_range(least..=2);
        format!("{:?}", of.sample(rng, count).collect::<Vec<_>>())
    };
    let mut text = format!(
        "default-goals = ['g0={}', 'g1={}']\n{WORLD}",
        rng.random_range(1..=3),
        rng.random_range(1..=2)
    );
    for number in 0..7 {
        let rules: Vec<String> = (0..rng.random_range(0..=2))
            .map(|_| {
                let (key, times) =
                    (["when", "unless"].choose(rng), [0.0, 0.3, 0.7, 1.0, 1.5, 4.0].choose(rng));
                format!("{{ {} = {}, times = {} }}", key.unwrap(), some(rng, &CONDITIONS, 1), times.unwrap())
            })
            .collect();
        text += &format!(
            "[actions.a{number}]\nparams = 'who: actor'\nsay = '{{who}} acted.'\nwhen = {}\neffects = {}\nbelievability = {}\nrules = [{}]\n",
            some(rng, &CONDITIONS, 0),
            some(rng, &EFFECTS, 1),
            [0.0, 0.1, 0.5, 0.8, 0.9, 1.0, 1.0].choose(rng).unwrap(),
            rules.join(", "),
        );
        if rng.random_bool(0.4) {
            text += &format!(
                "also = [{{ when = {}, effects = {} }}]\n",
                some(rng, &CONDITIONS, 1),
                some(rng, &EFFECTS, 1)
            );
        }
    }
    for number in 0..5 {
        let (who, subplot) = (["actor", "any actor"].choose(rng).unwrap(), number >= 2);
        text += &format!(
            "[goals.g{number}]\nfor = 'who: {who}'\nsubplot = {subplot}\nwhen = {}\n",
            some(rng, &CONDITIONS, 1)
        );
    }
    read(&text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// For each world that `events` can lead to: each goal's count, and the best believability.
fn outcomes(start: &World<'_>, events: &[Event]) -> Vec<(Vec<usize>, f64)> {
    let mut best = BTreeMap::from([(start.state(), (start.clone(), 1.0))]);
    let mut pending = VecDeque::from([start.state()]);
    while let Some(state) = pending.pop_front() {
        let (world, so_far) = best[&state].clone();
        for event in events {
            let mut next = world.clone();
            let reached = next.execute(event).map_or(0.0, |step| so_far * step.believability);
            if reached > best.get(&next.state()).map_or(0.0, |known| known.1 * (1.0 + 1e-12)) {
                pending.push_back(next.state());
                best.insert(next.state(), (next, reached));
            }
        }
    }
    let counts = |world: &World<'_>| world.domain.goals.iter().map(|goal| world.count(goal)).collect();
    best.values().map(|(world, believability)| (counts(world), *believability)).collect()
}

/// Checks the story's claim, in the words of `Proof::claim`.
fn assert_is_the_best(story: &Story, domain: &LiftedDomain) {
    let named_events = |named_events: &[NamedEvent]| {
        named_events.iter().map(|named| named.resolve(domain).unwrap()).collect::<Vec<_>>()
    };
    let kept = Trace::execute(domain, &named_events(&story.settings.keep)).unwrap();
    let opening: f64 = kept.steps.iter().map(|step| step.believability).product();
    let mut allowed = every_event(domain);
    allowed.retain(|event| !named_events(&story.settings.forbid).contains(event));
    for (counts, believability) in outcomes(kept.last(), &allowed) {
        let count = |name: &str| counts[domain.goal(name).unwrap()];
        let shares = story.goals.iter().map(|it| count(&it.goal).min(it.wanted) as f64 / it.wanted as f64);
        let fraction = shares.sum::<f64>() / story.goals.len() as f64;
        let is_comparable = story.proved || story.subplots.iter().all(|name| count(name) > 0);
        assert!(
            fraction < story.goal_fraction - 1e-9
                || fraction < story.goal_fraction + 1e-9
                    && (!is_comparable || opening * believability < story.believability * (1.0 + 1e-6)),
            "{counts:?} at {believability} beats {story:#?}"
        );
    }
}

fn exact_settings(length: Length) -> Settings {
    Settings::new(Method::Exact, length)
}

#[test]
fn what_exact_claims_to_have_proved_is_true() {
    let mut seen = BTreeMap::<&str, usize>::new();
    for seed in 0..240 * crate::input::fuzz_factor() {
        let domain = random_domain(&mut seeded(seed, 0));
        let first = story(&domain, &exact_settings(Length::ALL[seed as usize % 3]), seed);
        let branch = (first.events.len() > 1).then(|| story(&domain, &first.branching_at(1, true), seed));
        for story in [first].into_iter().chain(branch) {
            let Some(proof) = &story.proof else { continue };
            assert_is_the_best(&story, &domain.lifted);
            assert_eq!(story.proved, story.subplots.is_empty());
            for (words, applies) in [
                ("subplots that the seed chose", !story.subplots.is_empty()),
                ("as much of the goals as can be met", !story.unmet.is_empty()),
                ("kept and forbidden", !story.settings.keep.is_empty()),
            ] {
                assert_eq!(proof.claim.contains(words), applies, "{}", proof.claim);
                *seen.entry(words).or_default() += usize::from(applies);
            }
        }
    }
    assert!(seen.len() == 3 && seen.values().all(|&count| count >= 3), "{seen:?}");
}

#[test]
fn what_check_warns_of_is_true() {
    let (mut goals_named, mut actions_named) = (0, 0);
    for seed in 0..200 * crate::input::fuzz_factor() {
        let handle = random_domain(&mut seeded(seed, 1));
        let Domain { lifted: domain, source, .. } = &handle;
        let (analysis, start, mut events) = (analyse(&handle), World::new(domain), every_event(domain));
        let all = outcomes(&start, &events);
        let mut useless = analysis.needless_actions;
        for (subject, cause) in &analysis.blocked {
            assert!(!cause.chain.is_empty(), "{subject:?}\n{}", source.text);
            match *subject {
                Subject::Goal(goal) => {
                    assert!(all.iter().all(|it| it.0[goal] == 0), "{goal}\n{}", source.text);
                    goals_named += 1;
                }
                Subject::Action(action) => useless.push(action),
            }
        }
        // Whatever can be met is met as believably without the useless actions.
        events.retain(|event| !useless.contains(&event.action));
        let without = outcomes(&start, &events);
        for (counts, believability) in &all {
            let is_as_good = |other: &(Vec<usize>, f64)| {
                other.1 > believability * (1.0 - 1e-6) && other.0.iter().zip(counts).all(|(a, b)| a >= b)
            };
            assert!(without.iter().any(is_as_good), "{useless:?}\n{}", source.text);
        }
        actions_named += useless.len();
    }
    assert!(goals_named > 100 && actions_named > 200, "{goals_named} {actions_named}");
}

#[test]
fn an_action_that_only_leaves_somebody_alone_is_not_called_useless() {
    let text = format!(
        "default-goals = 'rested'\n{WORLD}
        [actions]
        leave = {{ params = 'who: actor', effects = 'at(who, yard)', believability = 1, say = 'Off.' }}
        rest = {{ params = 'who: actor', when = 'not together(Ann, Bo)', effects = 'calm(who)', believability = 1, say = 'Rest.' }}
        sulk = {{ params = 'who: actor', effects = 'mood(who) = 0', believability = 1, say = 'Sulk.' }}
        [goals]
        rested = {{ when = 'calm(Bo)' }}"
    );
    assert_eq!(analyse(&read(&text).unwrap()).needless_actions, [2]);
}

#[test]
fn a_count_above_forty_is_not_called_the_most_that_can_be_met() {
    // Forty can be woken at no cost, and the bell that wakes all forty-two is unbelievable.
    let actors: String = (0..42)
        .map(|number| {
            format!("A{number} = {{ at = 'inn', traits = '{}' }}\n", ["light", "deep"][number / 40])
        })
        .collect();
    let domain = read(&format!(
        "default-goals = 'up=42'\nfacts.awake = 'actor'\nplaces.inn = {{}}\n[actors]\n{actors}[actions]
        dawn = {{ params = 'spot: place', also = [{{ for = 'who: light', effects = 'awake(who)' }}], believability = 1, say = 'Dawn.' }}
        bell = {{ params = 'spot: place', also = [{{ for = 'who: actor', effects = 'awake(who)' }}], believability = 0.1, say = 'A bell.' }}
        [goals]
        up = {{ for = 'who: actor', when = 'awake(who)' }}"
    ))
    .unwrap();
    let stop = Stop::default();
    let task = GroundTask::ground(&domain.lifted, &[Aim::Goal(0, 42)], Reasons::Required, &stop).unwrap();
    let (relaxation, dawn) = (DeleteRelaxation::of(&task, &stop).unwrap(), Plot::of(&task, [0]));
    assert_eq!(dawn.goal_fraction, 40.0 / 42.0);
    let meter = BudgetMeter::start(Budget::Iterations(100), &stop);
    let (plot, proved) = exact::prove(&task, &relaxation, dawn, &meter, &mut |_, _| {});
    assert_eq!((plot.goal_fraction, proved), (1.0, true));
}

fn reopened(story: &Story, edit: impl FnOnce(&mut Value)) -> Result<Story, InputError> {
    let mut document = json!(story);
    edit(&mut document);
    Story::from_source(&Source::embedded("tale.json", &document.to_string()))
}

#[test]
fn figures_and_proofs_typed_into_a_saved_story_are_not_believed() {
    let domain = read(PICNIC).unwrap();
    let best = story(&domain, &exact_settings(Length::Short), 1);
    assert!(best.proved && reopened(&best, |_| {}).unwrap() == best);
    // A file with `proved` but no `proof`, as older releases write it, is proved again by a search.
    assert_eq!(reopened(&best, |it| drop(it.as_object_mut().unwrap().remove("proof"))).unwrap(), best);

    let believe = BTreeMap::from([("share".to_owned(), 0.0)]);
    let worse = story(&domain, &Settings { believe, ..exact_settings(Length::Short) }, 1);
    assert!(worse.proved && worse.score < best.score);
    let freed = reopened(&worse, |it| it["settings"]["believe"] = json!({})).unwrap();
    assert_eq!((freed.proved, freed.proof, freed.score), (false, None, worse.score));

    let partial =
        story(&domain, &Settings { goals: vec!["fed=4".parse().unwrap()], ..settings(Method::Hybrid) }, 1);
    let inflate = |it: &mut Value| {
        (it["proved"], it["proof"], it["unmet"]) = (json!(true), json!(best.proof), json!([]));
        (it["score"], it["goal_fraction"], it["believability"]) = (json!(1), json!(1), json!(1));
        (it["goals"][0]["met"], it["events"][0]["believability"]) = (json!(4), json!(0.01));
    };
    assert!(!partial.unmet.is_empty() && reopened(&partial, inflate).unwrap() == partial);
    let impossible = reopened(&best, |it| it["settings"]["believe"] = json!({"share": 0})).unwrap_err();
    assert!(impossible.cause.contains("cannot happen in its domain"), "{impossible}");
}

#[test]
fn a_stop_ends_each_stage_before_the_search() {
    let (domain, stop) = (read(PICNIC).unwrap(), Stop::default());
    let task = GroundTask::ground(&domain.lifted, &[Aim::Goal(0, 2)], Reasons::Required, &stop).unwrap();
    stop.request();
    assert!(
        GroundTask::ground(&domain.lifted, &[], Reasons::Required, &stop).is_none()
            && DeleteRelaxation::of(&task, &stop).is_none()
    );
    let request = Request::new(domain).method(Method::Exact).seed(1);
    let story = request.run_with(&stop, &mut |_| panic!("the search began")).unwrap();
    assert!(story.events.is_empty() && story.proof.is_none() && story.unmet == ["fed"]);
}
