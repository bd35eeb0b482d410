//! Pixel and API tests of every device.
