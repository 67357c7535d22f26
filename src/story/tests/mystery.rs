//! The condition `ruled-out`, the told facts, and what the reader of a mystery's keys refuses.

use rand::RngExt;

use super::fixtures::{every_event, read, settings, story};
use crate::random::seeded;
use crate::story::model::trace::Trace;
use crate::story::model::world::World;
use crate::story::mystery::notebook;
use crate::story::settings::{Method, Settings};
use crate::story::solution::Flaw;

const CASE: &str = r#"default-goals = "solved"
places = { hall = {}, study = {} }
backstory.crime.facts = ["did(C)", "short(A)", "friends(A, B)"]
goals.solved.when = "closed()"
goals.cleared = { for = "who: any suspect", when = "ruled-out(who)" }
goals.narrowed = { for = "who: any suspect", when = "not some(w: any suspect, not ruled-out(w))" }
goals.begun.when = "ruled-out(any suspect)"
mystery = { sleuth = "Sue", for = "who: any suspect", culprit = "did(who)", reveal = "unmask" }
wants.solve = { for = "who: sleuth", until = "closed()", say = "to solve it" }
wants.clear = { for = ["who: sleuth", "other: suspect"], until = "ruled-out(other)", say = "to clear {other}" }
notes.height = { for = "who: suspect", when = "seen-short(who)", say = "Short." }
notes.shelf = { when = ["shelf()", "not vouched(_, _)"], say = "{viewer} saw a shelf." }
[facts]
gone = { of = "actor", out = true }
did = "actor"
short = "actor"
friends = ["actor", "actor"]
seen-short = "actor"
vouched = ["actor", "actor"]
shelf = []
closed = []
[actors]
Sue = { at = "hall", traits = "sleuth" }
A = { at = "hall", traits = "suspect" }
B = { at = "hall", traits = "suspect" }
C = { at = "hall", traits = "suspect" }
[eliminations]
height = { for = "who: any suspect", when = ["shelf()", "seen-short(who)"], say = "{who} is short." }
alibi = { for = ["who: suspect", "by: suspect"], when = ["vouched(by, who)", "not some(w: any actor, vouched(w, by))"], say = "{by} saw {who}." }
[actions]
look = { params = "who: sleuth", effects = "shelf()", serves = "solve", believability = 1, say = "A shelf." }
meet = { params = ["who: sleuth", "other: suspect"], when = "short(other)", effects = "seen-short(other)", serves = "clear(who, other)", believability = 1, say = "{other} jumped." }
ask = { params = ["who: sleuth", "by: suspect", "other: suspect"], when = "friends(by, other)", effects = "vouched(by, other)", serves = "solve", believability = 1, say = "{by} spoke." }
unmask = { params = ["who: sleuth", "other: suspect"], when = ["did(other)", "not some(w: suspect, not ruled-out(w))"], effects = "closed()", serves = "solve", believability = 1, opening = "Well.", say = "It was {other}." }
"#;

#[test]
fn ruled_out_holds_just_when_an_elimination_does() {
    let anything =
        "leave = { params = 'who: suspect', effects = 'gone(who)', believability = 1, say = 'Gone.' }";
    let text = CASE.replace(r#"when = "short(other)", "#, "").replace(r#"when = "friends(by, other)", "#, "");
    let domain = read(&(text + anything)).unwrap();
    let (domain, mut rng, mut counts) = (&*domain.lifted, seeded(1, 0), [0; 4]);
    let events = every_event(domain);
    for _ in 0..60 {
        let mut world = World::new(domain);
        for _ in 0..12 {
            world.execute(&events[rng.random_range(0..events.len())]);
            let instances =
                domain.eliminations.iter().flat_map(|it| world.matches(&[], &it.params, &it.when));
            let out = instances.map(|binding| binding[0]).collect::<std::collections::BTreeSet<_>>().len();
            let met = ["cleared", "narrowed", "begun"]
                .map(|it| world.count(&domain.goals[domain.goal(it).unwrap()]));
            assert_eq!(met, [out, [0, 0, 1, 3][out], out.min(1)]);
            counts[out] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 0), "{counts:?}");
}

#[test]
fn a_sleuth_works_towards_ruling_out_the_others_and_says_why() {
    let story = story(&read(CASE).unwrap(), &settings(Method::Hybrid), 1);
    assert!(story.events.len() == 4 && story.events.iter().all(|event| event.serves.is_some()));
    let mystery = story.mystery.as_ref().unwrap();
    assert!(mystery.left == ["C"] && !mystery.flaws.contains(&Flaw::Undecided));
    let reveal = &story.scenes[mystery.reveal].text;
    assert!(
        reveal.starts_with("Well.") && reveal.ends_with("It was C.") && reveal.contains("is short."),
        "{reveal}"
    );
    let mut clues: Vec<&str> = mystery.clues.iter().map(|clue| clue.fact.as_str()).collect();
    clues.sort_unstable();
    assert_eq!(clues, ["seen-short", "shelf", "vouched"]);
}

#[test]
fn what_the_sleuth_is_not_told_rules_nobody_out_until_there_is_news_of_it() {
    let left = |keys: &str| {
        let text = CASE.replace(r#"say = "A shelf.""#, &format!(r#"say = "A shelf.", {keys}"#));
        story(&read(&text).unwrap(), &settings(Method::Hybrid), 1).mystery.unwrap().left
    };
    assert_eq!(left("unnoticed = 'sleuth(viewer)'"), ["A", "C"]);
    assert_eq!(left("unnoticed = 'sleuth(viewer)', news = { when = 'closed()', say = 'Late.' }"), ["A", "C"]);
    assert_eq!(left("unnoticed = 'sleuth(viewer)', news = 'So there was a shelf.'"), ["C"]);
}

#[test]
fn a_notebook_keeps_its_lines_in_the_order_learned() {
    let domain = read(CASE).unwrap();
    let (domain, events) = (&*domain.lifted, every_event(&domain.lifted));
    let event = |name: &str| events.iter().find(|it| domain.actions[it.action].name == name).unwrap().clone();
    let trace = Trace::execute(domain, &["look", "ask", "meet"].map(event)).unwrap();
    let notes = notebook(&trace, domain.find("Sue", None).unwrap(), 0);
    let lines: Vec<_> = notes.iter().map(|it| (it.about.as_deref(), it.text.as_str(), it.event)).collect();
    assert_eq!(lines, [(None, "Sue saw a shelf.", 0), (Some("A"), "Short.", 2)]);
}

#[test]
fn goals_that_need_no_reveal_are_told_from_all_sides() {
    let settings = Settings { goals: vec!["begun".parse().unwrap()], ..settings(Method::Hybrid) };
    let story = story(&read(CASE).unwrap(), &settings, 1);
    assert!(story.unmet.is_empty() && story.mystery.is_none() && story.viewer.is_none());
}

#[test]
fn a_domain_keeps_its_own_ruled_out() {
    let text = CASE.replace("[facts]", "[facts]\nruled-out = 'actor'").replace("serves = ", "label = ");
    let domain = read(&text.replace("\"did(C)\"", "\"did(C)\", \"ruled-out(B)\"")).unwrap();
    let cleared = &domain.lifted.goals[domain.lifted.goal("cleared").unwrap()];
    assert_eq!(World::new(&domain.lifted).count(cleared), 1);
}

#[test]
fn each_mistake_in_a_mystery_is_named_once_with_its_line() {
    let many = format!("goals.many.when = {:?}\ngoals.solved", vec!["ruled-out(A)"; 401]);
    let long = format!("when = [{}", r#""shelf()", "#.repeat(1001));
    for (right, wrong, cause) in [
        (r#"reveal = "unmask""#, r#"reveal = "unmsk""#, "did you mean `unmask`?"),
        (r#"sleuth = "Sue""#, r#"sleuth = "place""#, "`sleuth` must be an actor"),
        (r#"for = "who: any suspect", culprit"#, "culprit", "`for` must be one actor"),
        (
            r#"height = { for = "who: any suspect""#,
            r#"height = { for = "who: place""#,
            "must be the actor who",
        ),
        (r#""shelf()", "seen-short(who)""#, r#""at(who, here)""#, "has no `here`"),
        (r#""shelf()", "seen-short(who)""#, r#""ruled-out(who)""#, "`ruled-out`"),
        (
            r#"["who: suspect", "by: suspect"]"#,
            r#"["who: suspect", "by: actor", "a: actor", "b: actor"]"#,
            "at most 3",
        ),
        ("ruled-out(any suspect)", "ruled-out(hall)", "is of kind place"),
        ("goals.solved", &many, "limit of 400"),
        (r#"when = ["shelf()", "seen-short"#, &format!("{long}\"seen-short"), "limit of 1000"),
    ] {
        let errors: Vec<_> = read(&CASE.replacen(right, wrong, 1)).unwrap_err().separated().collect();
        assert!(
            errors.len() == 1 && errors[0].line.is_some() && errors[0].cause.contains(cause),
            "{errors:#?}"
        );
    }
}
