//! The warnings of `check`, and the causes that they name.

use super::fixtures::read;
use crate::story::check::analysis::analyse;
use crate::wording::domain_warnings::domain_warnings;

const VAULT: &str = r#"facts = { ready = "actor", poor = "actor", rung = [] }
places = { hall = {}, vault = { traits = "locked" } }
actors.Ann.at = "hall"
items.gem.at = "vault"
goals.rich.when = "has(Ann, gem)"
[actions]
prepare = { params = "who: actor", effects = "ready(who)", believability = 1, say = "Ready." }
go = { params = ["who: actor", "to: place"], when = ["ready(who)", "not at(who, to)", "not locked(to)"], effects = "at(who, to)", believability = 1, say = "Off." }
grab = { params = "who: actor", when = "together(who, gem)", effects = "has(who, gem)", believability = 1, say = "Got it." }
"#;
const GREED: &str = r#"[wants.greed]
for = "who: actor"
when = "poor(who)"
until = "has(who, gem)"
say = "to be rich"
"#;

fn warnings(text: &str) -> Vec<String> {
    let domain = read(text).unwrap();
    domain_warnings(&domain.lifted, &analyse(&domain))
}

fn unlocked() -> String {
    VAULT.replace(r#", "not locked(to)""#, "")
}

#[test]
fn a_blocked_goal_is_followed_back_to_the_locked_door() {
    let door = "needs `not locked(vault)` (line 8: `not locked(to)`), which nothing brings about";
    let warnings = warnings(VAULT);
    assert_eq!(
        warnings[0],
        format!(
            "no story can meet the goal `rich`: it needs `has(Ann, gem)` (line 5); for that, `grab` needs \
             `together(Ann, gem)` (line 9: `together(who, gem)`); for that, `go` {door}"
        )
    );
    assert!(warnings[1].starts_with("the action `go` can never happen: ") && warnings[1].ends_with(door));
}

#[test]
fn each_kind_of_root_cause_is_named() {
    let prepare = r#"effects = "ready(who)", believability = 1"#;
    for (instead, root) in [
        (r#"effects = "ready(who)", believability = 0"#, "`prepare` has a believability of 0"),
        (
            &format!(r#"{prepare}, rules = {{ unless = "poor(who)", times = 0, why = "no need" }}"#),
            "`prepare` is always forbidden by a rule (no need)",
        ),
        (
            &format!(r#"{prepare}, when = "poor(who) or some(w: actor, poor(w))""#),
            "`prepare` needs `poor(Ann) or some(w: actor, poor(w))` (line 7: `poor(who) or some(w: actor, poor(w))`), which nothing brings about",
        ),
        (
            r#"also = { when = "rung()", effects = "ready(who)" }, believability = 1"#,
            "`prepare` needs `rung()`, which nothing brings about",
        ),
        (
            &format!(r#"{prepare}, when = "at(who, vault)""#),
            "(line 7: `at(who, vault)`), which only events that are blocked themselves bring about",
        ),
    ] {
        let warnings = warnings(&unlocked().replace(prepare, instead));
        assert!(warnings[0].contains("the goal `rich`") && warnings[0].ends_with(root), "{warnings:#?}");
    }
}

#[test]
fn an_action_whose_want_nobody_has_is_traced_to_the_want() {
    let text = unlocked().replace(r#"say = "Got it.""#, r#"serves = "greed", say = "Got it.""#) + GREED;
    let cause = "the action `grab` can never happen: it can serve no want of its actor, since to serve `greed` it \
                 needs `poor(Ann)` (line 12: `poor(who)`), which nothing brings about";
    assert_eq!(warnings(&text)[1], cause);

    let warnings =
        warnings(&format!("{text}[backstory.debt]\nfacts = 'poor(Ann)'\n{}", GREED.replace("greed", "envy")));
    assert!(warnings[0].starts_with("the action `prepare` serves no want"), "{warnings:#?}");
    assert_eq!(warnings[1..], ["no action serves the want `envy`"]);
}

#[test]
fn an_action_that_anything_needs_is_not_called_needless() {
    let ring = "ring = { params = 'who: actor', effects = 'rung()', believability = 1, say = 'Ding.' }\n";
    assert_eq!(warnings(&(unlocked() + ring)), ["the action `ring` leads to no goal"]);
    for need in [
        "[threads.silence]\nwhen = 'not rung()'\nabout = 'the bell'",
        "[premises.bell]\nbeats = 'rung()'\nsay = 'A bell hung there.'",
        "echo = { params = 'who: actor', automatic = true, when = 'rung()', effects = 'not rung()', say = 'Dong.' }",
    ] {
        assert_eq!(warnings(&(unlocked() + ring + need)), [""; 0], "{need}");
    }
}

#[test]
fn only_what_is_blocked_in_every_draw_is_reported() {
    let text =
        unlocked().replace(r#"when = "together(who, gem)""#, r#"when = ["together(who, gem)", "poor(who)"]"#);
    let premises = "[premises.calm]\nsay = 'Calm.'\n[premises.ruin]\nweight = 0.01\nsay = 'Ruin.'\n";
    assert_eq!(warnings(&format!("{text}{premises}facts = 'poor(Ann)'")), [""; 0]);
    assert_eq!(warnings(&format!("{text}[backstory.debt]\nchance = 0.001\nfacts = 'poor(Ann)'")), [""; 0]);

    let warnings = warnings(&format!("{text}{premises}when = 'rung()'\nfacts = 'poor(Ann)'"));
    assert!(warnings[0].starts_with("no story can meet the goal `rich` in any of 160 drawn situations: "));
    assert!(
        warnings[0].ends_with("`grab` needs `poor(Ann)` (line 9: `poor(who)`), which nothing brings about in the situation that comes nearest")
    );
    assert!(warnings.last().unwrap().starts_with("the premise `ruin` is not drawn"), "{warnings:#?}");
}

#[test]
fn an_action_that_needs_a_rare_trait_is_reported_only_if_nothing_deals_it() {
    let ring = "ring = { params = 'who: tall', effects = 'rung()', believability = 1, say = 'Ding.' }
        [traits]\ntall = 'actor'\n[premises.calm]\nsay = 'Calm.'\n";
    assert!(warnings(&(unlocked() + ring))[0].starts_with("the action `ring` can never happen"));
    let heights = "[draws.height]\nfrom = [{ weight = 1000 }, { traits = 'tall', weight = 0.001 }]";
    let drawn = unlocked().replace("actors.Ann.at", "actors.Ann.draws = 'height'\nactors.Ann.at");
    assert_eq!(warnings(&(drawn + ring + heights)), [""; 0]);
}

#[test]
fn the_cause_is_taken_from_the_premise_that_has_the_plot() {
    let text = VAULT.replace(r#"effects = "ready(who)""#, r#"when = "poor(who)", effects = "ready(who)""#);
    let premises: String =
        (0..5).map(|number| format!("[premises.calm-{number}]\nsay = 'Calm.'\n")).collect();
    let warnings = warnings(&format!("{text}{premises}[premises.ruin]\nsay = 'Ruin.'\nfacts = 'poor(Ann)'"));
    assert!(warnings[0].ends_with("`not locked(to)`), which nothing brings about"), "{warnings:#?}");
}

#[test]
fn an_action_that_only_a_player_can_do_gets_no_warning() {
    let ring = "ring = { params = 'who: actor', when = 'player(who)', effects = 'rung()', believability = 1, say = 'Ding.' }
        [traits]\nplayer = 'actor'\n";
    assert!(warnings(&(unlocked() + ring))[0].starts_with("the action `ring` can never happen"));
    assert_eq!(
        warnings(&(unlocked() + ring + "[play]\ntrait = 'player'\n[parts.ann]\nwho = 'Ann'")),
        [""; 0]
    );
}
