//! The instances that are embedded in the program.

/// The instance that a command takes when it is given none.
pub const DEFAULT_INSTANCE: &str = "mixed";

/// The name and the text of each.
pub const BUILT_IN: [(&str, &str); 4] = [
    ("mixed", include_str!("../../../config/tasks/mixed.txt")),
    ("clustered", include_str!("../../../config/tasks/clustered.txt")),
    ("random", include_str!("../../../config/tasks/random.txt")),
    ("deliveries", include_str!("../../../config/tasks/deliveries.csv")),
];
