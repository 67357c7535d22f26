//! Tests of the draw, with a file for each subject.

mod draws;
mod errors;
mod fixtures;
mod pins;
