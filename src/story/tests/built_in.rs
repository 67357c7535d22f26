//! What every story of the built-in domains that have wants must be like. `treewright bench story` measures
//! their variety.

use super::fixtures::{built_in, story};
use crate::story::model::formula::{Condition, Predicate};
use crate::story::model::intention::Agency;
use crate::story::model::term::{EntityKind, Term};
use crate::story::result::Story;
use crate::story::settings::{Length, Method, Settings};

#[test]
fn every_story_meets_its_goals_closes_its_threads_and_has_a_want_for_each_act() {
    for name in ["crime", "crime-large", "detective", "fairy-tale"] {
        let original = built_in(name);
        for (seed, &length) in (900..906).zip(Length::ALL.iter().cycle()) {
            let story = story(&original, &Settings::new(Method::Hybrid, length), seed);
            assert!(story.unmet.is_empty() && story.open_threads.is_empty(), "{name} {seed}");
            let domain = story.drawn_domain(&original).unwrap();
            let trace = story.replayed(&domain).unwrap();
            for (step, before) in trace.steps.iter().zip(&trace.worlds) {
                let action = &domain.actions[step.event.action];
                assert_eq!(
                    step.intention.is_some(),
                    action.agency == Agency::Chosen,
                    "{name} {seed}: {}",
                    action.name
                );
                // The want is tested as the file states it, apart from the plan that was worked out for it.
                let Some(intention) = step.intention.as_ref().filter(|_| !action.is_plain_journey()) else {
                    continue;
                };
                let want = &domain.wants[intention.want];
                let is_believed = |conditions: &[Condition]| {
                    let believed: Vec<Condition> =
                        conditions.iter().map(|it| domain.believed(it, &Term::Param(0))).collect();
                    before.holds(&believed, &intention.arguments)
                };
                assert_eq!(intention.arguments[0], step.event.arguments[0]);
                assert!(
                    is_believed(&want.when) && !is_believed(&want.until),
                    "{name} {seed}: {}",
                    action.name
                );
            }
        }
    }
}

#[test]
fn exact_does_no_worse_than_hybrid_even_without_a_proof() {
    let domain = built_in("crime-large");
    let hybrid = story(&domain, &Settings::new(Method::Hybrid, Length::Short), 1);
    let exact =
        story(&domain, &Settings { iterations: Some(1), ..Settings::new(Method::Exact, Length::Short) }, 1);
    assert!(
        exact.unmet.is_empty() && exact.score >= hybrid.score,
        "{} against {}",
        exact.score,
        hybrid.score
    );
}

#[test]
fn forbidding_a_killing_meets_the_goals_and_mostly_by_another_killer_or_victim() {
    let (original, mut changed) = (built_in("crime"), 0);
    for seed in 1..9 {
        let killings = |story: &Story| -> Vec<(usize, Vec<usize>)> {
            let domain = story.drawn_domain(&original).unwrap();
            let (trace, killed) =
                (story.replayed(&domain).unwrap(), Predicate::Fact(domain.fact("killed").unwrap()));
            let actors = || domain.all(EntityKind::Actor);
            let pairs = actors().flat_map(|killer| actors().map(move |victim| vec![killer, victim]));
            let first_true = |pair: Vec<usize>| {
                Some((trace.worlds.iter().position(|it| it.is_true(&killed, &pair))? - 1, pair))
            };
            pairs.filter_map(first_true).collect()
        };
        let first = story(&original, &Settings::new(Method::Hybrid, Length::Short), seed);
        let (index, pair) = killings(&first).into_iter().min().unwrap();
        let second = story(&original, &first.branching_at(index, true), seed);
        assert!(second.unmet.is_empty(), "{seed}: {}", second.text);
        changed += usize::from(killings(&second).iter().all(|(_, other)| *other != pair));
    }
    assert!(changed >= 6, "{changed}");
}
