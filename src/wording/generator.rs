//! What the program says about the level generator.
