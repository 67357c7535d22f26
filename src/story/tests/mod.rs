//! Tests of stories, with a file for each subject.

mod built_in;
#[cfg(feature = "app")]
mod check;
mod claims;
mod conditions;
mod extension;
#[cfg(feature = "app")]
mod files;
mod fixtures;
mod intentions;
mod language;
mod mystery;
mod narrator;
mod planners;
mod play;
mod request;
mod second_person;
mod situation;
mod steering;
mod views;
mod wordings;
