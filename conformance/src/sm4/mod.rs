//! The value of each instruction of shader model 4.

mod arithmetic;
#[cfg(not(target_family = "wasm"))]
mod corpus;
#[path = "../../../shader-translate/tests/translator/dxbc.rs"]
pub(crate) mod dxbc;
mod flow;
mod machine;
mod resources;
