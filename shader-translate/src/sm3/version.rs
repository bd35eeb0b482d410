//! The version token, and the sets of profiles that an instruction exists in.

use std::fmt;

use crate::reflection::Stage;

/// Sets of profiles, one bit each.
pub(super) mod profiles {
    pub const VS_1: u16 = 1 << 0;
    pub const VS_2_0: u16 = 1 << 1;
    pub const VS_2_X: u16 = 1 << 2;
    pub const VS_3: u16 = 1 << 3;
    pub const PS_1_1: u16 = 1 << 4;
    pub const PS_1_2: u16 = 1 << 5;
    pub const PS_1_3: u16 = 1 << 6;
    pub const PS_1_4: u16 = 1 << 7;
    pub const PS_2_0: u16 = 1 << 8;
    pub const PS_2_X: u16 = 1 << 9;
    pub const PS_3: u16 = 1 << 10;

    pub const VS_2_UP: u16 = VS_2_0 | VS_2_X | VS_3;
    pub const VS: u16 = VS_1 | VS_2_UP;
    /// The profiles whose `t#` registers are both coordinates and results.
    pub const PS_1_1_TO_3: u16 = PS_1_1 | PS_1_2 | PS_1_3;
    pub const PS_1: u16 = PS_1_1_TO_3 | PS_1_4;
    pub const PS_2_UP: u16 = PS_2_0 | PS_2_X | PS_3;
    pub const PS: u16 = PS_1 | PS_2_UP;
    pub const ALL: u16 = VS | PS;
    pub const STATIC_FLOW: u16 = VS_2_UP | PS_2_X | PS_3;
    pub const DYNAMIC_FLOW: u16 = VS_2_X | VS_3 | PS_2_X | PS_3;
}

/// The minor number of the `2_sw` and `3_sw` profiles.
const SOFTWARE_MINOR: u8 = 0xff;

/// A shader's stage and model.
#[derive(Clone, Copy, Debug)]
pub(super) struct Version {
    pub major: u8,
    pub minor: u8,
    profile: u16,
}

impl Version {
    /// Decodes a version token, if it names a profile that Direct3D has.
    pub fn decode(token: u32) -> Option<Self> {
        use profiles::*;
        let [minor, major, ..] = token.to_le_bytes();
        let profile = match (token >> 16, major, minor) {
            (0xfffe, 1, 0 | 1) => VS_1,
            (0xfffe, 2, 0) => VS_2_0,
            (0xfffe, 2, 1 | SOFTWARE_MINOR) => VS_2_X,
            (0xfffe, 3, 0 | SOFTWARE_MINOR) => VS_3,
            (0xffff, 1, 0 | 1) => PS_1_1,
            (0xffff, 1, 2) => PS_1_2,
            (0xffff, 1, 3) => PS_1_3,
            (0xffff, 1, 4) => PS_1_4,
            (0xffff, 2, 0) => PS_2_0,
            (0xffff, 2, 1 | SOFTWARE_MINOR) => PS_2_X,
            (0xffff, 3, 0 | SOFTWARE_MINOR) => PS_3,
            _ => return None,
        };
        Some(Self { major, minor, profile })
    }

    /// Whether this is one of a set of [`profiles`].
    pub fn is(self, profiles: u16) -> bool {
        self.profile & profiles != 0
    }

    pub fn is_software(self) -> bool {
        self.minor == SOFTWARE_MINOR
    }

    pub fn stage(self) -> Stage {
        if self.is(profiles::VS) { Stage::Vertex } else { Stage::Pixel }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let stage = if self.is(profiles::VS) { "vs" } else { "ps" };
        match (self.major, self.minor) {
            (major, SOFTWARE_MINOR) => write!(f, "{stage}_{major}_sw"),
            (2, 1) => write!(f, "{stage}_2_x"),
            (major, minor) => write!(f, "{stage}_{major}_{minor}"),
        }
    }
}
