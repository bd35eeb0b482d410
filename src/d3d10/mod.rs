//! Direct3D 10 and 10.1, and the DXGI that they need.
