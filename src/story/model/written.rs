//! Conditions as a domain's files give them, so that `check` can quote one with its line.

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(feature = "app"), allow(dead_code))]
pub struct WrittenCondition {
    pub text: String,
    /// `None` for the domain's main file.
    pub file: Option<String>,
    pub line: usize,
}

/// The items of `when` for each action, goal and want, in the domain's order.
#[derive(Debug)]
#[cfg_attr(not(feature = "app"), allow(dead_code))]
pub struct WrittenConditions {
    pub actions: Vec<Vec<WrittenCondition>>,
    pub goals: Vec<Vec<WrittenCondition>>,
    pub wants: Vec<Vec<WrittenCondition>>,
}
