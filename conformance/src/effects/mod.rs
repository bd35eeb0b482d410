//! D3DX's effects and constant tables. The expected states are those that Microsoft's D3DX sets.

mod passes;
mod preshader;
mod table;
