//! The language of wordings: choices, weights, braces, slots and the grammar of names.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::fixtures::{narrated, read};

/// A domain whose one action has `say` as its wordings.
fn stage(say: &str) -> String {
    format!(
        r#"version = 2
[details]
parish = "St. Anne's"
riddle = "Why?"
trade = {{ of = "actor", default = "usher" }}
[facts]
done = "actor"
[places]
yard = {{ name = "the yard" }}
[actors]
Una = {{ name = "Mrs. Una Pike", short = "Mrs. Pike", pronouns = "she", at = "yard", trade = "heiress" }}
Tom = {{ pronouns = "he", at = "yard" }}
Rex = {{ pronouns = "he", at = "yard" }}
Kit = {{ pronouns = "they", at = "yard" }}
[items]
boots = {{ at = "yard" }}
glass = {{ name = "hourglass", at = "yard" }}
[goals.done]
for = "who: actor"
when = "done(who)"
[actions.act]
params = "who: actor"
effects = "done(who)"
believability = 1
say = {say}
"#
    )
}

fn told_with_seed(actor: &str, say: &str, seed: u64) -> String {
    narrated(&stage(say), &[&format!("act {actor}")], seed).events[0].text.clone()
}

/// The prose of one wording, without the narrator's words about the place.
fn told(actor: &str, wording: &str) -> String {
    let say = format!("'''{{here}} was still. {wording} '''");
    let text = narrated(&stage(&say), &[&format!("act {actor}")], 0).scenes[0].text.clone();
    text.strip_prefix("The yard was still. ").unwrap().to_owned()
}

/// How often each sentence is told over many seeds.
fn counts(say: &str) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for seed in 0..300 {
        *counts.entry(told_with_seed("Tom", say, seed)).or_default() += 1;
    }
    counts
}

fn sentences(wording: &str) -> BTreeSet<String> {
    counts(&format!("'{wording}'")).into_keys().collect()
}

#[test]
fn choices_nest_may_be_empty_and_may_start_with_a_slot() {
    for (wording, expected) in [
        (
            "{who} {wept|sang{ low|}} {now|}.",
            "Tom sang low now./Tom sang low./Tom sang now./Tom sang./Tom wept now./Tom wept.",
        ),
        ("It rained. {{who} ran|off went {who}}.", "It rained. Off went Tom./It rained. Tom ran."),
        (
            "{who} {hid. Nobody came|left {by 10:30|at 9}}.",
            "Tom hid. Nobody came./Tom left at 9./Tom left by 10:30.",
        ),
        ("It was {10:30|noon}.", "It was 10:30./It was noon."),
        ("{who} wrote {{ x }}, {{{who}}} and {{a|b}}.", "Tom wrote { x }, {Tom} and {a|b}."),
    ] {
        assert_eq!(sentences(wording), expected.split('/').map(str::to_owned).collect(), "{wording}");
    }
}

#[test]
fn weights_set_how_often_a_wording_or_an_alternative_is_taken() {
    for say in [
        r#"[{ say = "Often.", weight = 9 }, "Seldom."]"#,
        r#"[{ when = "not done(who)", say = "Often.", weight = 9 }, { when = "done(who)", say = "Never.", weight = 9 }, "Seldom."]"#,
        r#""{4.5:Often|0.5:Seldom}.""#,
    ] {
        let counts = counts(say);
        assert!(counts.len() == 2 && (255..=285).contains(&counts["Often."]), "{say}: {counts:?}");
    }
    assert_eq!(counts(r#"["Plain.", { when = "not done(who)", say = "Preferred." }]"#)["Preferred."], 300);
}

#[test]
fn slots_give_articles_plurals_and_details() {
    for (wording, expected) in [
        (
            "{who} took {boots} and {glass}, and hid {boots.him}.",
            "Tom took some boots and an hourglass, and hid them.",
        ),
        (
            "{boots.the} {boots.was} wet. {glass.the} {glass.was} not.",
            "The boots were wet. The hourglass was not.",
        ),
        ("{boots.the} was wet.", "The boots were wet."),
        ("{Una}, {Una.trade.a}, paid {who.trade.a}.", "Mrs. Una Pike, an heiress, paid an usher."),
        (
            "{who} left {parish} with {Una.name} and {who.his} dog.",
            "Tom left St. Anne's with Mrs. Pike and his dog.",
        ),
        ("{who} met Dr. Orr and {who.his} own aunt.", "Tom met Dr. Orr and his own aunt."),
    ] {
        assert_eq!(told("Tom", wording), expected);
    }
}

#[test]
fn singular_they_agrees_with_its_verb_and_means_one_person() {
    for (wording, expected) in [
        ("{who} sat. {who} read until {who.he} was tired.", "Kit sat. They read until they were tired."),
        ("{who} {who.was} cold, so {who.he} {who.was} quick.", "Kit was cold, so they were quick."),
        ("{who} sat. {who} read and was glad.", "Kit sat. Kit read and was glad."),
        ("{who} sits. {who} reads.", "Kit sits. Kit reads."),
        ("{who} met {Tom}. {who} left.", "Kit met Tom. Kit left."),
        ("{who} told {Tom} that {who.he} had won.", "Kit told Tom that Kit had won."),
        ("{who} found {boots}. {who.he} dried out.", "Kit found some boots. Kit dried out."),
    ] {
        assert_eq!(told("Kit", wording), expected);
    }
}

#[test]
fn pronouns_stay_clear_around_speech_and_between_two_men() {
    for (wording, expected) in [
        (r#"{who} rose. "Stop!" {who.he} cried."#, r#"Tom rose. "Stop!" he cried."#),
        (r#"{who} rose. "Stop!" {who.he} sat down."#, r#"Tom rose. "Stop!" He sat down."#),
        (
            r#"{who} said, "{glass.the} is mine. {who} keeps it.""#,
            r#"Tom said, "The hourglass is mine. Tom keeps it.""#,
        ),
        ("{who} met {Rex}. {who.he} smiled.", "Tom met Rex. Tom smiled."),
        ("{who} told {Rex} that {Rex.he!} was late.", "Tom told Rex that he was late."),
        ("{who} knocked, and the porter woke. {who} ran.", "Tom knocked, and the porter woke. Tom ran."),
        (r#"{who} rose. "{riddle}" {who} could not say."#, r#"Tom rose. "Why?" Tom could not say."#),
        ("{who} let {Rex} get {Rex.his} breath.", "Tom let Rex get his breath."),
        ("{who} hit {Rex} with {Rex.his} own hat.", "Tom hit Rex with Rex's own hat."),
        ("{who} saw {Rex} and hit {Rex.him}.", "Tom saw Rex and hit him."),
        ("{who} begged {Rex} to help {Rex.him}.", "Tom begged Rex to help Rex."),
        ("{who} swung, and {Rex} held {Rex.his} jaw.", "Tom swung, and Rex held his jaw."),
        ("{who} sat. {who}'s dog sat.", "Tom sat. Tom's dog sat."),
    ] {
        assert_eq!(told("Tom", wording), expected);
    }
}

#[test]
fn a_name_wins_over_a_choice_and_over_why() {
    let domain = stage("'{why} met {a|b}.'")
        .replace("[items]", "why = { at = 'yard' }\n'a|b' = { name = 'Abe', at = 'yard' }\n[items]");
    assert_eq!(narrated(&domain, &["act Tom"], 0).events[0].text, "Why met Abe.");
}

#[test]
fn each_mistake_in_a_wording_is_explained() {
    let deep = format!("'{}{}'", "{a|".repeat(50_000), "}".repeat(50_000));
    let started = Instant::now();
    for (say, cause) in [
        ("'{who} hung {who.her} head.'", "`{who.his}` as in \"her head\", or `{who.him}`"),
        ("'{who} {ran|hid.'", "a `{` has no `}`"),
        ("'{who} {ran|hid}}.'", "a `}` has no `{`"),
        ("'{who} {ran {far|off}}.'", "needs a `|`"),
        ("'{who} {0:ran|hid}.'", "from 0.001 to 1000"),
        ("'{who} {ran|saw {parrish}}.'", "did you mean `parish`?"),
        ("'{who.trad}'", "did you mean `trade`?"),
        ("'{glass.trade}'", "there is no form or detail `trade`"),
        ("'{who.his.a}'", "should look like"),
        ("{ say = 'Hm.', weight = -1 }", "from 0.001 to 1000"),
        ("{ say = 'Hm.', when = 'done(who)', weight = 2 }", "at least one wording with no `when`"),
        (&deep, "the limit of 8"),
    ] {
        let text = stage(say);
        let error = read(&text).unwrap_err();
        assert!(error.line == Some(text.lines().count()) && error.cause.contains(cause), "{cause}: {error}");
    }
    assert!(started.elapsed() < Duration::from_secs(5));
}

#[test]
fn a_very_long_wording_is_told_quickly() {
    let started = Instant::now();
    let text = told("Tom", &"{who} saw {who.his} {cat|dog} ".repeat(4000));
    assert_eq!(text.matches(" saw ").count(), 4000);
    assert!(started.elapsed() < Duration::from_secs(30));
}
