//! Compound conditions, comparisons and counters, checked against the same logic written in Rust.

use super::fixtures::{read, settings, story};
use crate::input::InputError;
use crate::story::model::domain::Domain;
use crate::story::model::world::World;
use crate::story::settings::Method;

/// What a condition is tested on: two facts of Ann, the strengths of Ann and Bo, and a counter.
struct Start {
    armed: bool,
    ready: bool,
    ann: i32,
    bo: i32,
    day: i32,
}

fn domain(start: &Start, condition: &str) -> Result<Domain, InputError> {
    let Start { armed, ready, ann, bo, day } = *start;
    let facts = [(armed, "'armed(Ann)'"), (ready, "'ready and able(Ann)'"), (true, "'gone(Cy)'")];
    let facts: Vec<&str> = facts.into_iter().filter(|fact| fact.0).map(|fact| fact.1).collect();
    read(&format!(
        "attributes.strength = {{ of = 'actor', max = 2 }}
        counters.day = {{ max = 3, start = {day} }}
        facts = {{ armed = 'actor', 'ready and able' = 'actor', gone = {{ of = 'actor', out = true }} }}
        places.hall = {{}}
        actors.Ann = {{ at = 'hall', strength = {ann} }}
        actors.Bo = {{ at = 'hall', strength = {bo} }}
        actors.Cy = {{ at = 'hall', strength = 2 }}
        backstory.start.facts = [{}]
        actions.wait = {{ params = 'who: actor', effects = 'day() += 1', believability = 0.9, say = 'A day passed.' }}
        goals.it = {{ for = 'who: actor', when = ['is(who, Ann)', '{condition}'] }}",
        facts.join(", ")
    ))
}

#[test]
fn each_condition_holds_just_when_its_logic_says() {
    type Logic = fn(&Start) -> bool;
    let cases: [(&str, Logic); 15] = [
        ("armed(who) or ready and able(who)", |it| it.armed || it.ready),
        ("not armed(who) OR ready and able(who) and day() > 0", |it| !it.armed || it.ready && it.day > 0),
        ("(not armed(who) or ready and able(who)) and day() > 0", |it| (!it.armed || it.ready) && it.day > 0),
        ("not (armed(who) and not (day() == 1 or armed(Bo)))", |it| !it.armed || it.day == 1),
        ("strength(who) > strength(Bo)", |it| it.ann > it.bo),
        ("strength(who) >= strength(Bo)", |it| it.ann >= it.bo),
        ("strength(who) < day()", |it| it.ann < it.day),
        ("strength(who) <= day()", |it| it.ann <= it.day),
        ("strength(who) == strength(Bo)", |it| it.ann == it.bo),
        ("strength(who) != strength(Bo)", |it| it.ann != it.bo),
        ("not strength(who) == 1", |it| it.ann != 1),
        ("day() != 2", |it| it.day != 2),
        ("some(other: actor, strength(other) == 2)", |it| it.bo == 2),
        ("not some(other: any actor, strength(other) > strength(who))", |it| it.ann == 2),
        ("some(a: any actor, some(b: any actor, strength(a) > strength(b)))", |it| it.bo < 2),
    ];
    for number in 0..2 * 2 * 3 * 3 * 4 {
        let (armed, ready) = (number % 2 == 1, number / 2 % 2 == 1);
        let start = Start { armed, ready, ann: number / 4 % 3, bo: number / 12 % 3, day: number / 36 };
        for (condition, logic) in cases {
            let domain = domain(&start, condition).unwrap();
            let holds = World::new(&domain.lifted).count(&domain.lifted.goals[0]) == 1;
            assert_eq!(holds, logic(&start), "{condition}, case {number}");
        }
    }
}

const IDLE: Start = Start { armed: false, ready: false, ann: 2, bo: 0, day: 0 };

#[test]
fn a_story_counts_up_to_what_its_goal_needs() {
    let story = story(&domain(&IDLE, "day() > strength(who)").unwrap(), &settings(Method::Hybrid), 1);
    assert_eq!((story.events.len(), story.unmet.len()), (3, 0));
}

#[test]
fn a_malformed_condition_says_what_is_wrong() {
    let deep = format!("{}armed(who){}", "(".repeat(5000), ")".repeat(5000));
    for (condition, cause) in [
        ("armed(who) or (armed(Bo)", "brackets do not match"),
        ("armed(who) or", "`or` is left over"),
        ("armed(who) or amred(Bo)", "did you mean `armed`?"),
        ("armed(who) armed(Bo)", "left over"),
        ("strength(who) > armed(Bo)", "an attribute is followed by"),
        ("strength(_) > 1", "use `some"),
        ("believes(who, armed(Bo))", "private = true"),
        ("some(who: actor, armed(who))", "declared twice"),
        ("some(a: actor, some(b: actor, some(c: actor, armed(c))))", "nested 2 deep"),
        (&deep, "60 pairs of brackets"),
    ] {
        let error = domain(&IDLE, condition).unwrap_err();
        assert!(error.line == Some(10) && error.cause.contains(cause), "{condition}: {error}");
    }
}
