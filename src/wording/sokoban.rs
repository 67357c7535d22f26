//! What the program says about Sokoban levels and their files.
