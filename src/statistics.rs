//! Summaries of samples. Each is NaN for an empty sample.

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    mean(&values[values.len().saturating_sub(1) / 2..(values.len() / 2 + 1).min(values.len())])
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

fn centred(values: &[f64]) -> Vec<f64> {
    let centre = mean(values);
    values.iter().map(|value| value - centre).collect()
}

/// Pearson's correlation coefficient.
pub fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let (a, b) = (centred(a), centred(b));
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

/// Spearman's rank correlation. Ties share their mean rank.
pub fn rank_correlation(a: &[f64], b: &[f64]) -> f64 {
    let ranks = |values: &[f64]| {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let rank = |value: &f64| {
            (sorted.partition_point(|other| other < value) + sorted.partition_point(|other| other <= value))
                as f64
        };
        values.iter().map(rank).collect::<Vec<_>>()
    };
    correlation(&ranks(a), &ranks(b))
}

/// Linear regression. Returns the intercept, and then a weight for each column. It is solved by coordinate
/// descent, which also works when columns are constant or collinear.
pub fn least_squares(columns: &[Vec<f64>], outcomes: &[f64]) -> Vec<f64> {
    const SWEEPS: usize = 20_000;
    let shifted: Vec<Vec<f64>> = columns.iter().map(|column| centred(column)).collect();
    let products = |with: &[f64]| shifted.iter().map(|column| dot(column, with)).collect::<Vec<_>>();
    let (gram, wanted): (Vec<Vec<f64>>, _) =
        (shifted.iter().map(|column| products(column)).collect(), products(outcomes));
    let mut weights = vec![0.0; columns.len()];
    for index in (0..SWEEPS).flat_map(|_| 0..columns.len()).filter(|&index| gram[index][index] > 1e-12) {
        weights[index] += (wanted[index] - dot(&gram[index], &weights)) / gram[index][index];
    }
    let means: Vec<f64> = columns.iter().map(|column| mean(column)).collect();
    [vec![mean(outcomes) - dot(&means, &weights)], weights].concat()
}

/// Ten-fold cross-validation: each outcome as predicted by a regression that did not see its row.
pub fn cross_validated(columns: &[Vec<f64>], outcomes: &[f64]) -> Vec<f64> {
    const FOLDS: usize = 10;
    let fit = |fold: usize| {
        let others = |values: &[f64]| {
            (0..values.len()).filter(|row| row % FOLDS != fold).map(|row| values[row]).collect::<Vec<_>>()
        };
        least_squares(&columns.iter().map(|column| others(column)).collect::<Vec<_>>(), &others(outcomes))
    };
    let fits: Vec<Vec<f64>> = (0..FOLDS).map(fit).collect();
    let terms =
        |row: usize| [1.0].into_iter().chain(columns.iter().map(|column| column[row])).collect::<Vec<_>>();
    (0..outcomes.len()).map(|row| dot(&fits[row % FOLDS], &terms(row))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn summaries_match_sums_on_paper() {
        assert_eq!([median([3.0, 1.0, 2.0]), median([4.0, 1.0, 2.0, 3.0])], [2.0, 2.5]);
        assert!(median([]).is_nan());
        assert!((rank_correlation(&[1.0, 30.0, 20.0, 400.0], &[1.0, 2.0, 3.0, 4.0]) - 0.8).abs() < 1e-12);
        assert!((rank_correlation(&[5.0, 5.0, 1.0], &[1.0, 2.0, 3.0]) + 0.75_f64.sqrt()).abs() < 1e-12);
    }

    #[test]
    fn a_fit_recovers_a_plane_and_never_sees_the_row_that_it_predicts() {
        let columns =
            [(0..30).map(f64::from).collect::<Vec<_>>(), (0..30).map(|x| f64::from(x * x)).collect()];
        let mut outcomes: Vec<f64> = (0..30).map(|x| f64::from(5 + 2 * x - 3 * x * x)).collect();
        assert!(
            least_squares(&columns, &outcomes)
                .iter()
                .zip([5.0, 2.0, -3.0])
                .all(|(found, weight)| (found - weight).abs() < 1e-6)
        );
        outcomes[1] = 1000.0;
        assert!((cross_validated(&columns, &outcomes)[1] - 4.0).abs() < 1e-6);
    }
}
