//! What can be wrong with a key of a VRPLIB file, or with its value. The reader adds the file and the line.

use crate::allocation::formats::tokens::TokenError;
use crate::allocation::model::instance::MAX_TASKS;
use crate::allocation::model::metric::Metric;
use crate::input::ValueError;

#[derive(Debug, thiserror::Error)]
pub enum KeyError {
    #[error("{key} is not supported: it asks for {feature}, which Treewright cannot plan for")]
    Unsupported { key: String, feature: &'static str },
    #[error("{key} is not supported: Treewright does not know this key, and it may change the problem")]
    Unknown { key: String },
    #[error("there is no VRPLIB key `{key}`; did you mean `{known}`?")]
    Misspelt { key: String, known: &'static str },
    #[error("problems of type {name} are not supported; Treewright plans for {}", supported.join(", "))]
    ProblemType { name: String, supported: &'static [&'static str] },
    #[error("{name} is not supported; Treewright reads EUC_2D, EXACT_2D, EXPLICIT, {}", Metric::NAMES.join(", "))]
    WeightType { name: String },
    #[error("expected a depot and from 1 to {MAX_TASKS} tasks")]
    Dimension,
    #[error("there is no node {node}")]
    NoSuchDepot { node: String },
    #[error("several depots are not supported; Treewright plans for one")]
    SeveralDepots,
    #[error(transparent)]
    Number(#[from] TokenError),
    #[error(transparent)]
    Name(#[from] ValueError),
}
