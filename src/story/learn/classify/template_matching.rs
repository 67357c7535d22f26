//! Template matching and its update (thesis 5.8.3 to 5.8.5, Algorithm 7).
//!
//! A sentence with an action's verb is matched against that action's templates, in every order of up
//! to four of its words. Each word is credited with the fit of each order, for the category that it
//! has there.

use rand::seq::IndexedRandom;

use super::grammar::Act;
use super::mentions::Mentions;
use super::text::Text;
use super::{Chances, ITEM, OTHER, PERSON, PLACE, normalised};
use crate::random::Rng;

const SLOTS: usize = 4;
/// `k` of equation 5.8.
const SMOOTHING: f64 = 4.0;

fn templates(act: Act) -> &'static [[usize; SLOTS]] {
    match act {
        Act::Move => &[[PERSON, PLACE, OTHER, OTHER], [PERSON, PLACE, PLACE, OTHER]],
        Act::Quarrel | Act::Marry => &[[PERSON, PERSON, OTHER, OTHER]],
        Act::Search => &[[PERSON, PLACE, OTHER, OTHER], [PERSON, ITEM, PLACE, OTHER]],
        Act::Steal | Act::Give => &[[PERSON, ITEM, OTHER, OTHER], [PERSON, PERSON, ITEM, OTHER]],
        Act::Kill | Act::Arrest => &[[PERSON, PERSON, ITEM, OTHER], [PERSON, PERSON, ITEM, PLACE]],
    }
}

/// The sentences with an action's verb, each as its first action and its terms.
pub struct Sentences(Vec<(Act, Vec<usize>)>);

impl Sentences {
    pub fn of(text: &Text<'_>, mentions: &Mentions) -> Self {
        let with_action = mentions.all.chunk_by(|a, b| a.sentence == b.sentence).filter_map(|group| {
            let act =
                text.sentences[group[0].sentence].tokens.clone().find_map(|token| text.at(token).act)?;
            Some((act, group.iter().map(|mention| mention.term).collect()))
        });
        Self(with_action.collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// One pass: equation 5.8's smoothed posterior, multiplied in as in 5.9.
    pub fn update(&self, chances: &mut [Chances], mentions: &Mentions, rng: &mut Rng) {
        let mut credits = vec![[0.0; 4]; chances.len()];
        let mut sightings = vec![(0.0, 0.0_f64); chances.len()];
        for (act, terms) in &self.0 {
            terms.iter().for_each(|&term| sightings[term].0 += 1.0);
            for template in templates(*act) {
                let words: Vec<usize> = terms.sample(rng, SLOTS).copied().collect();
                for_each_order(*template, words.len(), 0, &mut |order| {
                    let fit: f64 =
                        words.iter().zip(order).map(|(&word, &category)| chances[word][category]).product();
                    for (&word, &category) in words.iter().zip(order) {
                        credits[word][category] += fit;
                        sightings[word].1 = sightings[word].1.max(fit);
                    }
                });
            }
        }
        for (term, (with_action, best_fit)) in
            sightings.into_iter().enumerate().filter(|(_, seen)| seen.1 > 0.0)
        {
            // The thesis multiplies by the share of action sentences, but wants a larger share to
            // mean quicker convergence. Dividing does that.
            let smoothing = SMOOTHING / (with_action / mentions.terms[term].count as f64 * best_fit);
            let posterior = normalised(credits[term]).map(|share| share + smoothing);
            chances[term] =
                normalised([0, 1, 2, 3].map(|category| chances[term][category] * posterior[category]));
        }
    }
}

/// Each way to fill the first `count` slots from the template.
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
