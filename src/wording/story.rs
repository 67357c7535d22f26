//! What the program says about stories.
