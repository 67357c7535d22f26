//! A story as passages that link to each other, which is what Twee and ink hold. `branching` makes one with many
//! ways through, and any story is one with a single way.

use serde::Serialize;

use super::result::Story;

/// The label of a link that offers no choice.
pub const READ_ON: &str = "Read on";
/// The label of the link that leads to a mystery's reveal.
const READ_THE_SOLUTION: &str = "Read the solution";

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Gamebook {
    version: u32,
    pub title: String,
    pub seed: u64,
    /// The name of the actor whose choices the reader makes.
    pub player: Option<String>,
    /// How many different ways lead from the first passage to a last one.
    pub ways: u64,
    /// The reader starts at the first, and every link leads to a later one.
    pub passages: Vec<Passage>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Passage {
    pub paragraphs: Vec<String>,
    /// A last passage has none.
    pub links: Vec<Link>,
    /// How the game has turned out, in a last passage. It is shown after the paragraphs.
    pub verdict: Option<Verdict>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Link {
    pub label: String,
    /// The position of a passage.
    pub to: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Verdict {
    pub text: String,
    pub good: bool,
}

impl Gamebook {
    /// The version of the JSON format.
    const VERSION: u32 = 1;

    /// The passages take their title and seed from `story`.
    pub fn new(story: &Story, player: Option<String>, passages: Vec<Passage>) -> Self {
        let mut ways = vec![1_u64; passages.len()];
        for (index, passage) in passages.iter().enumerate().rev() {
            ways[index] = passage.links.iter().map(|link| ways[link.to]).fold(0, u64::saturating_add).max(1);
        }
        let ways = ways.first().copied().unwrap_or(1);
        Self { version: Self::VERSION, title: story.title.clone(), seed: story.seed, player, ways, passages }
    }

    /// A passage for each scene, linked in order.
    pub fn straight(story: &Story) -> Self {
        let link = |to: usize| {
            let label = if story.reveal() == Some(to) { READ_THE_SOLUTION } else { READ_ON };
            (to < story.scenes.len()).then(|| Link { label: label.to_owned(), to })
        };
        let mut passages: Vec<Passage> = (story.scenes.iter().enumerate())
            .map(|(index, scene)| Passage {
                paragraphs: vec![scene.text.clone()],
                links: link(index + 1).into_iter().collect(),
                verdict: None,
            })
            .collect();
        // Both formats need somewhere to start, even if nothing is told.
        passages.resize_with(passages.len().max(1), Passage::default);
        Self::new(story, None, passages)
    }

    /// The number of last passages.
    pub fn endings(&self) -> usize {
        self.passages.iter().filter(|passage| passage.links.is_empty()).count()
    }
}

impl Passage {
    /// Every paragraph that the reader is shown, with the verdict last.
    pub fn shown(&self) -> impl Iterator<Item = &str> {
        self.paragraphs.iter().chain(self.verdict.iter().map(|verdict| &verdict.text)).map(String::as_str)
    }
}
