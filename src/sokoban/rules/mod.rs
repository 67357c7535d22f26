//! The rules of Sokoban, and the ways of moving that follow from them. Nothing here depends on the rest of
//! the domain.
//!
//! - `board`: a valid board and what one step does to it. Start here.
//! - `moves`: cells, directions, steps and pushes.
//! - `solution`: LURD notation, and solutions that have been checked by replaying them.
//! - `run_length`: the run-length encoding that boards and moves may use.
//! - `walks`: the shortest walks that join a list of pushes into a solution.
//! - `push_order`: reordering the pushes of a solution so that the player walks less.
//! - `floor_graph`: the floor as a graph, with flood fill and Zobrist hashing.
//! - `macro_moves`: everywhere that one box can be pushed or pulled to.
//! - `symmetry`: whether two boards are the same puzzle.

pub(crate) mod board;
pub(crate) mod floor_graph;
pub(crate) mod macro_moves;
pub(crate) mod moves;
pub(crate) mod push_order;
pub(crate) mod run_length;
pub(crate) mod solution;
pub(crate) mod symmetry;
pub(crate) mod walks;
