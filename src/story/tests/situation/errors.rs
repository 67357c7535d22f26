//! Bad pins, mistakes in a domain, and draws that cannot succeed.

use super::fixtures::{TOWN, drawn, pinning, town};
use crate::story::error::Error;
use crate::story::tests::fixtures::read;

#[test]
fn a_bad_pin_is_an_error_that_names_what_would_do() {
    let town = town();
    let error = |pins: &[(&str, &str)]| pinning(pins).drawn(&town.lifted, 3, 0).unwrap_err();
    let long = "x".repeat(1001);
    for (pins, expected) in [
        (&[("premis", "feud")][..], "did you mean `premise`?"),
        (&[("Ann.trad", "x")], "did you mean `Ann.trade`?"),
        (&[("role.hair", "Ann")], "did you mean `role.heir`?"),
        (&[("premise", "fued")], "did you mean `feud`?"),
        (&[("role.heir", "Anne")], "did you mean `Ann`?"),
        (&[("Ann.at", "cort")], "did you mean `court`?"),
        (&[("cast", "0")], "a number of actors from 1 up"),
        (&[("cast", "Ann, inn")], "there is no actor `inn`"),
        (&[("backstory.loan", "Ann")], "a key for each of: debtor, lender"),
        (&[("backstory.weather", "maybe")], "`yes` or `none`"),
        (&[("Ann.trade.variant", "x")], "numbers from 1 up"),
        (&[("Ann.name", " ")], "a text of 1 to 1000 characters"),
        (&[("river", &long)], "a text of 0 to 1000 characters"),
        (&[("Ann.name", "Gus")], "`Ann` and `Gus` cannot both be called Gus"),
        (&[("premise", "feud"), ("role.heir", "Ann")], "`role.heir=Ann`; try `premise=inheritance`"),
        (&[("role.heir", "Bea")], "`role.heir=Bea`; try `role.heir="),
        (&[("role.elder", "inn")], "`role.elder=inn`; try `role.elder="),
        (
            &[("premise", "inheritance"), ("cast", "Ann, Cat")],
            "no situation was found with `premise=inheritance`",
        ),
        (&[("backstory.loan", "Ann, Ann")], "`backstory.loan=Ann, Ann`; try `backstory.loan="),
        (&[("backstory.friendship", "none"), ("backstory.loan", "yes")], "try `backstory.loan=none`"),
    ] {
        assert!(error(pins).to_string().contains(expected), "{pins:?}: {}", error(pins));
    }
    assert!(matches!(error(&[("role.heir", "Bea")]), Error::ImpossiblePin { .. }));
}

#[test]
fn a_mistake_in_what_is_drawn_is_reported_at_its_line() {
    for (right, wrong, expected) in [
        ("cast = 5", "cast = 0", "a whole number from 1 to 500"),
        ("heir = \"actor\"", "heir = \"actors\"", "did you mean `actor`?"),
        ("river = \"the river\"", "intro = \"x\"\nriver = \"y\"", "`intro` is a word of the language"),
        ("for = \"old\"", "for = \"olde\"", "did you mean `old`?"),
        ("weight = 3", "weight = -1", "a number from 0 to"),
        ("intro = \"added\"", "intro = \"{twon}\"", "did you mean `town`?"),
        ("intro = \"added\"", "intro = \"{Fox}\"", "is drawn later than this entry"),
        ("intro = \"added\"", "intro = \"{his.a}\"", "should look like `{his}`"),
        (
            "{ town = \"{Old |}Sarum\" }",
            "{ name = \"Sarum\" }",
            "for the story as a whole, which has no `name`",
        ),
        (
            "from = { name = \"{Ann's} house\", intro = \"smelt of {Ann.trade.a}\" }",
            "from = []",
            "from 1 to 2000 entries",
        ),
        ("inn = { name = \"the inn\" }", "inn = { draws = \"hom\" }", "did you mean `home`?"),
        ("will = { at = \"Eli\" }", "will = { at = [] }", "at least one place"),
        ("facts = \"storm()\"", "facts = \"not storm()\"", "takes no `not`"),
        ("facts = \"at(one, court)\"", "facts = \"old(one)\"", "only if [traits] declares it"),
        ("chance = 0.2", "chance = 2", "a number from 0 to 1"),
        ("goals = \"rich\"", "goals = \"ritch\"", "did you mean `rich`?"),
        ("[premises.windfall]", "[premises.none]", "`none` is a word of the language"),
        ("[traits]", "pins.premise = \"fued\"\n[traits]", "did you mean `feud`?"),
        ("[traits]", "pins.role.heir = \"Bea\"\n[traits]", "no situation was found with `role.heir=Bea`"),
    ] {
        let line = 1 + TOWN[..TOWN.find(right).unwrap()].matches('\n').count();
        let error = read(&TOWN.replacen(right, wrong, 1)).unwrap_err();
        assert!(error.cause.contains(expected) && error.line == Some(line), "{wrong}: {error}");
    }
    let shared = read(&TOWN.replace("will = { at", "will = { draws = \"home\", at")).unwrap_err();
    assert!(shared.to_string().contains("not for several of these"), "{shared}");
}

/// The last backstory always fits, so it is missing only if the draw has run out of effort before it.
#[test]
fn a_draw_that_cannot_succeed_gives_up_quickly() {
    let actors: String = (0..400).map(|index| format!("a{index} = {{ at = \"home\" }}\n")).collect();
    let roles = r#"for = ["a: actor", "b: actor", "c: actor", "d: actor", "e: actor", "f: actor"]"#;
    let never = format!("{roles}\nwhen = \"tied(a, f)\"\nfacts = \"tied(a, b)\"");
    let backstories_after = |hopeless: usize| {
        let sections: String = (0..hopeless)
            .map(|it| format!("[premises.p{it}]\n{never}\n[backstory.b{it}]\n{never}\n"))
            .collect();
        let text = format!(
            "[facts]\ntied = [\"actor\", \"actor\"]\n[places]\nhome = {{}}\n[actors]\n{actors}{sections}\
             [backstory.last]\nfor = \"who: actor\"\nchance = 0.999\nfacts = \"tied(a2, who)\"\n\
             [actions.tie]\nparams = \"who: actor\"\neffects = \"tied(who, a0)\"\nbelievability = 1\nsay = \"x\"\n\
             [goals.tied]\nwhen = \"tied(a1, a0)\""
        );
        let (result, _) = drawn(&read(&text).unwrap(), &pinning(&[]), 0);
        assert!(result.premise.is_none());
        result.backstories.len()
    };
    assert_eq!([1, 200].map(backstories_after), [1, 0]);
}
