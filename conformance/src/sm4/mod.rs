//! The instructions of shader model 4.
