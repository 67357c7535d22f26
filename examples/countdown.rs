//! A fifth domain on Treewright's search: make a target from six numbers, with + − × and ÷.
//!
//! `cargo run --release --example countdown`

use treewright::search::{Budget, Config, Problem, Stop, search};

struct Countdown {
    numbers: Vec<u64>,
    target: u64,
}

/// Two of the numbers in hand, and what is done with them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Sum {
    left: u64,
    sign: char,
    right: u64,
}

impl Sum {
    /// Only whole numbers above zero may be made.
    fn result(self) -> Option<u64> {
        let result = match self.sign {
            '+' => self.left.checked_add(self.right),
            '−' => self.left.checked_sub(self.right),
            '×' => self.left.checked_mul(self.right),
            _ => self.left.is_multiple_of(self.right).then(|| self.left / self.right),
        };
        result.filter(|&number| number > 0)
    }
}

impl Problem for Countdown {
    /// The numbers in hand, in rising order.
    type State = Vec<u64>;
    type Action = Sum;

    fn start(&self) -> Vec<u64> {
        self.numbers.clone()
    }

    fn actions(&self, hand: &Vec<u64>, out: &mut Vec<Sum>) {
        if hand.contains(&self.target) {
            return;
        }
        for (index, &left) in hand.iter().enumerate() {
            for &right in &hand[..index] {
                let sums = ['+', '−', '×', '÷'].map(|sign| Sum { left, sign, right });
                out.extend(sums.into_iter().filter(|sum| sum.result().is_some()));
            }
        }
    }

    fn apply(&self, hand: &mut Vec<u64>, sum: Sum) {
        for used in [sum.left, sum.right] {
            hand.remove(hand.partition_point(|&number| number < used));
        }
        hand.extend(sum.result());
        hand.sort_unstable();
    }

    fn score(&self, hand: &Vec<u64>) -> f64 {
        let miss = hand.iter().map(|number| number.abs_diff(self.target)).min().unwrap_or(u64::MAX);
        1.0 / (1.0 + miss as f64 / 10.0)
    }

    /// Nothing beats a hit, so the search ends at the first.
    fn upper_bound(&self, _hand: &Vec<u64>) -> f64 {
        1.0
    }
}

fn main() {
    let puzzle = Countdown { numbers: vec![2, 5, 7, 9, 25, 75], target: 883 };
    let config = Config::new(1, Budget::Iterations(500_000));
    let outcome = search(&puzzle, &config, &Stop::default(), |_| {});
    println!("Making {} from {:?}, after {} rollouts:", puzzle.target, puzzle.numbers, outcome.iterations);
    for sum in outcome.best.iter().flat_map(|best| &best.actions) {
        println!("{} {} {} = {}", sum.left, sum.sign, sum.right, sum.result().unwrap_or_default());
    }
}
