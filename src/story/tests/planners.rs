//! Grounding and the planners, checked against the interpreter and against brute force.

use std::collections::{BTreeMap, HashSet};

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::fixtures::{PICNIC, built_in, earlier_detective, read, settings, story};
use super::intentions::{BRIBE, RELIC, RUMOUR};
use crate::anytime::{Budget, BudgetMeter, Stop};
use crate::random::seeded;
use crate::story::grounding::aim::{Aim, Reasons};
use crate::story::grounding::schemas::forbid_impossible_actions;
use crate::story::grounding::state::State;
use crate::story::grounding::task::GroundTask;
use crate::story::model::event::Event;
use crate::story::model::goal::GoalSpec;
use crate::story::model::intention::Agency;
use crate::story::model::trace::Trace;
use crate::story::model::world::World;
use crate::story::planner::delete_relaxation::DeleteRelaxation;
use crate::story::planner::exact;
use crate::story::planner::plot::Plot;
use crate::story::settings::{Method, Settings};

/// The events that the interpreter allows in a world, and for which it finds a want where one is called for.
fn possible_events(world: &World<'_>, is_listed: impl Fn(Agency) -> bool) -> Vec<Event> {
    let actions = world.domain.actions.iter().enumerate().filter(|(_, action)| is_listed(action.agency));
    let events = actions.flat_map(|(action, it)| {
        let bindings = world.matches(&[], &it.params, &it.preconditions);
        bindings.into_iter().map(move |arguments| Event { action, arguments })
    });
    let is_possible = |event: &Event| {
        let needs_want = !world.domain.actions[event.action].reasons.is_empty();
        world.clone().execute(event).is_some_and(|step| step.intention.is_some() == needs_want)
    };
    events.filter(is_possible).collect()
}

#[test]
fn the_grounded_task_agrees_with_the_interpreter_along_random_walks() {
    let small = [PICNIC, BRIBE, RUMOUR, RELIC].map(|text| read(text).unwrap());
    for original in small.into_iter().chain(["crime", "detective", "fairy-tale"].map(built_in)) {
        let mut kinds_taken = HashSet::new();
        for seed in 0..8 {
            let (domain, _) = settings(Method::Hybrid).drawn(&original.lifted, seed, 0).unwrap();
            let aims: Vec<Aim> = (0..domain.goals.len()).map(|goal| Aim::Goal(goal, 3)).collect();
            // Every other walk is on a task that has been pruned, which must make no difference.
            let (mut pruned, stop) = (domain.clone(), Stop::default());
            if seed % 2 == 1 {
                forbid_impossible_actions(&mut pruned, Reasons::Required, &stop);
            }
            let mut task = GroundTask::ground(&pruned, &aims, Reasons::Required, &stop).unwrap();
            if seed % 2 == 1 {
                task.drop_unreachable();
            }
            let event = |action: &u32| task.actions[*action as usize].event.clone();
            let (mut rng, mut state, mut world) = (seeded(seed, 0), task.start.clone(), World::new(&domain));
            let mut events = Vec::new();
            let mut believability = task.run_automatic(&mut state, &mut events);
            // The interpreter is slow on the large domains that have premises.
            for _ in 0..if domain.premises.is_empty() { 50 } else { 30 } {
                let steps = events.drain(..).map(|action| world.execute(&event(&action)).unwrap());
                assert!(
                    (steps.map(|step| step.believability).product::<f64>() - believability).abs() < 1e-12
                );
                let met: usize = domain.goals.iter().map(|goal| world.count(goal).min(3)).sum();
                assert!((task.goal_fraction(&state) - met as f64 / (3 * aims.len()) as f64).abs() < 1e-12);
                let possible: Vec<u32> = task.applicable(&state).collect();
                let expected = possible_events(&world, |agency| agency != Agency::Automatic);
                assert_eq!(
                    possible.iter().map(event).collect::<Vec<_>>(),
                    expected,
                    "{} {seed}",
                    domain.title
                );
                // Rare kinds of event are preferred, or the walk would be all journeys.
                let weight = |action: &u32| if kinds_taken.contains(&event(action).action) { 1 } else { 30 };
                let Ok(&action) = possible.choose_weighted(&mut rng, weight) else { break };
                kinds_taken.insert(event(&action).action);
                events.push(action);
                believability = task.apply_and_list(&mut state, action, &mut events);
            }
        }
        assert!(kinds_taken.len() > (original.lifted.actions.len() / 2).min(12), "{}", original.title());
    }
}

#[test]
fn whatever_follows_by_itself_has_followed_before_the_next_act() {
    for original in [read(RELIC).unwrap(), built_in("crime"), built_in("fairy-tale")] {
        let story = story(&original, &settings(Method::Hybrid), 2);
        let domain = story.drawn_domain(&original).unwrap();
        let Trace { steps, worlds } = story.replayed(&domain).unwrap();
        for (index, world) in worlds.iter().enumerate() {
            let pending = possible_events(world, |agency| agency == Agency::Automatic);
            let next = steps.get(index).map(|step| &step.event);
            assert_eq!(
                pending.first(),
                next.filter(|it| domain.actions[it.action].agency == Agency::Automatic)
            );
        }
    }
}

#[test]
fn every_method_gives_a_story_that_replays_to_its_score() {
    let mut replayed = HashSet::new();
    for name in ["crime", "detective", "fairy-tale"] {
        let original = built_in(name);
        for (&method, seed) in Method::ALL.iter().zip(1..) {
            let iterations = Some(if matches!(method, Method::Hybrid | Method::Exact) { 48 } else { 1500 });
            let story = story(&original, &Settings { iterations, ..settings(method) }, seed);
            let domain = story.drawn_domain(&original).unwrap();
            let (mut world, mut product) = (World::new(&domain), 1.0);
            assert!(method.is_thesis() || story.unmet.is_empty(), "{name} {method}");
            replayed.extend((!story.events.is_empty()).then_some(method.to_string()));
            for (index, told) in story.events.iter().enumerate() {
                assert!(told.because.iter().all(|&cause| cause < index));
                product *= world.execute(&told.named.resolve(&domain).unwrap()).unwrap().believability;
            }
            let share = |spec: &GoalSpec| {
                world.count(&domain.goals[domain.goal(&spec.goal).unwrap()]).min(spec.count) as f64
                    / spec.count as f64
            };
            let fraction =
                domain.default_goals.iter().map(share).sum::<f64>() / domain.default_goals.len() as f64;
            assert!((story.score - fraction * product).abs() <= 1e-9 * story.score, "{name} {method}");
        }
    }
    // An empty story would replay to its score whatever the method did.
    assert_eq!(replayed.len(), Method::ALL.len(), "{replayed:?}");
}

/// The best believability of meeting every goal, by visiting every state until none improves (Bellman-Ford).
fn brute_force(task: &GroundTask) -> f64 {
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
    let domain = read(PICNIC).unwrap();
    for seed in 0..25 {
        let mut rng = seeded(seed, 0);
        let believe = domain
            .lifted
            .actions
            .iter()
            .map(|action| (action.name.clone(), rng.random_range(0.05..=1.0)))
            .collect();
        let goals = vec![GoalSpec { goal: "fed".to_owned(), count: 1 + seed as usize % 3 }];
        let settings = Settings { believe, goals, ..settings(Method::Exact) };
        let task = GroundTask::ground(
            &settings.drawn(&domain.lifted, 0, 0).unwrap().0,
            &[Aim::Goal(0, settings.goals[0].count)],
            Reasons::Required,
            &Stop::default(),
        )
        .unwrap();
        let (expected, story) = (brute_force(&task), story(&domain, &settings, seed));
        assert!(
            story.proved && (story.score - expected).abs() < 1e-9,
            "seed {seed}: {} against {expected}",
            story.score
        );

        let meter = BudgetMeter::start(Budget::Iterations(100_000), &Stop::default());
        let (plot, proved) = exact::prove(
            &task,
            &DeleteRelaxation::of(&task, &Stop::default()).unwrap(),
            Plot::of(&task, []),
            &meter,
            &mut |_, _| {},
        );
        assert!(proved && (plot.score() - expected).abs() < 1e-9, "seed {seed}");
    }
}

#[test]
fn no_event_of_a_hybrid_story_can_be_left_out() {
    for domain in [read(PICNIC).unwrap(), earlier_detective()] {
        let name = domain.title();
        let story = story(&domain, &Settings { iterations: Some(60), ..settings(Method::Hybrid) }, 3);
        let events: Vec<Event> =
            story.events.iter().map(|told| told.named.resolve(&domain.lifted).unwrap()).collect();
        assert!(story.unmet.is_empty() && events.len() > 2, "{name}");
        for index in 0..events.len() {
            let Ok(shorter) =
                Trace::execute(&domain.lifted, &[&events[..index], &events[index + 1..]].concat())
            else {
                continue;
            };
            let meets = |spec: &GoalSpec| {
                shorter.last().count(&domain.lifted.goals[domain.lifted.goal(&spec.goal).unwrap()])
                    >= spec.count
            };
            let believability: f64 = shorter.steps.iter().map(|step| step.believability).product();
            assert!(
                !domain.lifted.default_goals.iter().all(meets) || believability < story.believability,
                "{name} {index}"
            );
        }
    }
}
