//! The narrator, on plots that are given by hand and on stories of the built-in domains.

use super::fixtures::{PICNIC, built_in, narrated, settings, story};
use crate::story::narrator::narration::Narration;
use crate::story::result::{NarratedEvent, Scene};
use crate::story::settings::{Length, Method, Settings};

const VILLAGE: &str = r#"version = 2
default-goals = "paid"
closings = "The mill turned on."
[facts]
owes = ["actor", "actor"]
kin = ["actor", "actor"]
paid = "actor"
stolen = "item"
alarm = "place"
feud = ["actor", "actor"]
[places]
inn = { name = "the inn" }
mill = { name = "the mill" }
[actors]
Ada = { name = "Ada Finch", short = "Ada", pronouns = "she", at = "inn", intro = "kept bees" }
Ben = { name = "Ben Orr", short = "Ben", pronouns = "he", at = "mill", intro = "ground the corn" }
Cal = { name = "Cal Webb", short = "Cal", pronouns = "he", at = "mill", intro = "mended nets" }
Dot = { pronouns = "she", at = "inn", intro = "saw everything" }
[items]
cup = { name = "silver cup", at = "inn" }
[premises.hard-year]
about = "A hard year"
for = "who: actor"
when = "is(who, Ada)"
facts = "kin(who, Ben)"
say = "{who} had had a hard year."
titles = "A hard year"
[backstory]
loan = { facts = "owes(Ada, Ben)", say = "{Ada} had borrowed from {Ben}.", recall = "Mindful of the loan" }
quarrel = { facts = "feud(Cal, Dot)", say = "{Cal} and {Dot} were not speaking." }
[wants.solvent]
for = "who: actor"
until = "paid(who)"
say = "to clear {who.his} debt"
[actions.go]
params = ["who: actor", "to: place"]
when = "not at(who, to)"
effects = "at(who, to)"
believability = 0.9
say = "{who} walked to {to}."
[actions.steal]
params = ["who: actor", "thing: item"]
when = "together(who, thing)"
effects = ["has(who, thing)", "stolen(thing)"]
serves = "solvent"
believability = 0.9
say = "{who} {pocketed|took|palmed} {thing}."
titles = "The {thing.bare}"
[actions.pay]
params = ["who: actor", "lender: actor", "thing: item"]
when = ["owes(who, lender)", "together(who, lender)", "has(who, thing)"]
effects = ["has(lender, thing)", "paid(who)", "not owes(who, lender)"]
serves = "solvent"
believability = 0.9
say = "{who} {handed|gave} {thing} to {lender}."
[actions.bark]
params = "spot: place"
automatic = true
when = ["stolen(cup)", "is(spot, inn)", "not alarm(spot)"]
effects = "alarm(spot)"
say = "A dog barked."
[actions.doze]
params = "who: actor"
chosen = false
believability = 0.5
say = "{who} dozed."
[threads]
theft = { for = "thing: item", when = "stolen(thing)", about = "the theft", say = "{thing.the} was missed." }
feud = { for = ["one: actor", "other: actor"], when = "feud(one, other)", about = "a feud", say = "The feud lasted." }
noise = { for = "spot: place", when = "alarm(spot)", about = "the noise {spot.in}" }
[goals.paid]
for = "who: actor"
when = "paid(who)"
[endings]
bystander = { for = "who: actor", when = "feud(_, who)", say = "{who} moved away." }
free = { for = "who: actor", when = "paid(who)", say = "{who} slept well." }
"#;
const THEFT: [&str; 4] = ["steal Ada cup", "bark inn", "go Ada mill", "pay Ada Ben cup"];

fn prose(narration: &Narration) -> String {
    narration.scenes.iter().map(|scene| scene.text.as_str()).collect::<Vec<_>>().join("\n")
}

fn tell(domain: &str, events: &[&str]) -> String {
    prose(&narrated(domain, events, 1))
}

/// The words of its scene that an event's span marks. It checks that the event is in exactly one scene.
fn spanned(scenes: &[Scene], events: &[NarratedEvent], index: usize) -> Option<String> {
    let holding: Vec<&Scene> = scenes.iter().filter(|scene| scene.events.contains(&index)).collect();
    assert_eq!(holding.len(), 1);
    let letters: Vec<char> = holding[0].text.chars().collect();
    events[index].span.clone().map(|span| letters[span].iter().collect())
}

#[test]
fn the_narrator_joins_events_and_chooses_articles_names_and_pronouns() {
    let text = tell(
        PICNIC,
        &["take Ann apple", "go Ann park", "share Ann Bo apple", "take Bo apple", "share Bo Cy apple"],
    );
    for expected in [
        "At her house, Ann took an apple.",
        "Ann and Captain Bo were old friends.",
        "gave Bo a bite of the apple, and he thanked her.",
        // Two men: "he" would be taken for Bo, so Cy is named.
        "gave Cy a bite of the apple, and Cy thanked him.",
    ] {
        assert!(text.contains(expected), "{expected}\n{text}");
    }
    let text = tell(PICNIC, &["go Bo home", "take Bo apple", "go Bo park"]);
    assert!(!text.contains("Ann and"), "{text}");
}

#[test]
fn a_cause_is_recalled_once_it_has_been_told_and_lies_some_way_back() {
    let recalling = PICNIC
        .replace("were old friends.\"", "were old friends.\"\nrecall = \"Thinking of {Bo.his} schooldays\"");
    let plot = ["take Ann apple", "go Ann park", "share Ann Bo apple", "take Bo apple", "share Bo Ann apple"];
    let text = tell(&recalling, &plot);
    assert!(text.find("old friends") < text.find("Thinking of his schooldays, he gave Ann"), "{text}");
    assert!(text.contains("old friends") && !tell(VILLAGE, &THEFT).contains("Mindful"), "{text}");
}

#[test]
fn a_template_is_not_used_twice_while_another_is_unused() {
    let text = tell(PICNIC, &["go Ann park", "go Ann home", "go Ann park", "go Ann home"]);
    assert_eq!([text.matches("went to").count(), text.matches("ran to").count()], [2, 2], "{text}");
}

#[test]
fn people_and_backstories_enter_when_the_plot_needs_them_and_the_ending_keeps_to_them() {
    for seed in 0..30 {
        let narration = narrated(VILLAGE, &THEFT, seed);
        let text = prose(&narration);
        assert!(text.starts_with("Ada Finch, who kept bees, had had a hard year. "), "{text}");
        // The theft already depends on the loan, which is the reason for it.
        let order =
            ["had borrowed from", "a silver cup. A dog barked. ", "the mill", "the silver cup to Ben."];
        let places = order.map(|words| text.find(words).unwrap_or_else(|| panic!("{words}\n{text}")));
        assert!(places.is_sorted(), "{text}");
        assert_eq!([text.matches("kept bees").count(), text.matches("ground the corn").count()], [1, 1]);
        // The feud was never told, and neither were its people.
        let ending = &narration.scenes.last().unwrap().text;
        assert_eq!(ending, "Ada slept well. The silver cup was missed. The mill turned on.");
        assert_eq!(narration.open_threads, ["the noise at the inn"]);
        let cast: Vec<String> =
            narration.cast.iter().map(|it| format!("{}: {}", it.key, it.names.join("/"))).collect();
        assert_eq!(cast, ["Ada: Ada Finch/Ada", "Ben: Ben Orr/Ben"]);
    }
}

#[test]
fn an_event_has_its_want_its_plan_and_the_words_that_the_prose_chose() {
    let (mut folded, mut explained, mut of_premise) = (0, 0, 0);
    for seed in 0..60 {
        let Narration { scenes, events, title, .. } = narrated(VILLAGE, &THEFT, seed);
        let serves: Vec<_> = events.iter().map(|event| event.serves.as_deref()).collect();
        let want = Some("to clear her debt");
        assert_eq!(serves, [want, None, want, want]);
        assert_eq!(events[0].plan, ["pay"]);
        let words = |index| spanned(&scenes, &events, index).unwrap();
        for index in [0, 3] {
            assert!(words(index).contains(events[index].text.split(' ').nth(1).unwrap()), "{}", words(index));
        }
        assert_eq!(words(1), "A dog barked.");
        assert!(words(2).contains("the mill") && !words(3).contains("mill") && words(3).ends_with("Ben."));
        folded += usize::from(!words(2).contains("walked"));
        explained += usize::from(words(2).contains("to clear her debt, "));
        of_premise += usize::from(title == "A Hard Year");
    }
    assert!((10..50).contains(&folded) && (5..40).contains(&explained) && (20..40).contains(&of_premise));
}

#[test]
fn meanwhile_is_only_for_what_owes_nothing_to_the_last_scene() {
    let says_meanwhile = |plot: &[&str], seed| {
        let text = prose(&narrated(VILLAGE, plot, seed));
        ["Meanwhile", "In the meantime", "About then"].iter().any(|words| text.contains(words))
    };
    assert!((0..30).any(|seed| says_meanwhile(&["doze Dot", "doze Ben", "doze Dot"], seed)));
    let related = ["steal Ada cup", "bark inn", "doze Dot", "go Ada mill", "pay Ada Ben cup"];
    assert!(!(0..30).any(|seed| says_meanwhile(&related, seed)));
}

#[test]
fn a_story_that_is_changed_part_way_reads_the_same_up_to_there() {
    for seed in 0..20 {
        let [one, other] = [&THEFT[2..], &["doze Cal", "doze Dot"]]
            .map(|rest| prose(&narrated(VILLAGE, &[&THEFT[..2], rest].concat(), seed)));
        assert_eq!(one.split_once("barked").unwrap().0, other.split_once("barked").unwrap().0);
    }
}

#[test]
fn built_in_stories_are_clean_prose_whose_spans_and_cast_match_it() {
    for name in ["crime", "detective", "fairy-tale"] {
        let domain = built_in(name);
        for seed in 0..3 {
            let length = Length::ALL[seed as usize % 3];
            let story =
                story(&domain, &Settings { iterations: Some(36), length, ..settings(Method::Hybrid) }, seed);
            let text = &story.text;
            for flaw in ["  ", " ,", " .", ",,", ",.", "{", "the the ", "The the ", ", The ", " a a "] {
                assert!(!text.contains(flaw), "{flaw:?} in {text}");
            }
            let mut sentences = text.lines().flat_map(|paragraph| paragraph.split(". "));
            assert!(!sentences.any(|sentence| sentence.starts_with(char::is_lowercase)), "{text}");
            for (index, event) in story.events.iter().enumerate() {
                match spanned(&story.scenes, &story.events, index) {
                    Some(words) => assert_eq!(words.trim(), words),
                    None => assert!(event.movement || !event.told),
                }
            }
            assert!(story.cast.iter().flat_map(|it| &it.names).all(|name| text.contains(name)), "{text}");
        }
    }
}
