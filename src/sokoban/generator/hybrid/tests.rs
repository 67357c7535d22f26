//! Tests of whole packs: their variety, and the levels that are ready before the rest.

use crate::anytime::{Budget, Progress, Run, Stop};
use crate::sokoban::generator::{BestSoFar, Error, Request, Style};
use crate::sokoban::model::level::Level;

fn small_pack(seed: u64) -> Request {
    Request::new().seed(seed).count(8).difficulty(8.0..=29.0).budget(Budget::Iterations(2500))
}

#[test]
fn the_first_level_is_ready_early_and_then_stays_as_it_is() {
    for seed in 1..=3 {
        let mut first_ready: Option<(f64, Level)> = None;
        let mut observe = |progress: Progress<'_, BestSoFar>| {
            let level = progress.new_best().and_then(|best| best.ready.into_iter().next());
            first_ready = first_ready.take().or(level.map(|level| (progress.spent(), level)));
        };
        let generated = small_pack(seed).run_with(&Stop::default(), &mut observe).unwrap();
        let (spent, level) = first_ready.unwrap();
        assert!(spent < 0.5, "{spent}");
        assert!(generated.pack().levels().any(|kept| kept.board == level.board));
    }
}

#[test]
fn a_mixed_pack_has_several_styles_and_its_neighbours_differ_in_idea() {
    let (mut alike, mut pairs) = (0, 0);
    for seed in 1..=3 {
        let pack = small_pack(seed).run().unwrap().into_pack();
        let levels: Vec<&Level> = pack.levels().collect();
        for style in [Style::Compact, Style::Symmetric] {
            assert!(levels.iter().any(|level| level.style == Some(style)), "{style}");
        }
        pairs += levels.len() - 1;
        alike += levels.windows(2).filter(|pair| pair[0].idea == pair[1].idea).count();
    }
    assert!(pairs == 21 && alike <= 2, "{alike} of {pairs}");
}

#[test]
fn a_symmetry_that_the_size_and_the_boxes_rule_out_is_refused() {
    let request = |width, boxes| {
        small_pack(1).count(1).style(Style::Symmetric).size(width, 8).boxes(boxes..=boxes).run()
    };
    assert_eq!(request(10, 3).unwrap_err(), Error::NoSymmetry);
    for (width, boxes) in [(9, 3), (8, 3), (10, 2)] {
        assert_eq!(request(width, boxes).unwrap().pack().levels().count(), 1, "{width} {boxes}");
    }
}

#[test]
fn a_stop_leaves_the_ready_levels_their_numbers_and_titles() {
    for seed in 1..=3 {
        let (stop, mut ready) = (Stop::default(), Vec::new());
        let mut observe = |progress: Progress<'_, BestSoFar>| {
            if let Some(best) = progress.new_best().filter(|best| ready.is_empty() && !best.ready.is_empty())
            {
                ready = best.ready;
                stop.request();
            }
        };
        let pack = Request::new().seed(seed).run_with(&stop, &mut observe).unwrap().into_pack();
        assert!(!ready.is_empty() && pack.levels().take(ready.len()).eq(&ready));
    }
}

#[test]
fn a_mixed_pack_takes_wild_levels_where_no_other_style_reaches() {
    let generated = Request::new().seed(41).count(2).boxes(1..=1).difficulty(30.0..=50.0).run().unwrap();
    assert!(generated.pack().levels().any(|level| level.style == Some(Style::Wild)));
}
