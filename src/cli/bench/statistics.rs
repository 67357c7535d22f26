//! Summaries of samples. Each is NaN for an empty sample.

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    mean(&values[values.len().saturating_sub(1) / 2..(values.len() / 2 + 1).min(values.len())])
}

/// Spearman's correlation between the values and their positions. Ties share their mean rank.
pub fn rank_correlation_with_order(values: &[f64]) -> f64 {
    let centre = (values.len() as f64 - 1.0) / 2.0;
    let rank = |value: &f64| {
        let count = |keep: &dyn Fn(&&f64) -> bool| values.iter().filter(keep).count() as f64;
        count(&|other| *other < value) + (count(&|other| *other == value) - 1.0) / 2.0 - centre
    };
    let ranks: Vec<f64> = values.iter().map(rank).collect();
    let positions: Vec<f64> = (0..values.len()).map(|position| position as f64 - centre).collect();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    dot(&ranks, &positions) / (dot(&ranks, &ranks) * dot(&positions, &positions)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn summaries_match_sums_on_paper() {
        assert_eq!([median([3.0, 1.0, 2.0]), median([4.0, 1.0, 2.0, 3.0])], [2.0, 2.5]);
        assert!(median([]).is_nan());
        assert!((rank_correlation_with_order(&[1.0, 30.0, 20.0, 400.0]) - 0.8).abs() < 1e-12);
        assert!((rank_correlation_with_order(&[5.0, 5.0, 1.0]) + 0.75_f64.sqrt()).abs() < 1e-12);
    }
}
