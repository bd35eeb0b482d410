//! Filtering, addressing and levels of detail.
