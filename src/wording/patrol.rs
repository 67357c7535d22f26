//! What the program says about patrols.
