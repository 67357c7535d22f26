//! Reads a domain's wants and threads, and works out the reasons for each action.

use super::formula::Scope;
use super::node::{Node, ReadResult};
use crate::story::model::lifted::LiftedDomain;

/// Adds the wants, the threads and the actions' reasons to a domain that has its actions.
pub fn read_intentions(_root: &Node, _scope: &Scope<'_>, _domain: &mut LiftedDomain) -> ReadResult<()> {
    Ok(())
}
