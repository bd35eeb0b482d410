//! The state that shapes a fixed-function stage's code.

use crate::variant::{FogCurve, key_types};

key_types! {
    /// The fixed-function vertex stage. The default transforms a position, and gives white.
    #[derive(Copy, Default)]
    pub struct VertexKey {
        /// Whether the position is `POSITIONT`. Blending, lighting, generated and transformed coordinates, fog
        /// curves and point scaling then do not apply.
        pub pretransformed: bool,
        /// Whether vertices have a normal.
        pub normal: bool,
        /// Whether vertices have a diffuse and a specular colour.
        pub colors: [bool; 2],
        /// Whether vertices have a point size.
        pub point_size: bool,
        /// `D3DRS_POINTSCALEENABLE`.
        pub point_scale: bool,
        /// `D3DRS_NORMALIZENORMALS`.
        pub normalize_normals: bool,
        /// `D3DRS_LOCALVIEWER`, for highlights and reflection vectors.
        pub local_viewer: bool,
        /// `D3DRS_VERTEXBLEND`.
        pub blend: Blend,
        /// The lighting, if it is on.
        pub lighting: Option<Lighting>,
        /// Where the fog factor comes from.
        pub fog: VertexFog,
        /// Each stage's texture coordinates.
        pub coordinates: [Coordinates; 8],
        /// Further inputs that a pretransformed vertex hands on as they are: by `D3DDECLUSAGE`, one bit an index.
        pub passed: [u16; 14],
    }

    /// How a vertex gets to world space.
    #[derive(Copy, Default)]
    pub enum Blend {
        /// By the world matrix.
        #[default]
        Off,
        /// By a weighted sum of matrices.
        Weights {
            /// How many weights the vertex has, 0 to 3. One more matrix gets what they leave of 1.
            count: u8,
            /// How the vertex picks matrices: `None` for the first ones, else what its indices are multiplied
            /// by, which is 255 for a normalised format and 1 for any other.
            index_scale: Option<u8>,
        },
        /// From its first position and normal towards its second, then by the world matrix.
        Tween,
    }

    /// Eight lights at most, and the material that they shine on.
    #[derive(Copy, Default)]
    pub struct Lighting {
        /// The number of directional lights.
        pub directional_lights: u8,
        /// The number of point lights.
        pub point_lights: u8,
        /// The number of spotlights.
        pub spotlights: u8,
        /// `D3DRS_SPECULARENABLE`.
        pub specular: bool,
        /// Where the diffuse, ambient, specular and emissive colours come from.
        pub sources: [ColorSource; 4],
    }

    /// `D3DMATERIALCOLORSOURCE`. The material stands in for a colour that the vertex lacks.
    #[derive(Copy, Default)]
    pub enum ColorSource {
        /// The material.
        #[default]
        Material,
        /// The vertex's diffuse colour.
        Color1,
        /// The vertex's specular colour.
        Color2,
    }

    /// Where the vertex stage's fog factor comes from.
    #[derive(Copy, Default)]
    pub enum VertexFog {
        /// It gives none.
        #[default]
        Off,
        /// From the alpha of the vertex's specular colour; without one, nothing is fogged.
        Specular,
        /// From the depth in camera space.
        Depth(FogCurve),
        /// From the distance to the camera.
        Range(FogCurve),
    }

    /// One stage's texture coordinates.
    #[derive(Copy, Default)]
    pub struct Coordinates {
        /// Where they come from.
        pub source: CoordinateSource,
        /// How many the texture matrix gives, 2 to 4. With any other number it is not applied.
        pub transformed: u8,
        /// Whether the last one is copied to w, for the pixel stage to divide by.
        pub projected: bool,
    }

    /// `D3DTSS_TEXCOORDINDEX`.
    #[derive(Copy, Default)]
    pub enum CoordinateSource {
        /// Nowhere: they are zero.
        #[default]
        Absent,
        /// The vertex.
        Input {
            /// The number of its `TEXCOORD`.
            index: u8,
            /// How many components that has.
            components: u8,
        },
        /// The normal in camera space.
        Normal,
        /// The position in camera space.
        Position,
        /// The view's reflection in camera space.
        Reflection,
        /// Where that reflection lies on a sphere map.
        SphereMap,
    }

    /// The fixed-function pixel stage. The default gives the diffuse colour.
    #[derive(Copy, Default)]
    pub struct PixelKey {
        /// The stages. The first whose colour operation is disabled ends them.
        pub stages: [TextureStage; 8],
        /// `D3DRS_SPECULARENABLE`.
        pub specular: bool,
    }

    /// One texture stage. It reads the texture, sampler and coordinates of its own number.
    #[derive(Copy, Default)]
    pub struct TextureStage {
        /// What gives its colour.
        pub color: Operation,
        /// What gives its alpha.
        pub alpha: Operation,
        /// Whether the result goes to `D3DTA_TEMP`.
        pub to_temp: bool,
        /// Whether coordinates are divided by their w.
        pub projected: bool,
    }

    /// A texture operation and its arguments. The default is disabled.
    #[derive(Copy, Default)]
    pub struct Operation {
        pub(super) op: u8,
        pub(super) arguments: [u8; 3],
    }
}

/// `D3DTEXTUREOP`, with 0 for `D3DTOP_DISABLE`.
pub(super) mod op {
    pub const DISABLE: u8 = 0;
    pub const SELECT_ARG1: u8 = 2;
    pub const SELECT_ARG2: u8 = 3;
    pub const MODULATE: u8 = 4;
    pub const MODULATE_2X: u8 = 5;
    pub const MODULATE_4X: u8 = 6;
    pub const ADD: u8 = 7;
    pub const ADD_SIGNED: u8 = 8;
    pub const ADD_SIGNED_2X: u8 = 9;
    pub const SUBTRACT: u8 = 10;
    pub const ADD_SMOOTH: u8 = 11;
    pub const BLEND_DIFFUSE_ALPHA: u8 = 12;
    pub const BLEND_TEXTURE_ALPHA: u8 = 13;
    pub const BLEND_FACTOR_ALPHA: u8 = 14;
    pub const BLEND_TEXTURE_ALPHA_PM: u8 = 15;
    pub const BLEND_CURRENT_ALPHA: u8 = 16;
    pub const PREMODULATE: u8 = 17;
    pub const MODULATE_ALPHA_ADD_COLOR: u8 = 18;
    pub const MODULATE_COLOR_ADD_ALPHA: u8 = 19;
    pub const MODULATE_INV_ALPHA_ADD_COLOR: u8 = 20;
    pub const MODULATE_INV_COLOR_ADD_ALPHA: u8 = 21;
    pub const BUMP_ENV_MAP: u8 = 22;
    pub const BUMP_ENV_MAP_LUMINANCE: u8 = 23;
    pub const DOT_PRODUCT3: u8 = 24;
    pub const MULTIPLY_ADD: u8 = 25;
    pub const LERP: u8 = 26;
}

/// `D3DTA`.
pub(super) mod argument {
    pub const DIFFUSE: u8 = 0;
    pub const CURRENT: u8 = 1;
    pub const TEXTURE: u8 = 2;
    pub const FACTOR: u8 = 3;
    pub const SPECULAR: u8 = 4;
    pub const TEMP: u8 = 5;
    pub const CONSTANT: u8 = 6;
    pub const SELECT_MASK: u8 = 0x0f;
    pub const COMPLEMENT: u8 = 0x10;
    pub const ALPHA_REPLICATE: u8 = 0x20;
}

impl Operation {
    /// A `D3DTEXTUREOP` with the `D3DTA` of arguments 0, 1 and 2. An unknown operation is disabled. Arguments
    /// that it does not read are forgotten, so that equal operations make equal keys.
    pub fn new(operation: u32, arguments: [u32; 3]) -> Self {
        let op = u8::try_from(operation).ok().filter(|op| (op::SELECT_ARG1..=op::LERP).contains(op));
        let op = op.unwrap_or(op::DISABLE);
        let read = match op {
            op::DISABLE | op::BUMP_ENV_MAP | op::BUMP_ENV_MAP_LUMINANCE => [false; 3],
            op::SELECT_ARG1 | op::PREMODULATE => [false, true, false],
            op::SELECT_ARG2 => [false, false, true],
            op::MULTIPLY_ADD | op::LERP => [true; 3],
            _ => [false, true, true],
        };
        let kept = |index: usize| if read[index] { arguments[index] as u8 & 0x3f } else { argument::CURRENT };
        if op == op::DISABLE { Self::default() } else { Self { op, arguments: [0, 1, 2].map(kept) } }
    }

    /// Whether it does nothing.
    pub fn is_disabled(self) -> bool {
        self.op == op::DISABLE
    }

    /// What it becomes on a stage with no texture: if an argument is the texture, it passes the current colour on.
    pub fn without_texture(self) -> Self {
        let passing = Self { op: op::SELECT_ARG1, arguments: [argument::CURRENT; 3] };
        if self.takes(argument::TEXTURE) { passing } else { self }
    }

    pub(super) fn takes(self, source: u8) -> bool {
        !self.is_disabled() && self.arguments.iter().any(|argument| argument & argument::SELECT_MASK == source)
    }

    pub(super) fn is_bump(self) -> bool {
        matches!(self.op, op::BUMP_ENV_MAP | op::BUMP_ENV_MAP_LUMINANCE)
    }
}

impl PixelKey {
    pub(super) fn enabled(&self) -> impl Iterator<Item = (u8, &TextureStage)> + Clone {
        (0..).zip(&self.stages).take_while(|(_, stage)| !stage.color.is_disabled())
    }

    /// The stages that sample their texture, one bit each.
    pub fn sampled_stages(&self) -> u8 {
        let mut before = TextureStage::default();
        self.enabled().fold(0, |sampled, (index, stage)| {
            let samples = |operation: Operation, before: Operation| {
                operation.takes(argument::TEXTURE)
                    || matches!(operation.op, op::BLEND_TEXTURE_ALPHA | op::BLEND_TEXTURE_ALPHA_PM)
                    || operation.is_bump()
                    || before.op == op::PREMODULATE
            };
            let samples = samples(stage.color, before.color) || samples(stage.alpha, before.alpha);
            before = *stage;
            sampled | u8::from(samples) << index
        })
    }
}
