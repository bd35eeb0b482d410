//! The DXGI interfaces.
