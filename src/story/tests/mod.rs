//! Tests of stories, with a file for each subject.

mod claims;
mod fixtures;
mod language;
mod narrator;
mod planners;
mod request;
