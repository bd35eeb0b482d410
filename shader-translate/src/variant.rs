//! The pipeline state that changes a shader's code. State that is only a number goes in a constant.

use crate::reflection::{Dimension, Scalar};
use crate::{ElementFormat, Linkage};

/// Declares types that can be hashed, stored and extended.
macro_rules! key_types {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[non_exhaustive]
        $item
    )*};
}
pub(crate) use key_types;

impl Variant {
    /// This variant after `change`, in one expression.
    ///
    /// ```
    /// let variant = d3d_shader_translate::Variant::default().with(|variant| variant.vertex.half_pixel = true);
    /// assert!(variant.vertex.half_pixel);
    /// ```
    #[must_use]
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }
}

key_types! {
    /// The state that a translation is made for. The default needs nothing but the shader's own bindings.
    #[derive(Default)]
    pub struct Variant {
        /// Where constants come from.
        pub constants: ConstantLayout,
        /// Lets 0 × infinity be NaN in shader models 1 to 3, which is faster than Direct3D's 0.
        pub ieee_multiply: bool,
        /// For compilers that assume every number to be finite, as Metal's does: comparisons look at bits,
        /// which such a compiler cannot reason away.
        pub fast_math: bool,
        /// What is bound to texture slots. A slot that is not listed holds a filterable texture as declared.
        pub textures: Vec<(u8, TextureVariant)>,
        /// What sampler slots leave to the shader. A slot that is not listed leaves nothing.
        pub samplers: Vec<(u8, SamplerVariant)>,
        /// For a vertex shader.
        pub vertex: VertexVariant,
        /// For a pixel shader.
        pub pixel: PixelVariant,
        /// Promises that no float in `c#` is NaN or above [`CONSTANT_BOUND`](crate::legacy::CONSTANT_BOUND) in
        /// magnitude, which saves shader models 1 to 3 most guards against 0 × infinity.
        #[cfg_attr(feature = "serde", serde(default))]
        pub bounded_constants: bool,
    }

    /// Where a shader's constants come from.
    #[derive(Copy, Default)]
    pub enum ConstantLayout {
        /// One uniform buffer for each constant buffer, in Direct3D's own layout.
        #[default]
        Direct,
        /// One uniform block that holds just the registers read, as [`Layout::block`](crate::layout::Layout::block)
        /// lists them. Indexed buffers lie in the heap.
        Packed,
        /// Like `Packed`, but each instance has its own block, so that draws can merge.
        ///
        /// A vertex shader reads its block from the heap, at `instance_index` times the length of its block plus
        /// that of a forwarded pixel block, which follows it. `SV_InstanceID` is 0. A pixel shader with a few
        /// registers and no flow control has them forwarded as flat varyings; any other stays `Packed`.
        #[doc(hidden)]
        PerInstance,
    }

    /// What a texture slot holds.
    #[derive(Copy, Default)]
    pub struct TextureVariant {
        /// How it can be read.
        pub class: TextureClass,
        /// Its shape, where that is not the declared one: any of 2D, 3D and cube up to shader model 3, and one
        /// sample where several are declared in shader model 4. Up to model 3, a 2D array holds a cube map's faces,
        /// for a sampler that clamps: no level then blends across their edges.
        pub dimension: Option<Dimension>,
        /// Where each channel of a sample comes from, unless each is itself.
        pub swizzle: Option<[Channel; 4]>,
        /// Whether the shader decodes sRGB.
        pub decode_srgb: bool,
        /// Whether every channel lies within -1..=1, which saves shader models 1 to 3 tests for 0 × infinity.
        pub normalized: bool,
        /// Whether a 2D texture is one layer of a bound array, which `Constant::Layers` names, so that draws with
        /// different textures can merge. Other shapes ignore it.
        #[doc(hidden)]
        pub layered: bool,
    }

    /// How a texture slot can be read.
    #[derive(Copy, Default)]
    pub enum TextureClass {
        /// Through any sampler. Comparisons bind it as a depth texture.
        #[default]
        Filterable,
        /// A colour texture, only through a nearest sampler: the shader filters and compares.
        Unfilterable,
        /// A depth texture: comparisons are native, and other reads are as for `Unfilterable`.
        Depth,
        /// Direct3D 9's hardware shadow map: every sample compares with the third coordinate.
        Shadow,
        /// A typed buffer.
        Buffer(ElementFormat),
        /// Nothing: it reads (0, 0, 0, 1) up to shader model 3 and zero after, and needs no binding.
        Unbound,
    }

    /// The source of one channel of a sample.
    #[derive(Copy)]
    pub enum Channel {
        /// Red.
        R,
        /// Green.
        G,
        /// Blue.
        B,
        /// Alpha.
        A,
        /// The number 0.
        Zero,
        /// The number 1.
        One,
    }

    /// The part of a sampler's work that falls to the shader.
    #[derive(Copy, Default)]
    pub struct SamplerVariant {
        /// Axes that blend with the border colour, bit 0 for u. The bound sampler clamps them to the edge.
        pub border: u8,
        /// Axes that mirror once. The bound sampler clamps them to the edge.
        pub mirror_once: u8,
        /// Whether there is a LOD bias.
        pub bias: bool,
        /// Whether magnification is linear. The three filters matter to borders and to unfilterable textures.
        pub linear_mag: bool,
        /// Whether minification is linear.
        pub linear_min: bool,
        /// Whether levels are blended.
        pub linear_mip: bool,
        /// The comparison, where the shader makes it: on an unfilterable texture and on a border. `None` is `<=`.
        pub compare: Option<Compare>,
        /// Whether a sample returns the first channel of its four texels: Direct3D 9's FETCH4.
        pub fetch4: bool,
    }

    /// A comparison of a new value with a reference or stored one.
    #[derive(Copy)]
    pub enum Compare {
        /// Never passes.
        Never,
        /// `<`.
        Less,
        /// `==`.
        Equal,
        /// `<=`.
        LessEqual,
        /// `>`.
        Greater,
        /// `!=`.
        NotEqual,
        /// `>=`.
        GreaterEqual,
        /// Always passes.
        Always,
    }

    /// The state that changes a vertex shader.
    #[derive(Default)]
    pub struct VertexVariant {
        /// How input registers are fed. A register that is not listed is an attribute of its declared type.
        pub inputs: Vec<(u8, Fetch)>,
        /// What the pixel shader reads. Without it, every output gets its default location.
        pub linkage: Option<Linkage>,
        /// Moves the position by half a pixel, for Direct3D 9's pixel centres.
        pub half_pixel: bool,
        /// Adds the constant depth bias. A vertex that it would take past the near or far plane gets less.
        pub depth_bias: bool,
        /// The enabled user clip planes, one bit each.
        pub clip_planes: u8,
        /// What the shader builds from its vertices.
        #[doc(hidden)]
        pub assembly: Assembly,
        /// With `ConstantLayout::PerInstance`, the location of a `u32` attribute that stands in for
        /// `instance_index`, so that different meshes can share a draw. No input register may have this number.
        #[doc(hidden)]
        pub block_attribute: Option<u8>,
    }

    /// How one vertex input is fed.
    #[derive(Copy)]
    pub enum Fetch {
        /// An attribute at the register's location, of four `f32`, `u32` or `i32` as the format's kind says.
        /// The pipeline puts its components in order; the shader only fills those that the format lacks.
        Attribute(ElementFormat),
        /// Read by the shader, at any alignment, from this binding of the pull group.
        #[doc(hidden)]
        Pulled(ElementFormat, u8),
        /// Nothing feeds it: it reads zero.
        Missing,
    }

    /// What a vertex shader builds. All but `Native` pull every input, are drawn without indices from vertex 0,
    /// and read their vertices' numbers from a list of `u32` in the heap.
    #[derive(Copy, Default)]
    #[doc(hidden)]
    pub enum Assembly {
        /// Nothing: the pipeline assembles primitives.
        #[default]
        Native,
        /// Two triangles for each listed vertex, of its point size.
        Points,
        /// Like `Points`, with every texture coordinate running from 0 to 1 across the point.
        Sprites,
        /// Three lines for each three listed vertices, unless their triangle is culled.
        Wireframe(Cull),
        /// Like `Points`, but each three listed vertices are a triangle, whose points are dropped if it is culled.
        PointCorners(Cull),
        /// Like `Sprites`, with the culling of `PointCorners`.
        SpriteCorners(Cull),
    }

    /// Which triangles are dropped, by their winding on the screen.
    #[derive(Copy, Default)]
    #[doc(hidden)]
    pub enum Cull {
        /// None.
        #[default]
        None,
        /// The clockwise ones.
        Clockwise,
        /// The counter-clockwise ones.
        CounterClockwise,
    }

    /// The state that changes a pixel shader.
    #[derive(Copy, Default)]
    pub struct PixelVariant {
        /// What each colour output becomes.
        pub targets: [Output; 8],
        /// How the second output takes part in blending.
        pub dual_source: DualSource,
        /// Discards pixels whose first output's alpha fails this comparison with the reference.
        pub alpha_test: Option<Compare>,
        /// The bits that alpha is rounded to before the test; 0 leaves it as it is.
        pub alpha_bits: u8,
        /// Turns the first output's alpha into coverage of so many samples, for pipelines that cannot; 0 does not.
        #[doc(hidden)]
        pub coverage_samples: u8,
        /// The samples that are never written, one bit each, for pipelines that have no sample mask.
        #[doc(hidden)]
        pub masked_samples: u16,
        /// Fog on the first output. Shader model 3 ignores it.
        pub fog: Fog,
        /// Colours come from a primitive's first vertex.
        pub flat_colors: bool,
        /// The ps_1_1 to ps_1_3 stages whose coordinates are divided by their last component, one bit each.
        pub projected: u8,
        /// How many clip distances arrive as varyings, to be discarded on. With none, the vertex shader uses the
        /// built-in.
        pub clip_distances: u8,
        /// How many cull distances the vertex shader writes.
        pub cull_distances: u8,
        /// Clamps depth to the viewport's range in place of clipping, for adapters that cannot.
        #[doc(hidden)]
        pub clamp_depth: bool,
        /// Adds the constant depth bias, which is exact but costs the early depth test.
        pub depth_bias: bool,
        /// Drops the depth output, for passes without a depth buffer.
        #[doc(hidden)]
        pub drop_depth: bool,
        /// Writes 1.0 to this further location, so that blending can count samples.
        #[doc(hidden)]
        pub counter: Option<u8>,
        /// Takes `SV_PrimitiveID` from the optional built-in, and not from a varying.
        #[doc(hidden)]
        pub primitive_index: bool,
        /// Gives comparisons at level 0 samplers of their own, since naga's Metal writer leaves that level out.
        #[doc(hidden)]
        pub first_level_samplers: bool,
        /// Has the counter get 1.0 only in the channel that `Constant::Draw` has in w.
        #[doc(hidden)]
        #[cfg_attr(feature = "serde", serde(default))]
        pub counter_channel: bool,
        /// Keeps one pixel in each column or row of a line that the rasteriser draws as a rectangle.
        #[doc(hidden)]
        #[cfg_attr(feature = "serde", serde(default))]
        pub thin_lines: bool,
    }

    /// What a colour output becomes.
    #[derive(Copy, Default)]
    pub enum Output {
        /// It has its declared type.
        #[default]
        Declared,
        /// It is left out.
        Unused,
        /// Its bits go to a target of this type.
        As(Scalar),
        /// It is clamped to 0..=1, for a normalised target kept in floats.
        Unorm,
        /// It is clamped to -1..=1, for a normalised target kept in floats.
        Snorm,
    }

    /// How a pixel shader's second output takes part in blending.
    #[derive(Copy, Default)]
    pub enum DualSource {
        /// It does not: it goes to the second target.
        #[default]
        Off,
        /// Both outputs go to the first target, with `@blend_src`.
        Native,
        /// The one output is these colour and alpha factors themselves. With `Weighted`, this blends in two draws.
        #[doc(hidden)]
        Factors(Factor, Factor),
        /// The one output is the first times these colour and alpha factors.
        #[doc(hidden)]
        Weighted(Factor, Factor),
    }

    /// A blend factor that a shader can work out: a value, or one minus it.
    #[derive(Copy)]
    #[doc(hidden)]
    pub enum Factor {
        /// 0.
        Zero,
        /// 1.
        One,
        /// Output 0 or 1.
        Color(u8),
        /// One minus output 0 or 1.
        InverseColor(u8),
        /// The alpha of output 0 or 1.
        Alpha(u8),
        /// One minus the alpha of output 0 or 1.
        InverseAlpha(u8),
    }

    /// Where a pixel's fog factor comes from.
    #[derive(Copy, Default)]
    pub enum Fog {
        /// There is no fog.
        #[default]
        Off,
        /// From the vertex stage.
        Vertex,
        /// From the pixel's depth.
        TableZ(FogCurve),
        /// From the pixel's w.
        TableW(FogCurve),
    }

    /// How fog thickens with distance.
    #[derive(Copy)]
    pub enum FogCurve {
        /// `D3DFOG_EXP`.
        Exp,
        /// `D3DFOG_EXP2`.
        Exp2,
        /// `D3DFOG_LINEAR`.
        Linear,
    }
}
