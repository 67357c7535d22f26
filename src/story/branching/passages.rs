//! Turns a graph of turns into passages, in which whatever several ways share is written once.
//!
//! Each paragraph first becomes a passage of its own, from the endings backwards, and equal passages become one.
//! Then a passage that offers no choice takes in the next one, unless another way leads there too.

use rustc_hash::FxHashMap;

use super::turns::{Turn, TurnGraph, topological_order};
use crate::story::gamebook::{Link, Passage, READ_ON, Verdict};

pub fn of(graph: &TurnGraph) -> Vec<Passage> {
    let mut pool = Pool::default();
    // For each turn, what follows the text that leads up to it.
    let mut continuations = vec![Passage::default(); graph.turns.len()];
    for index in graph.in_order_from(TurnGraph::START).into_iter().rev() {
        let turn = &graph.turns[index];
        let mut links: Vec<Link> = Vec::new();
        for (&option, edge) in &turn.edges {
            let to = pool.add_chain(&edge.paragraphs, continuations[edge.to].clone());
            // Two choices after which the book reads the same are no choice.
            if links.iter().all(|link| link.to != to) {
                links.push(Link { label: turn.game.choices()[option].clone(), to });
            }
        }
        continuations[index] = continuation(turn, links);
    }
    let scenes = &graph.turns[TurnGraph::START].game.story().scenes;
    let opening: Vec<String> = scenes.iter().map(|scene| scene.text.clone()).collect();
    let start = pool.add_chain(&opening, continuations.swap_remove(TurnGraph::START));
    merged(&pool.passages, start)
}

/// The status and the links of a choice, a plain link onward, or the verdict.
fn continuation(turn: &Turn, links: Vec<Link>) -> Passage {
    match links.as_slice() {
        [] => Passage {
            verdict: turn.game.outcome().map(|it| Verdict { text: it.text.clone(), good: it.is_good }),
            ..Passage::default()
        },
        [only] => leading_to(only.to),
        _ => Passage {
            paragraphs: turn.game.status().map(str::to_owned).into_iter().collect(),
            links,
            verdict: None,
        },
    }
}

fn leading_to(to: usize) -> Passage {
    Passage { links: vec![Link { label: READ_ON.to_owned(), to }], ..Passage::default() }
}

/// Passages, no two of which are equal.
#[derive(Default)]
struct Pool {
    passages: Vec<Passage>,
    positions: FxHashMap<Passage, usize>,
}

impl Pool {
    /// Adds a passage for each paragraph, the last of which goes on as `continuation`. Returns the first.
    fn add_chain(&mut self, paragraphs: &[String], mut continuation: Passage) -> usize {
        for paragraph in paragraphs.iter().rev() {
            continuation.paragraphs.insert(0, paragraph.clone());
            continuation = leading_to(self.add(continuation));
        }
        match continuation.links.as_slice() {
            [only] => only.to,
            _ => self.add(continuation),
        }
    }

    fn add(&mut self, passage: Passage) -> usize {
        *self.positions.entry(passage).or_insert_with_key(|passage| {
            self.passages.push(passage.clone());
            self.passages.len() - 1
        })
    }
}

/// The passages that `start` leads to, with each unshared run joined into one, in the order of reading.
fn merged(passages: &[Passage], start: usize) -> Vec<Passage> {
    let successors = |index: usize| passages[index].links.iter().map(|link| link.to).collect::<Vec<_>>();
    let order = topological_order(start, passages.len(), &successors);
    let mut entrances = vec![0; passages.len()];
    order.iter().flat_map(|&index| successors(index)).for_each(|to| entrances[to] += 1);

    let (mut book, mut numbers) = (Vec::new(), vec![0; passages.len()]);
    let mut is_taken_in = vec![false; passages.len()];
    for index in order {
        if is_taken_in[index] {
            continue;
        }
        let mut passage = passages[index].clone();
        while let [Link { to, .. }] = passage.links[..]
            && entrances[to] == 1
        {
            is_taken_in[to] = true;
            let next = passages[to].clone();
            passage = Passage { paragraphs: [passage.paragraphs, next.paragraphs].concat(), ..next };
        }
        numbers[index] = book.len();
        book.push(passage);
    }
    book.iter_mut().flat_map(|passage| &mut passage.links).for_each(|link| link.to = numbers[link.to]);
    book
}
