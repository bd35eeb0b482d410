//! The value of each instruction, modifier and register of shader models 1 to 3.

mod addressing;
mod componentwise;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod corpus;
mod flow;
mod infinity;
mod machine;
mod modifiers;
mod registers;
mod textures;
mod vector;
