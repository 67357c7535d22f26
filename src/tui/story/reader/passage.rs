//! Finds the part of a story's text that tells each event. These passages are where the reader's cursor stops.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use crate::story::{NarratedEvent, Story};
use crate::tui::story::prose::{TextPosition, count_letters};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Passage {
    /// It lies within one scene.
    pub text: Range<TextPosition>,
    /// `None` for a scene that tells no event, such as the opening.
    pub event: Option<usize>,
}

impl Passage {
    pub fn scene(&self) -> usize {
        self.text.start.scene
    }
}

/// The passages of the first `scenes`, in the order of the plot. There is always a first one, and it tells no event.
pub fn passages(story: &Story, scenes: usize) -> Vec<Passage> {
    // Where a story has spans, a journey without one was left untold. An older story told every event.
    let has_spans = story.events.iter().any(|event| event.span.is_some());
    let is_told =
        |event: &NarratedEvent| event.told && !(has_spans && event.movement && event.span.is_none());
    let mut passages = Vec::new();
    for (index, scene) in story.scenes.iter().take(scenes).enumerate() {
        let passage = |letters: Range<usize>, event| {
            let position = |letter| TextPosition { scene: index, letter };
            Passage { text: position(letters.start)..position(letters.end), event }
        };
        let whole = 0..count_letters(scene.text.chars());
        let (count, mut read, mut folded_journey) = (passages.len(), 0, None);
        for event in scene.events().filter(|&event| story.events.get(event).is_some_and(is_told)) {
            let NarratedEvent { named, span, text, movement, .. } = &story.events[event];
            let found = span.clone().and_then(|span| spanned(&scene.text, span));
            let found = found
                .or_else(|| quoted(&scene.text, text, read))
                .or_else(|| reworded(&scene.text, text, read));
            read = found.as_ref().map_or(read, |letters| letters.end);
            let Some(letters) = found else {
                passages.push(passage(whole.clone(), Some(event)));
                continue;
            };
            // A journey is read as a part of the act that the traveller goes on to.
            let start = folded_journey.take().map_or(letters.start, |start: usize| start.min(letters.start));
            let next = story.events.get(event + 1).filter(|_| event + 1 < scene.events.end);
            if *movement
                && next.is_some_and(|next| next.told && next.arguments().first() == named.arguments.first())
            {
                folded_journey = Some(start);
            } else {
                passages.push(passage(start..letters.end, Some(event)));
            }
        }
        if passages.len() == count {
            passages.push(passage(whole, None));
        }
    }
    if passages.first().is_none_or(|first| first.event.is_some()) {
        let start = TextPosition { scene: 0, letter: 0 };
        passages.insert(0, Passage { text: start..start, event: None });
    }
    passages
}

/// The letters of a span of characters. `None` unless it holds whole words of the paragraph, since the
/// paragraph may have been edited after the span was stored.
fn spanned(paragraph: &str, span: Range<usize>) -> Option<Range<usize>> {
    let characters: Vec<char> = paragraph.chars().collect();
    let length = count_letters(characters.get(span.clone())?.iter().copied());
    let splits_a_word = |at: usize| {
        at > 0 && characters.get(at - 1..=at).is_some_and(|pair| pair.iter().all(|it| it.is_alphanumeric()))
    };
    let start = count_letters(characters[..span.start].iter().copied());
    (length > 0 && !splits_a_word(span.start) && !splits_a_word(span.end)).then_some(start..start + length)
}

/// The letters of the first place where the paragraph has `sentence`, not counting the letters before `from`.
fn quoted(paragraph: &str, sentence: &str, from: usize) -> Option<Range<usize>> {
    let letters =
        |text: &str, from| text.chars().filter(|it| !it.is_whitespace()).skip(from).collect::<String>();
    let (rest, sentence) = (letters(paragraph, from), letters(sentence, 0));
    let start = from + rest[..rest.find(&sentence)?].chars().count();
    (!sentence.is_empty()).then(|| start..start + sentence.chars().count())
}

/// The letters of the paragraph's sentence that has the most of the words of `sentence`, if that is over half
/// of them. In a paragraph, an event may have other articles and pronouns than it has alone. Sentences that end
/// before the letter `from` are passed over.
fn reworded(paragraph: &str, sentence: &str, from: usize) -> Option<Range<usize>> {
    let words = |text: &str| -> BTreeSet<String> {
        text.split(|it: char| !it.is_alphanumeric())
            .filter(|it| !it.is_empty())
            .map(str::to_lowercase)
            .collect()
    };
    let (wanted, mut end) = (words(sentence), 0);
    let scored = paragraph.split_inclusive(['.', '!', '?']).map(|text| {
        let start = end;
        end += count_letters(text.chars());
        (words(text).intersection(&wanted).count(), start..end)
    });
    let likely = scored.filter(|(shared, letters)| letters.end >= from && 2 * shared > wanted.len());
    // Of two that are as alike, one that has not been read yet is the likelier.
    likely
        .min_by_key(|(shared, letters)| (Reverse(*shared), letters.start < from))
        .map(|(_, letters)| letters)
}

#[cfg(test)]
mod tests {
    use super::*;

    const PARAGRAPH: &str = "Zoë ran.  Bo hid. Zoë ran.";

    #[test]
    fn a_span_counts_characters_and_is_refused_unless_it_holds_whole_words() {
        assert_eq!([spanned(PARAGRAPH, 10..17), spanned(PARAGRAPH, 18..26)], [Some(7..13), Some(13..20)]);
        for (start, end) in [(11, 17), (10, 15), (8, 10), (18, 27), (17, 10), (0, 0), (99, usize::MAX)] {
            assert_eq!(spanned(PARAGRAPH, start..end), None, "{start}..{end}");
        }
    }

    #[test]
    fn a_sentence_is_known_by_most_of_its_words() {
        let found = [("Then Bo hid.", 0), ("So Zoë ran.", 7), ("Bo hid.", 14), ("Bo ate a pie.", 0), ("", 0)];
        assert_eq!(
            found.map(|(sentence, from)| reworded(PARAGRAPH, sentence, from)),
            [Some(7..13), Some(13..20), None, None, None]
        );
    }

    #[test]
    fn a_sentence_is_found_after_what_was_read_already() {
        let found = [("Zoë ran.", 0), ("Zoë  ran.", 7), ("Bo hid.", 13), ("", 0), ("Bo hid.", 99)];
        assert_eq!(
            found.map(|(sentence, from)| quoted(PARAGRAPH, sentence, from)),
            [Some(0..7), Some(13..20), None, None, None]
        );
    }
}
