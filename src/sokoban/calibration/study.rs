//! The thesis's user study (6.5.1). Answers to "which level is harder?" give each level a rating, and the
//! ratings are compared with the levels' features.
//!
//! The thesis uses TrueSkill, which is patented. This uses Weng and Lin's Bayesian rating, which has the same
//! scale.

use std::collections::BTreeMap;

use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};
use skillratings::Outcomes;
use skillratings::weng_lin::{WengLinConfig, WengLinRating, weng_lin};

use super::features::{FEATURES, column, defined, features_of_all};
use crate::anytime::Stop;
use crate::random::Rng;
use crate::sokoban::formats::level_id;
use crate::statistics::correlation;

/// One comparison of two levels. They are named by their IDs, which hold the boards, so an answer needs no
/// pack.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer {
    pub harder: String,
    pub easier: String,
    /// The two were judged equally hard, so their order means nothing.
    pub tie: bool,
}

pub type Ratings<'a> = BTreeMap<&'a str, WengLinRating>;

/// Each level's rating after all the answers, by its ID.
pub fn ratings(answers: &[Answer]) -> Ratings<'_> {
    let mut ratings = Ratings::new();
    for Answer { harder, easier, tie } in answers {
        let [one, other] = [harder, easier].map(|id| ratings.get(id.as_str()).copied().unwrap_or_default());
        let (one, other) = weng_lin(
            &one,
            &other,
            if *tie { &Outcomes::DRAW } else { &Outcomes::WIN },
            &WengLinConfig::new(),
        );
        ratings.extend([(harder.as_str(), one), (easier.as_str(), other)]);
    }
    ratings
}

/// Draws the indices of the next two levels to compare. It favours a level whose rating is uncertain, and a
/// second whose rating is close to it, since that answer tells the most.
pub fn next_pair(ids: &[String], answers: &[Answer], rng: &mut Rng) -> Option<[usize; 2]> {
    let ratings = ratings(answers);
    let rating = |index: usize| ratings.get(ids[index].as_str()).copied().unwrap_or_default();
    let all: Vec<usize> = (0..ids.len()).collect();
    let first = *all.choose_weighted(rng, |&index| rating(index).uncertainty.powi(8)).ok()?;
    let closeness = |&index: &usize| {
        f64::from(ids[index] != ids[first]) / (2.0 + (rating(index).rating - rating(first).rating).abs())
    };
    Some([first, *all.choose_weighted(rng, closeness).ok()?])
}

#[derive(Serialize)]
pub struct FeatureCorrelation {
    pub feature: &'static str,
    /// The Pearson correlation, or `None` while there are too few answers.
    pub pearson: Option<f64>,
}

/// Each feature's correlation with the ratings that the answers give.
pub fn feature_correlations(answers: &[Answer], stop: &Stop) -> Vec<FeatureCorrelation> {
    let (mut boards, mut board_ratings) = (Vec::new(), Vec::new());
    for (id, rating) in ratings(answers) {
        if let Some(board) = level_id::decode(id) {
            boards.push(board);
            board_ratings.push(rating.rating);
        }
    }
    let measured = features_of_all(&boards, stop).into_iter().zip(board_ratings);
    let (rows, ratings): (Vec<Vec<f64>>, Vec<f64>) =
        measured.filter_map(|(row, rating)| Some((row?, rating))).unzip();
    let of_feature = |(index, feature)| FeatureCorrelation {
        feature,
        pearson: defined(correlation(&column(&rows, index), &ratings)).filter(|_| rows.len() > 2),
    };
    FEATURES.into_iter().enumerate().map(of_feature).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::seeded;
    use crate::statistics::rank_correlation;

    #[test]
    fn the_ratings_recover_the_order_of_a_consistent_judge() {
        let (ids, mut answers, mut rng) =
            ((0..20).map(|number| format!("{number:02}")).collect::<Vec<_>>(), Vec::new(), seeded(1, 0));
        for _ in 0..150 {
            let [a, b] = next_pair(&ids, &answers, &mut rng).unwrap();
            answers.push(Answer { harder: ids[a.max(b)].clone(), easier: ids[a.min(b)].clone(), tie: false });
        }
        let found: Vec<f64> = ratings(&answers).values().map(|rating| rating.rating).collect();
        assert!(rank_correlation(&found, &(0..20).map(f64::from).collect::<Vec<_>>()) > 0.9);
    }
}
