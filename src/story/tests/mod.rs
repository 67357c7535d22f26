//! Tests of stories, with a file for each subject.

#[cfg(feature = "app")]
mod check;
mod claims;
mod extension;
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
