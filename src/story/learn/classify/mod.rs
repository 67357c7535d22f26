//! Classifies words as people, items, places or other.
//!
//! `contexts` starts from a prior and refines it in passes, each of which runs the thesis's
//! `template_matching`. `conceptnet` is another source for the prior.

pub mod conceptnet;
pub mod contexts;
pub mod template_matching;
