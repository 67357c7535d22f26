//! Ridge logistic regression, and how well it tells two samples apart under cross-validation.

use rand::seq::SliceRandom;

use crate::random::seeded;
use crate::statistics::{dot, mean};

/// Each sample needs at least this many rows, so that every fold has one.
pub const FOLDS: usize = 5;
const REPEATS: u64 = 10;
/// The penalty is this times half the squared weights, for features that are scaled to unit variance.
const RIDGE: f64 = 1.0;
const MAX_NEWTON_STEPS: usize = 25;
const TOLERANCE: f64 = 1e-4;

/// A row of features, and whether it is from the first sample.
type Example<'a> = (&'a [f64], bool);

struct LogisticModel {
    /// The mean and the standard deviation of each feature.
    scales: Vec<(f64, f64)>,
    /// The intercept comes first.
    weights: Vec<f64>,
}

impl LogisticModel {
    /// Fits the model by Newton's method.
    fn fit(examples: &[Example<'_>]) -> Self {
        let features = examples.first().map_or(0, |(row, _)| row.len());
        let scale = |feature: usize| {
            let values: Vec<f64> = examples.iter().map(|(row, _)| row[feature]).collect();
            let centre = mean(&values);
            let deviation = (dot(&values, &values) / values.len() as f64 - centre * centre).sqrt();
            (centre, if deviation > 1e-6 { deviation } else { 1.0 })
        };
        let mut model = Self { scales: (0..features).map(scale).collect(), weights: vec![0.0; features + 1] };
        let rows: Vec<(Vec<f64>, bool)> =
            examples.iter().map(|&(row, label)| (model.terms(row), label)).collect();
        for _ in 0..MAX_NEWTON_STEPS {
            let step = newton_step(&rows, &model.weights);
            model.weights.iter_mut().zip(&step).for_each(|(weight, change)| *weight += change);
            if step.iter().all(|change| change.abs() < TOLERANCE) {
                break;
            }
        }
        model
    }

    fn terms(&self, row: &[f64]) -> Vec<f64> {
        let scaled =
            row.iter().zip(&self.scales).map(|(value, (centre, deviation))| (value - centre) / deviation);
        [1.0].into_iter().chain(scaled).collect()
    }

    fn log_odds(&self, row: &[f64]) -> f64 {
        dot(&self.weights, &self.terms(row))
    }
}

fn newton_step(rows: &[(Vec<f64>, bool)], weights: &[f64]) -> Vec<f64> {
    let size = weights.len();
    // Each equation is a row of the Hessian, followed by an entry of the gradient.
    let mut equations = vec![vec![0.0; size + 1]; size];
    for (terms, label) in rows {
        let chance = 1.0 / (1.0 + (-dot(weights, terms)).exp());
        for (equation, term) in equations.iter_mut().zip(terms) {
            let curvature = chance * (1.0 - chance) * term;
            equation.iter_mut().zip(terms).for_each(|(entry, other)| *entry += curvature * other);
            equation[size] += (f64::from(*label) - chance) * term;
        }
    }
    for (index, equation) in equations.iter_mut().enumerate().skip(1) {
        equation[index] += RIDGE;
        equation[size] -= RIDGE * weights[index];
    }
    // The Hessian is positive definite, so Gauss-Jordan elimination needs no pivoting.
    for index in 0..size {
        let pivot: Vec<f64> = equations[index].iter().map(|entry| entry / equations[index][index]).collect();
        for equation in &mut equations {
            let factor = equation[index];
            equation.iter_mut().zip(&pivot).for_each(|(entry, by)| *entry -= factor * by);
        }
        equations[index] = pivot;
    }
    equations.iter().map(|equation| equation[size]).collect()
}

/// The chance that a value of `first` is above one of `second`, with a tie counted as half.
pub fn auc(first: &[f64], second: &[f64]) -> f64 {
    let wins = |a: &f64| second.iter().map(|b| f64::from(a > b) + f64::from(a == b) / 2.0).sum::<f64>();
    first.iter().map(wins).sum::<f64>() / (first.len() * second.len()) as f64
}

/// The mean AUC on held-out folds. Each fold has the same share of both samples, and the split is repeated.
pub fn cross_validated_auc(first: &[Vec<f64>], second: &[Vec<f64>]) -> f64 {
    let mut results = Vec::new();
    for repeat in 0..REPEATS {
        let mut rng = seeded(0, repeat);
        let mut samples: [Vec<Example<'_>>; 2] = [(first, true), (second, false)]
            .map(|(rows, label)| rows.iter().map(|row| (&row[..], label)).collect());
        samples.iter_mut().for_each(|sample| sample.shuffle(&mut rng));
        for fold in 0..FOLDS {
            let numbered = samples.iter().flat_map(|sample| sample.iter().enumerate());
            let training = numbered.filter(|(index, _)| index % FOLDS != fold).map(|(_, &example)| example);
            let model = LogisticModel::fit(&training.collect::<Vec<_>>());
            let [first, second]: [Vec<f64>; 2] = samples.each_ref().map(|sample| {
                sample.iter().skip(fold).step_by(FOLDS).map(|(row, _)| model.log_odds(row)).collect()
            });
            results.push(auc(&first, &second));
        }
    }
    mean(&results)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// The first feature is uniform from `shift` to `shift + 1`, one is constant, and the others are noise.
    fn sample(count: usize, noise: usize, shift: f64, stream: u64) -> Vec<Vec<f64>> {
        let mut rng = seeded(1, stream);
        let mut row = || {
            let mut row: Vec<f64> = (0..=noise).map(|_| rng.random()).chain([3.0]).collect();
            row[0] += shift;
            row
        };
        (0..count).map(|_| row()).collect()
    }

    #[test]
    fn the_auc_is_that_of_the_best_possible_rule() {
        assert_eq!(auc(&[1.0, 3.0], &[1.0, 2.0]), 0.625);
        for (shift, best) in [(2.0, 1.0), (0.5, 0.875), (-0.5, 0.875)] {
            let found = cross_validated_auc(&sample(150, 1, shift, 0), &sample(250, 1, 0.0, 1));
            assert!((found - best).abs() < 0.04, "{shift}: {found}");
        }
    }

    #[test]
    fn noise_that_a_model_could_memorise_tells_nothing() {
        let found = cross_validated_auc(&sample(25, 20, 0.0, 0), &sample(25, 20, 0.0, 1));
        assert!(found < 0.7, "{found}");
    }
}
