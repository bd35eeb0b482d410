//! The instructions of shader models 1 to 3.
