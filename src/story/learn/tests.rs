//! Tests of learning, on a book of our own whose cast is known.

use rand::seq::IndexedRandom;

use super::request::{LearnedCast, Request};
use crate::anytime::Run;
use crate::input::{InputError, Source, mutated};
use crate::random::seeded;
use crate::story::learn::cast::candidate::{Candidate, Cast};
use crate::story::learn::text::book::Book;
use crate::story::learn::text::grammar::ActionType;
use crate::story::model::term::EntityKind;

const SAMPLE: &str = include_str!("../../../tests/fixtures/book.txt");

fn learned(text: &str) -> Result<LearnedCast, InputError> {
    learned_with(text, None)
}

fn learned_with(text: &str, conceptnet: Option<&std::path::Path>) -> Result<LearnedCast, InputError> {
    let books = [Book::of(&Source::embedded("book.txt", text))?];
    let conceptnet = conceptnet.map(ToOwned::to_owned);
    Request::new(books.into(), "Sample".to_owned()).conceptnet(conceptnet).passes(3).seed(1).run()
}

fn member<'a>(cast: &'a Cast, word: &str) -> &'a Candidate {
    cast.candidates
        .iter()
        .find(|candidate| candidate.aliases.iter().any(|alias| alias == word))
        .unwrap_or_else(|| panic!("{word} is missing"))
}

#[test]
fn names_are_joined_kinds_told_apart_and_the_licence_left_out() {
    let header = "Title: Sample\nThe Foundation gave the warranty to the volunteer.\n*** START OF THE PROJECT GUTENBERG EBOOK X ***\n";
    let footer = "\nEnd of the Project Gutenberg EBook\nThe volunteer paid the royalty.";
    let LearnedCast { cast, words, unsure, .. } =
        learned(&format!("{header}{}{footer}", SAMPLE.repeat(5))).unwrap();
    let described = |word| {
        let found = member(&cast, word);
        (found.kind, found.full_name.as_str(), found.pronouns)
    };
    assert_eq!(described("Mr Quillon"), (EntityKind::Actor, "Barnaby Quillon", "he"));
    assert_eq!(described("Mrs Quillon"), (EntityKind::Actor, "Mrs Quillon", "she"));
    assert_eq!(described("Yewdale"), (EntityKind::Actor, "Ottilie Yewdale", "she"));
    assert_eq!(
        ["Tarn Street", "Zennick", "orchard", "pistol"].map(|word| member(&cast, word).kind),
        [EntityKind::Place, EntityKind::Place, EntityKind::Place, EntityKind::Item]
    );
    assert!(
        member(&cast, "pistol").believability(ActionType::Kill)
            > 2.0 * member(&cast, "letter").believability(ActionType::Kill)
    );
    assert!(
        words
            .iter()
            .chain(&unsure)
            .all(|classified| !["volunteer", "royalty", "she", "he"].contains(&classified.word.as_str()))
    );
}

#[test]
fn a_play_gives_its_speakers_even_where_their_labels_are_cut_short() {
    let lines = [
        "Good Velloria, put up thy sword and go into the garden.",
        "I saw Tancredo with a dagger in the castle.",
        "Where is the purse that Osmund had in the tower?",
    ];
    for labels in [["VELLORIA.\n", "TANCREDO.\n", "OSMUND.\n"], ["  Vel. ", "  Tan. ", "  Osm. "]] {
        let mut rng = seeded(1, 0);
        let play: String = (0..150)
            .map(|_| format!("{}{}\n", labels.choose(&mut rng).unwrap(), lines.choose(&mut rng).unwrap()))
            .collect();
        let mut actors: Vec<String> = learned(&play)
            .unwrap()
            .cast
            .kept(EntityKind::Actor)
            .map(|(_, actor)| actor.word.clone())
            .collect();
        actors.sort();
        assert_eq!(actors, ["Osmund", "Tancredo", "Velloria"]);
    }
}

#[test]
fn any_names_and_any_plot_give_a_domain_whose_goals_can_be_met() {
    let mut cast = learned(&SAMPLE.repeat(5)).unwrap().cast;
    for (candidate, name) in
        cast.candidates.iter_mut().zip(["who", "O'Hara \"{x}\" (Jr.)", "here", "Zoë", "zoë", "7"])
    {
        candidate.rename(name);
    }
    let mut plots = std::collections::BTreeSet::new();
    for actions in [
        [ActionType::Kill, ActionType::Arrest, ActionType::Search],
        [ActionType::Kill; 3],
        [ActionType::Marry; 3],
    ] {
        cast.action_counts = [0.0; ActionType::COUNT];
        actions.into_iter().for_each(|action| cast.action_counts[action as usize] += 1.0);
        plots.insert(cast.default_goals());
        let story = crate::story::Request::new(cast.to_domain().unwrap()).seed(1).run().unwrap();
        assert_eq!(story.goal_fraction, 1.0);
    }
    assert_eq!(plots.len(), 3);
}

#[test]
fn a_mutated_book_is_learned_or_refused_and_never_panics() {
    let damaged = |seed: u64| {
        (0..10).fold(SAMPLE.repeat(6), |text, round| {
            Some(mutated(&text, seed * 10 + round)).filter(|text| text.len() > 3000).unwrap_or(text)
        })
    };
    let domains = (0..30 * crate::input::fuzz_factor())
        .filter_map(|seed| learned(&damaged(seed)).ok())
        .map(|learned| learned.cast.to_domain().unwrap());
    assert!(domains.count() > 5);
}

#[test]
fn a_mutated_conceptnet_file_is_used_or_refused_by_name() {
    let edge =
        |word: &str, kind: &str| format!("/a/x\t/r/IsA\t/c/en/{word}/n\t/c/en/{kind}\t{{\"weight\": 2.0}}\n");
    let (edges, file) = (
        [edge("pistol", "object"), edge("orchard", "place"), edge("innkeeper", "person")].concat(),
        tempfile::NamedTempFile::new().unwrap(),
    );
    let is_used = |text: &String| {
        std::fs::write(&file, text).unwrap();
        learned_with(&SAMPLE.repeat(5), Some(file.path()))
            .inspect_err(|error| assert_eq!(error.file, file.path().display().to_string()))
            .is_ok()
    };
    assert!(crate::input::mutations(&edges, 30).filter(is_used).count() > 3);
}

#[test]
fn a_book_reads_the_same_with_separate_accents_or_trailing_spaces() {
    let text = |book: &str| Book::of(&Source::embedded("book.txt", book)).unwrap().text;
    let clean = "Produced by Ida.\n\nHélène went to\nthe mill.\n";
    assert_eq!(text(clean), "Hélène went to\nthe mill.\n");
    assert_eq!(text(&clean.replace('é', "e\u{301}").replace('è', "e\u{300}")), text(clean));
    assert_eq!(text(&clean.replace('\n', " \n")), text(clean));
}
