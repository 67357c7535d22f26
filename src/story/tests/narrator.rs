//! The narrator, on plots that are given by hand and on stories of the built-in domains.

use super::fixtures::{PICNIC, built_in, read, settings, story};
use crate::story::model::event::NamedEvent;
use crate::story::model::trace::Trace;
use crate::story::narrator::narration::narrate;
use crate::story::settings::{Length, Method, Settings};

fn tell(domain: &str, events: &[&str]) -> String {
    let domain = read(domain).unwrap().lifted;
    let event = |text: &&str| {
        let mut words = text.split(' ').map(str::to_owned);
        NamedEvent { action: words.next().unwrap(), arguments: words.collect() }.resolve(&domain).unwrap()
    };
    let trace = Trace::execute(&domain, &events.iter().map(event).collect::<Vec<_>>()).unwrap();
    narrate(&trace, 1).scenes.iter().map(|scene| scene.text.as_str()).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_narrator_joins_events_and_chooses_articles_names_and_pronouns() {
    let text = tell(
        PICNIC,
        &["take Ann apple", "go Ann park", "share Ann Bo apple", "take Bo apple", "share Bo Cy apple"],
    );
    for expected in [
        "This is the story of Ann, Captain Bo and Cy. Ann and Bo were old friends.",
        "At her house, Ann took an apple and ",
        "gave Bo a bite of the apple, and he thanked her.",
        // Two men: "he" would be taken for Bo, so Cy is named.
        "gave Cy a bite of the apple, and Cy thanked him.",
    ] {
        assert!(text.contains(expected), "{expected}\n{text}");
    }
}

#[test]
fn a_pronoun_in_a_leading_phrase_does_not_hide_a_change_of_subject() {
    let recalling = PICNIC
        .replace("were old friends.\"", "were old friends.\"\nrecall = \"Thinking of {Bo.his} schooldays\"");
    let text = tell(&recalling, &["go Bo home", "take Bo apple", "go Cy home", "share Bo Ann apple"]);
    assert!(text.contains("Thinking of his schooldays, Bo gave Ann"), "{text}");
}

#[test]
fn a_template_is_not_used_twice_while_another_is_unused() {
    let text = tell(PICNIC, &["go Ann park", "go Ann home", "go Ann park", "go Ann home"]);
    assert_eq!([text.matches("went to").count(), text.matches("ran to").count()], [2, 2], "{text}");
}

#[test]
fn built_in_stories_are_clean_prose() {
    for name in ["crime", "detective", "fairy-tale"] {
        let domain = built_in(name);
        for seed in 0..6 {
            let length = Length::ALL[seed as usize % 3];
            let text =
                story(&domain, &Settings { iterations: Some(36), length, ..settings(Method::Hybrid) }, seed)
                    .text;
            for flaw in
                ["  ", " ,", " .", "..", ",,", "{", "\u{1}", "the the ", "The the ", ", The ", " a a "]
            {
                assert!(!text.contains(flaw), "{flaw:?} in {text}");
            }
            assert!(
                text.split(['.', '\n'])
                    .all(|sentence| !sentence.trim_start().starts_with(char::is_lowercase)),
                "{text}"
            );
        }
    }
}
