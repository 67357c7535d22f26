//! Template matching and its update (thesis 5.8.3 to 5.8.5, Algorithm 7).
//!
//! A sentence with an action's verb is matched against that action's templates, in every order of up
//! to four of its words. Each word is credited with the fit of each order, for the category that it
//! has there.

use rand::seq::IndexedRandom;

use crate::random::Rng;
use crate::story::learn::category::{Distribution, ITEM, OTHER, PERSON, PLACE, normalised};
use crate::story::learn::text::grammar::ActionType;
use crate::story::learn::text::mentions::Mentions;
use crate::story::learn::text::tokens::TokenisedText;

/// The number of words that a template matches.
const SLOTS: usize = 4;
/// `k` of equation 5.8.
const SMOOTHING: f64 = 4.0;

/// The categories that the words in a sentence about this action are expected to have.
fn templates(action: ActionType) -> &'static [[usize; SLOTS]] {
    match action {
        ActionType::Move => &[[PERSON, PLACE, OTHER, OTHER], [PERSON, PLACE, PLACE, OTHER]],
        ActionType::Quarrel | ActionType::Marry => &[[PERSON, PERSON, OTHER, OTHER]],
        ActionType::Search => &[[PERSON, PLACE, OTHER, OTHER], [PERSON, ITEM, PLACE, OTHER]],
        ActionType::Steal | ActionType::Give => {
            &[[PERSON, ITEM, OTHER, OTHER], [PERSON, PERSON, ITEM, OTHER]]
        }
        ActionType::Kill | ActionType::Arrest => {
            &[[PERSON, PERSON, ITEM, OTHER], [PERSON, PERSON, ITEM, PLACE]]
        }
    }
}

/// The sentences that have an action's verb, each as its first action and the lexemes that it mentions.
pub struct ActionSentences(Vec<(ActionType, Vec<usize>)>);

impl ActionSentences {
    pub fn of(text: &TokenisedText<'_>, mentions: &Mentions) -> Self {
        let with_action = mentions.all.chunk_by(|a, b| a.sentence == b.sentence).filter_map(|group| {
            let action =
                text.sentences[group[0].sentence].tokens.clone().find_map(|token| text.at(token).action)?;
            Some((action, group.iter().map(|mention| mention.lexeme).collect()))
        });
        Self(with_action.collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// One pass: equation 5.8's smoothed posterior, multiplied in as in 5.9.
    pub fn update(&self, probabilities: &mut [Distribution], mentions: &Mentions, rng: &mut Rng) {
        let mut credits = vec![[0.0; 4]; probabilities.len()];
        // For each lexeme, its mentions in action sentences and the best fit of any order that it was in.
        let mut occurrences = vec![(0.0, 0.0_f64); probabilities.len()];
        for (action, lexemes) in &self.0 {
            lexemes.iter().for_each(|&lexeme| occurrences[lexeme].0 += 1.0);
            for template in templates(*action) {
                let words: Vec<usize> = lexemes.sample(rng, SLOTS).copied().collect();
                for_each_order(*template, words.len(), 0, &mut |order| {
                    let fit: f64 = words
                        .iter()
                        .zip(order)
                        .map(|(&word, &category)| probabilities[word][category])
                        .product();
                    for (&word, &category) in words.iter().zip(order) {
                        credits[word][category] += fit;
                        occurrences[word].1 = occurrences[word].1.max(fit);
                    }
                });
            }
        }
        for (lexeme, (with_action, best_fit)) in
            occurrences.into_iter().enumerate().filter(|(_, seen)| seen.1 > 0.0)
        {
            // The thesis multiplies by the share of action sentences, but wants a larger share to
            // mean quicker convergence. Dividing does that.
            let smoothing = SMOOTHING / (with_action / mentions.lexemes[lexeme].count as f64 * best_fit);
            let posterior = normalised(credits[lexeme]).map(|share| share + smoothing);
            probabilities[lexeme] = normalised(
                [0, 1, 2, 3].map(|category| probabilities[lexeme][category] * posterior[category]),
            );
        }
    }
}

/// Calls `visit` with each ordered choice of `count` of the template's categories. The first `filled` are
/// fixed.
fn for_each_order(
    mut template: [usize; SLOTS],
    count: usize,
    filled: usize,
    visit: &mut impl FnMut(&[usize]),
) {
    if filled == count {
        return visit(&template[..count]);
    }
    for chosen in filled..SLOTS {
        template.swap(filled, chosen);
        for_each_order(template, count, filled + 1, visit);
    }
}
