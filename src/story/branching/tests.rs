use super::gamebook;
use crate::anytime::Stop;
use crate::story::play::Game;
use crate::story::settings::Settings;
use crate::story::{Domain, Length, Method};

#[test]
fn a_stopped_search_still_gives_a_whole_way_and_its_last_decision() {
    let domain = Domain::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/ferry.toml")).unwrap();
    let game = Game::start(&domain, &Settings::new(Method::Hybrid, Length::Short), 1, None).unwrap();
    let stop = Stop::default();
    stop.request();
    let book =
        gamebook(&game, &domain, 100, &stop, &mut |share| assert!((0.0..1.0).contains(&share))).unwrap();
    let verdicts = book.passages.iter().filter_map(|passage| passage.verdict.as_ref());
    assert_eq!((book.ways, book.passages.len()), (3, 4));
    assert_eq!(verdicts.map(|verdict| verdict.good).collect::<Vec<_>>(), [true, false, false]);
}
