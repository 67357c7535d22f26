//! Tests of stories, with a file for each subject.

mod claims;
#[cfg(feature = "app")]
mod files;
mod fixtures;
mod intentions;
mod language;
mod narrator;
mod planners;
mod request;
mod situation;
mod wordings;
