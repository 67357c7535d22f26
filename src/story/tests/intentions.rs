//! Wants, beliefs, threads and automatic actions, shown on three small problems of narrative planning. In each,
//! only the author's goal is stated, and the actors' reasons must follow.

use super::fixtures::{read, settings, story, toml_blocks};
use crate::story::model::event::NamedEvent;
use crate::story::model::trace::Trace;
use crate::story::result::Story;
use crate::story::settings::{Method, Settings};

/// A villain gets a hold over an official, by a bribe that passes through a go-between.
pub const BRIBE: &str = r#"
default-goals = ["hold"]
[places]
club = { name = "the club" }
ministry = { name = "the ministry" }
[actors]
Crane = { pronouns = "he", at = "club", traits = "villain" }
Dell = { pronouns = "she", at = "club", traits = "broker" }
Orme = { pronouns = "he", at = "ministry", traits = "official" }
[items]
purse = { at = "Crane", traits = "money" }
[facts]
hired = ["actor", "actor"]
paid = "actor"
controls = ["actor", "actor"]
[wants]
power = { for = ["who: villain", "other: official"], until = "controls(who, other)", say = "to have a hold over {other}" }
fee = { for = "who: broker", when = "hired(_, who)", until = "paid(who)", say = "to earn a fee" }
[actions.go]
params = ["who: actor", "to: place"]
when = "not at(who, to)"
effects = "at(who, to)"
believability = 0.9
say = "{who} went to {to}."
[actions.hire]
params = ["who: actor", "agent: actor", "cash: money"]
when = ["has(who, cash)", "together(who, agent)"]
effects = ["has(agent, cash)", "hired(who, agent)"]
serves = "power"
believability = 0.8
say = "{who} handed {agent} {cash}."
[actions.bribe]
params = ["agent: actor", "target: official", "patron: actor", "cash: money"]
when = ["hired(patron, agent)", "has(agent, cash)", "together(agent, target)"]
effects = ["has(target, cash)", "controls(patron, target)", "paid(agent)"]
serves = "fee"
believability = 0.8
say = "{agent} left {cash} with {target}."
[goals.hold]
when = "controls(Crane, Orme)"
"#;

/// A captain sails for a treasure only because a boy has spread a rumour of it.
pub const RUMOUR: &str = r#"
default-goals = ["landfall"]
[places]
port = { name = "the port" }
isle = { name = "the isle", traits = "remote" }
[actors]
Kit = { pronouns = "he", at = "port", traits = "boy" }
Gull = { pronouns = "she", at = "port", traits = "captain" }
[facts]
buried = { of = "place", private = true }
rich = "actor"
[backstory.chart]
facts = ["buried(isle)", "believes(Kit, buried(isle))"]
[wants]
gold = { for = "who: captain", until = "rich(who)", say = "to be rich" }
voyage = { for = "who: boy", until = "at(who, isle)", say = "to see the isle" }
[actions.spread-rumour]
params = ["who: actor", "listener: actor", "spot: place"]
when = ["together(who, listener)", "believes(who, buried(spot))"]
effects = "believes(listener, buried(spot))"
serves = "voyage"
believability = 0.7
say = "{who} let {listener} overhear that there was gold at {spot}."
[actions.sail]
params = ["who: captain", "to: remote"]
when = "not at(who, to)"
effects = "at(who, to)"
also = { for = "hand: actor", when = "together(hand, who)", effects = "at(hand, to)" }
serves = "gold"
believability = 0.9
say = "{who} sailed to {to}."
[actions.dig]
params = "who: actor"
when = "buried(here)"
effects = "rich(who)"
serves = "gold"
believability = 0.9
say = "{who} dug up the gold."
[goals.landfall]
when = "at(Gull, isle)"
"#;

/// A scholar digs up a relic and is robbed of it, and the robber dies by opening what he believes to be safe.
pub const RELIC: &str = r#"
default-goals = ["doom"]
[places]
camp = { name = "the camp" }
tomb = { name = "the tomb" }
[actors]
Vera = { pronouns = "she", at = "camp", traits = "scholar" }
Rusk = { pronouns = "he", at = "camp", traits = "robber" }
[items]
casket = { at = "tomb" }
[facts]
dead = { of = "actor", out = true }
unearthed = "item"
deadly = { of = "item", private = true }
opened = ["actor", "item"]
mighty = "actor"
robbed = ["actor", "item"]
[backstory.inscription]
facts = ["deadly(casket)", "believes(Vera, deadly(casket))"]
[wants]
study = { for = "who: scholar", until = "has(who, casket)", say = "to have the casket to study" }
power = { for = "who: actor", until = "mighty(who)", say = "to be mighty" }
[actions.go]
params = ["who: actor", "to: place"]
when = "not at(who, to)"
effects = "at(who, to)"
believability = 0.9
say = "{who} went to {to}."
[actions.excavate]
params = ["who: scholar", "relic: item"]
when = ["together(who, relic)", "not unearthed(relic)"]
effects = ["unearthed(relic)", "has(who, relic)"]
serves = "study"
believability = 0.9
say = "{who} dug up {relic}."
[actions.rob]
params = ["who: robber", "owner: actor", "relic: item"]
when = ["has(owner, relic)", "together(who, owner)"]
effects = ["has(who, relic)", "robbed(owner, relic)"]
serves = "power"
believability = 0.6
say = "{who} took {relic} from {owner}."
[actions.open]
params = ["who: actor", "relic: item"]
when = "has(who, relic)"
effects = "opened(who, relic)"
also = { when = "not deadly(relic)", effects = "mighty(who)" }
serves = "power"
believability = 0.9
say = "{who} opened {relic}."
[actions.perish]
params = ["who: actor", "relic: item"]
when = ["opened(who, relic)", "deadly(relic)"]
effects = ["dead(who)", "at(relic, here)"]
automatic = true
say = "{who} fell dead."
[actions.recover]
params = ["who: actor", "relic: item"]
when = ["unearthed(relic)", "together(who, relic)"]
effects = "has(who, relic)"
serves = "study"
believability = 0.9
say = "{who} shut {relic} and picked it up."
[threads.robbery]
for = ["owner: actor", "relic: item"]
when = ["robbed(owner, relic)", "not has(owner, relic)"]
about = "the theft of {relic.the}"
[goals.doom]
for = "who: any actor"
when = "dead(who)"
"#;

fn told(text: &str, seed: u64) -> Story {
    story(&read(text).unwrap(), &settings(Method::Hybrid), seed)
}

/// Each event as `action(first argument): want`.
fn outline(story: &Story) -> Vec<String> {
    let line = |event: &crate::story::NarratedEvent| {
        format!("{}({}): {}", event.action(), event.arguments()[0], event.serves.as_deref().unwrap_or("-"))
    };
    story.events.iter().map(line).collect()
}

#[test]
fn a_villain_bribes_an_official_through_a_go_between() {
    for seed in 0..5 {
        let story = told(BRIBE, seed);
        let expected = [
            "hire(Crane): to have a hold over Orme",
            "go(Dell): to earn a fee",
            "bribe(Dell): to earn a fee",
        ];
        assert_eq!(outline(&story), expected);
        assert_eq!(story.events[0].plan, ["bribe"]);
    }
    // A go-between who wants no fee would not deliver, so the villain has no reason to hire one.
    let unwilling = BRIBE.replace("until = \"paid(who)\"", "until = \"paid(who) or broker(who)\"");
    assert_eq!(told(&unwilling, 1).unmet, ["hold"]);
}

#[test]
fn a_captain_sails_only_because_of_a_rumour() {
    let rumoured = ["spread-rumour(Kit): to see the isle", "sail(Gull): to be rich"];
    let story = told(RUMOUR, 1);
    assert_eq!(outline(&story), rumoured);
    assert_eq!(story.events[1].because, [0]);
    // The rumour works just as well if there is no gold.
    assert_eq!(outline(&told(&RUMOUR.replace("[\"buried(isle)\", ", "["), 1)), rumoured);
    assert_eq!(
        outline(&told(&RUMOUR.replace("believes(Kit,", "believes(Gull,"), 1)),
        ["sail(Gull): to be rich"]
    );
    let silent = Settings { believe: [("spread-rumour".to_owned(), 0.0)].into(), ..settings(Method::Hybrid) };
    assert_eq!(super::fixtures::story(&read(RUMOUR).unwrap(), &silent, 1).unmet, ["landfall"]);
}

#[test]
fn a_robber_dies_of_what_he_believes_safe_and_the_theft_is_settled() {
    for (seed, method) in [(1, Method::Hybrid), (2, Method::Hybrid), (3, Method::Exact)] {
        let story = story(&read(RELIC).unwrap(), &settings(method), seed);
        let mut acts = outline(&story);
        acts.retain(|line| !line.starts_with("go("));
        let expected = [
            "excavate(Vera): to have the casket to study",
            "rob(Rusk): to be mighty",
            "open(Rusk): to be mighty",
            "perish(Rusk): -",
            "recover(Vera): to have the casket to study",
        ];
        assert_eq!(acts, expected);
        assert!(story.open_threads.is_empty() && story.unmet.is_empty());
    }
    // The scholar could open it at less cost, but knows better. Once the robber knows too, nobody dies.
    let warned =
        RELIC.replace("\"deadly(casket)\", ", "\"deadly(casket)\", \"believes(Rusk, deadly(casket))\", ");
    assert_eq!(told(&warned, 1).unmet, ["doom"]);
}

#[test]
fn the_replay_finds_no_want_for_an_act_that_has_none() {
    let domain = read(RUMOUR).unwrap();
    let sail =
        NamedEvent { action: "sail".to_owned(), arguments: vec!["Gull".to_owned(), "isle".to_owned()] };
    let trace = Trace::execute(&domain.lifted, &[sail.resolve(&domain.lifted).unwrap()]).unwrap();
    assert_eq!(trace.steps[0].intention, None);
}

#[test]
fn a_thread_that_cannot_be_settled_is_reported_or_acknowledged() {
    let no_recovery =
        RELIC.replace("believability = 0.9\nsay = \"{who} shut", "believability = 0\nsay = \"{who} shut");
    assert_eq!(told(&no_recovery, 1).open_threads, ["the theft of the casket"]);
    let acknowledged =
        told(&no_recovery.replace("about = \"the", "say = 'It lies there still.'\nabout = \"the"), 1);
    assert!(acknowledged.open_threads.is_empty() && acknowledged.text.contains("It lies there still."));
}

#[test]
fn onlookers_believe_what_they_see_unless_it_is_unseen() {
    let cursing = |unseen: bool| {
        let curse = format!(
            "[actions.curse]\nparams = 'who: actor'\neffects = 'deadly(casket)'\nunseen = {unseen}\nbelievability = 1\nsay = 'So.'\n"
        );
        let goal = "[goals.aware]\nfor = 'who: actor'\nwhen = 'believes(who, deadly(casket))'\n";
        let text =
            RELIC.replace("\"deadly(casket)\", \"believes(Vera, deadly(casket))\"", "\"mighty(Vera)\"");
        let domain = read(&format!("{text}{curse}{goal}")).unwrap();
        let event = NamedEvent { action: "curse".to_owned(), arguments: vec!["Vera".to_owned()] };
        let trace = Trace::execute(&domain.lifted, &[event.resolve(&domain.lifted).unwrap()]).unwrap();
        trace.last().count(&domain.lifted.goals[1])
    };
    assert_eq!((cursing(false), cursing(true)), (2, 1));
}

#[test]
fn automatic_actions_that_feed_each_other_come_to_an_end() {
    let flip = |name: &str, when: &str, effect: &str| {
        format!(
            "[actions.{name}]\nparams = 'who: broker'\nautomatic = true\nwhen = '{when}'\neffects = '{effect}'\nsay = 'So.'\n"
        )
    };
    let rules = flip("on", "not paid(Orme)", "paid(Orme)") + &flip("off", "paid(Orme)", "not paid(Orme)");
    let story = told(&format!("{BRIBE}{rules}"), 1);
    assert!(story.unmet.is_empty() && story.events.len() <= 12, "{:?}", outline(&story));
}

#[test]
fn a_want_that_an_action_cannot_serve_is_a_mistake() {
    let error = read(&RELIC.replace(
        "serves = \"study\"\nbelievability = 0.9\nsay = \"{who} dug",
        "serves = \"study(relic)\"\nbelievability = 0.9\nsay = \"{who} dug",
    ));
    assert!(error.unwrap_err().cause.contains("`relic` is of kind item"));
    let error = read(&RUMOUR.replace(
        "effects = \"rich(who)\"\nserves = \"gold\"",
        "effects = \"rich(who)\"\nserves = [\"gold\", \"voyage\"]",
    ));
    assert!(error.unwrap_err().cause.starts_with("`dig` cannot serve `voyage`"));
}

#[test]
fn the_manual_s_casket_is_opened_by_the_one_who_knows_no_better() {
    let story = told(&toml_blocks(include_str!("../../../docs/wants.md")), 1);
    let acts = story.events.iter().filter(|event| !event.movement);
    let acts: Vec<String> =
        acts.map(|event| format!("{} {}", event.arguments()[0], event.action())).collect();
    assert_eq!(acts, ["Vera lift", "Rusk rob", "Rusk open", "Rusk perish", "Vera lift"]);
}

#[test]
fn somebody_may_ask_in_the_hope_of_finding_out() {
    let inquiry = "places.pub = {}
        actors = { Ann.at = 'pub', Ben.at = 'pub', Cy = { at = 'pub', traits = 'curious' } }
        facts = { lied = { of = 'actor', private = true }, exposed = 'actor' }
        backstory.lie.facts = 'lied(Ben)'
        wants.truth = { for = 'who: curious', until = 'exposed(_)', say = 'to get at the truth' }
        goals.exposure.when = 'exposed(_)'
        [actions.ask]
        params = ['who: actor', 'other: actor']
        also = { when = 'lied(other)', effects = 'believes(who, lied(other))' }
        serves = 'truth'
        believability = 0.9
        say = '{who} asked about {other}.'
        [actions.expose]
        params = ['who: actor', 'liar: actor']
        when = 'lied(liar)'
        effects = 'exposed(liar)'
        serves = 'truth'
        believability = 0.9
        say = '{who} exposed {liar}.'";
    for text in
        [inquiry.to_owned(), inquiry.replace("when = 'lied(liar)'", "when = 'believes(who, lied(liar))'")]
    {
        assert_eq!(
            outline(&told(&text, 1)),
            ["ask(Cy): to get at the truth", "expose(Cy): to get at the truth"]
        );
    }
}
