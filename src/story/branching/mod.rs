//! Makes a gamebook by playing one game in many ways.
//!
//! A `line` is one choice, played on to an ending by the director's suggestions. The lines grow a graph of
//! `turns`, in which those that reach the same world join. `selection` says which choice to open next, and
//! `passages` turns the graph into the pages of a book.

mod line;
mod passages;
mod selection;
#[cfg(test)]
mod tests;
mod turns;

use rayon::prelude::*;

use self::line::Line;
use self::selection::Selector;
use self::turns::TurnGraph;
use super::gamebook::Gamebook;
use super::play::Game;
use super::{Domain, Error};
use crate::anytime::Stop;

/// The most ways that can be asked for.
pub const MAX_WAYS: u64 = 1000;
/// The most lines that are played side by side. It must not depend on the number of threads.
const MAX_BATCH: u64 = 16;
/// A line may add no way, if it reads like another. The search gives up after this many for each way.
const MAX_LINES_PER_WAY: u64 = 8;

/// A gamebook that goes on from `game`, with at least `ways` ways through. It has fewer if no more were found,
/// or if `stop` was requested. `observe` is told the share of the work that is done.
pub fn gamebook(
    game: &Game,
    domain: &Domain,
    ways: u64,
    stop: &Stop,
    observe: &mut dyn FnMut(f64),
) -> Result<Gamebook, Error> {
    let mut selector = Selector::new(&domain.lifted);
    let mut graph = TurnGraph::new(game);
    let keeps_decision = ways > 1;
    if !game.has_ended() {
        // A book needs one whole way, so the first line is not interrupted.
        let option = game.suggested();
        graph.open(TurnGraph::START, option);
        let first = Line::play(game, option, keeps_decision, &|_| false, &Stop::default())?;
        first.into_iter().for_each(|line| graph.add(TurnGraph::START, line));
    }
    // One decision and a few joins can give many ways with hardly a choice on any, so lines count too.
    let least_lines = ways.min(2 * ways.isqrt() + 2);
    let mut lines = 1;
    loop {
        let book = Gamebook::new(game.story(), Some(game.player_name().to_owned()), passages::of(&graph));
        let lines_wanted = least_lines
            .saturating_sub(lines)
            .max((ways.saturating_sub(book.ways) * lines).div_ceil(book.ways));
        observe(lines as f64 / (lines + lines_wanted) as f64);
        if lines_wanted == 0 || lines >= MAX_LINES_PER_WAY * ways || stop.is_requested() {
            return Ok(book);
        }
        let size = lines_wanted.div_ceil(2).min(lines).min(MAX_BATCH);
        let batch: Vec<(usize, usize)> = (0..size).map_while(|_| selector.open_next(&mut graph)).collect();
        if batch.is_empty() {
            return Ok(book);
        }
        let play = |&(turn, option): &(usize, usize)| {
            Line::play(&graph.turns[turn].game, option, keeps_decision, &|world| graph.has(world), stop)
        };
        let played: Vec<_> = batch.par_iter().map(play).collect();
        lines += batch.len() as u64;
        for ((turn, _), line) in batch.into_iter().zip(played) {
            line?.into_iter().for_each(|line| graph.add(turn, line));
        }
    }
}
