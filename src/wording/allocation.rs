//! What the program says about task allocation.
