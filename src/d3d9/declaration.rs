//! Vertex declarations, and the flexible vertex formats that stand for them.

use std::sync::Arc;

use d3d_shader_translate::{ElementFormat, NumberKind, Packing};

use super::error::refusal;
use super::state::MAX_STREAMS;
use super::types::{flag_sets, objects, plain_structs};
use super::{DeclMethod, DeclType, DeclUsage, DeviceHandle};
use crate::{Result, UserData, gpu};

/// `MAXD3DDECLLENGTH`.
const MOST_ELEMENTS: usize = 64;

plain_structs! {
    /// `D3DVERTEXELEMENT9`: where one input of a vertex lies, and what it means.
    #[doc(alias = "D3DVERTEXELEMENT9")]
    #[derive(Eq)]
    pub struct VertexElement {
        /// The stream that holds it.
        pub stream: u16,
        /// In bytes from the start of the vertex; a multiple of 4.
        pub offset: u16,
        /// Its numbers.
        pub decl_type: DeclType,
        /// How the tessellator treats it.
        pub method: DeclMethod,
        /// Its semantic.
        pub usage: DeclUsage,
        /// The semantic's number.
        pub usage_index: u8,
    }
}

impl VertexElement {
    /// `D3DDECL_END()`. A slice of elements need not have it.
    #[doc(alias = "D3DDECL_END")]
    pub const END: Self = Self::new(0xFF, 0, DeclType::Unused, DeclUsage::Position, 0);

    /// An element with the default method.
    pub const fn new(stream: u16, offset: u16, decl_type: DeclType, usage: DeclUsage, usage_index: u8) -> Self {
        Self { stream, offset, decl_type, method: DeclMethod::Default, usage, usage_index }
    }
}

impl DeclType {
    pub(crate) fn format(self) -> Option<ElementFormat> {
        use NumberKind::{Float, Sint, Snorm, Uint, Unorm};
        use Packing::{Bgra8, Bits8, Bits16, Bits32, Rgb10A2};
        let (packing, components, kind) = match self {
            Self(float @ 0..=3) => (Bits32, float + 1, Float),
            Self::D3dColor => (Bgra8, 4, Unorm),
            Self::UByte4 => (Bits8, 4, Uint),
            Self::UByte4N => (Bits8, 4, Unorm),
            Self::Short2 => (Bits16, 2, Sint),
            Self::Short4 => (Bits16, 4, Sint),
            Self::Short2N => (Bits16, 2, Snorm),
            Self::Short4N => (Bits16, 4, Snorm),
            Self::UShort2N => (Bits16, 2, Unorm),
            Self::UShort4N => (Bits16, 4, Unorm),
            Self::UDec3 => (Rgb10A2, 3, Uint),
            Self::Dec3N => (Rgb10A2, 3, Snorm),
            Self::Float16x2 => (Bits16, 2, Float),
            Self::Float16x4 => (Bits16, 4, Float),
            _ => return None,
        };
        Some(ElementFormat::new(packing, components, kind))
    }

    pub(crate) fn size(self) -> u32 {
        self.format().map_or(0, ElementFormat::size)
    }

    fn floats(count: u32) -> Self {
        Self(count as u8 - 1)
    }
}

flag_sets! {
    /// `D3DFVF_*`. The position and the count of texture coordinates are numbers, so take one of each, and
    /// read them with [`position`](Self::position) and [`tex_count`](Self::tex_count): `contains` compares bits, and
    /// finds `TEX1` in `TEX3`.
    #[doc(alias = "D3DFVF")]
    Fvf {
        XYZB5 = 0xE, "D3DFVF_XYZB5", "A position and five blend values.";
        XYZB4 = 0xC, "D3DFVF_XYZB4", "A position and four blend values.";
        XYZB3 = 0xA, "D3DFVF_XYZB3", "A position and three blend values.";
        XYZB2 = 0x8, "D3DFVF_XYZB2", "A position and two blend values.";
        XYZB1 = 0x6, "D3DFVF_XYZB1", "A position and one blend value.";
        XYZW = 0x4002, "D3DFVF_XYZW", "A position of four floats, still to be transformed.";
        XYZRHW = 0x4, "D3DFVF_XYZRHW", "A position in pixels, its depth and 1/w. It is neither transformed nor lit.";
        XYZ = 0x2, "D3DFVF_XYZ", "A position of three floats.";
        NORMAL = 0x10, "D3DFVF_NORMAL", "A normal of three floats.";
        PSIZE = 0x20, "D3DFVF_PSIZE", "A point size, as a float.";
        DIFFUSE = 0x40, "D3DFVF_DIFFUSE", "A diffuse colour, as `0xAARRGGBB`.";
        SPECULAR = 0x80, "D3DFVF_SPECULAR", "A specular colour, as `0xAARRGGBB`.";
        TEX8 = 0x800, "D3DFVF_TEX8", "Eight sets of texture coordinates.";
        TEX7 = 0x700, "D3DFVF_TEX7", "Seven sets of texture coordinates.";
        TEX6 = 0x600, "D3DFVF_TEX6", "Six sets of texture coordinates.";
        TEX5 = 0x500, "D3DFVF_TEX5", "Five sets of texture coordinates.";
        TEX4 = 0x400, "D3DFVF_TEX4", "Four sets of texture coordinates.";
        TEX3 = 0x300, "D3DFVF_TEX3", "Three sets of texture coordinates.";
        TEX2 = 0x200, "D3DFVF_TEX2", "Two sets of texture coordinates.";
        TEX1 = 0x100, "D3DFVF_TEX1", "One set of texture coordinates.";
        LASTBETA_UBYTE4 = 0x1000, "D3DFVF_LASTBETA_UBYTE4", "The last blend value is four matrix indices, as bytes.";
        LASTBETA_D3DCOLOR = 0x8000, "D3DFVF_LASTBETA_D3DCOLOR",
            "The last blend value is four matrix indices, in the order of a colour.";
    }
}

/// The elements that a single flag stands for, in their order.
const FLAGGED: [(Fvf, DeclType, DeclUsage, u8); 4] = [
    (Fvf::NORMAL, DeclType::Float3, DeclUsage::Normal, 0),
    (Fvf::PSIZE, DeclType::Float1, DeclUsage::PSize, 0),
    (Fvf::DIFFUSE, DeclType::D3dColor, DeclUsage::Color, 0),
    (Fvf::SPECULAR, DeclType::D3dColor, DeclUsage::Color, 1),
];

impl Fvf {
    /// `D3DFVF_TEXCOORDSIZE1` to `4`: gives one of the eight sets of coordinates 1 to 4 floats in place of 2.
    #[doc(alias = "D3DFVF_TEXCOORDSIZE1", alias = "D3DFVF_TEXCOORDSIZE2")]
    #[doc(alias = "D3DFVF_TEXCOORDSIZE3", alias = "D3DFVF_TEXCOORDSIZE4")]
    pub const fn tex_coord_size(set: u32, floats: u32) -> Self {
        Self((floats.wrapping_add(2) % 4) << (16 + 2 * (set % 8)))
    }

    /// The kind of position alone, to compare with `==`.
    ///
    /// ```
    /// # use d3d_wgpu::d3d9::Fvf;
    /// let fvf = Fvf::XYZB1 | Fvf::NORMAL | Fvf::TEX3;
    /// assert_eq!(fvf.position(), Fvf::XYZB1);
    /// assert_ne!(fvf.position(), Fvf::XYZRHW);
    /// assert_eq!(fvf.tex_count(), 3);
    /// ```
    #[doc(alias = "D3DFVF_POSITION_MASK")]
    pub const fn position(self) -> Self {
        Self(self.0 & 0x400E)
    }

    /// The number of sets of texture coordinates.
    #[doc(alias = "D3DFVF_TEXCOUNT_MASK", alias = "D3DFVF_TEXCOUNT_SHIFT", alias = "D3DFVF_TEX0")]
    pub const fn tex_count(self) -> u32 {
        self.0 >> 8 & 0xF
    }

    /// The elements of such a vertex.
    pub fn elements(self) -> Vec<VertexElement> {
        let mut parts = self.position_parts();
        let flagged = FLAGGED.into_iter().filter(|(flag, ..)| self.contains(*flag));
        parts.extend(flagged.map(|(_, decl_type, usage, index)| (decl_type, usage, index)));
        for set in 0..self.tex_count().min(8) {
            let floats = [2, 3, 4, 1][(self.0 >> (16 + 2 * set) & 3) as usize];
            parts.push((DeclType::floats(floats), DeclUsage::TexCoord, set as u8));
        }
        let place = |offset: &mut u16, (decl_type, usage, index): (DeclType, DeclUsage, u8)| {
            let start = std::mem::replace(offset, *offset + decl_type.size() as u16);
            Some(VertexElement::new(0, start, decl_type, usage, index))
        };
        parts.into_iter().scan(0, place).collect()
    }

    /// The bytes in such a vertex.
    pub fn vertex_size(self) -> u32 {
        self.elements().iter().map(|element| element.decl_type.size()).sum()
    }

    fn position_parts(self) -> Vec<(DeclType, DeclUsage, u8)> {
        let betas = match Self(self.0 & 0xE) {
            Self(0) => return Vec::new(),
            Self::XYZRHW => return vec![(DeclType::Float4, DeclUsage::PositionT, 0)],
            Self::XYZ if self.contains(Self::XYZW) => return vec![(DeclType::Float4, DeclUsage::Position, 0)],
            Self::XYZ => 0,
            Self(blended) => blended / 2 - 2,
        };
        let color = self.contains(Self::LASTBETA_D3DCOLOR);
        let (weights, indices) = match betas {
            0 => (None, None),
            // With two betas, the colour holds the weights and not the indices.
            2 if color => (Some(DeclType::D3dColor), Some(DeclType::UByte4)),
            _ if color || self.contains(Self::LASTBETA_UBYTE4) => {
                let indices = if color { DeclType::D3dColor } else { DeclType::UByte4 };
                ((betas > 1).then(|| DeclType::floats(betas - 1)), Some(indices))
            }
            5 => (Some(DeclType::Float4), Some(DeclType::Float1)),
            _ => (Some(DeclType::floats(betas)), None),
        };
        let parts = [
            (Some(DeclType::Float3), DeclUsage::Position),
            (weights, DeclUsage::BlendWeight),
            (indices, DeclUsage::BlendIndices),
        ];
        parts.into_iter().filter_map(|(decl_type, usage)| Some((decl_type?, usage, 0))).collect()
    }

    /// The format with a plain position and exactly these elements; empty if there is none.
    fn of(elements: &[VertexElement]) -> Self {
        let bits = |element: &VertexElement| match (element.usage, element.usage_index) {
            (DeclUsage::Position, _) => Self::XYZ.0,
            (DeclUsage::PositionT, _) => Self::XYZRHW.0,
            (DeclUsage::TexCoord, set) => {
                Self::TEX1.0 + Self::tex_coord_size(set.into(), element.decl_type.size() / 4).0
            }
            name => FLAGGED.iter().find(|(_, _, usage, index)| (*usage, *index) == name).map_or(0, |part| part.0.0),
        };
        let guess = Self(elements.iter().map(bits).fold(0, u32::wrapping_add));
        if guess.intersects(Self::XYZ | Self::XYZRHW) && guess.elements() == elements { guess } else { Self::empty() }
    }
}

/// How vertices lie in their streams.
#[derive(Clone)]
#[doc(alias = "IDirect3DVertexDeclaration9")]
pub struct VertexDeclaration(pub(crate) Arc<Declaration>);

pub(crate) struct Declaration {
    /// With the end marker.
    elements: Box<[VertexElement]>,
    pub layout: gpu::VertexLayout,
    pub fvf: Fvf,
    pub pretransformed: bool,
    pub has_point_size: bool,
    /// The streams that it reads, one bit each.
    pub streams: u32,
    /// By stream: where its last element ends.
    pub extents: [u32; MAX_STREAMS],
    pub device: DeviceHandle,
    user_data: UserData,
}

objects!(VertexDeclaration);

impl VertexDeclaration {
    /// The elements, with [`VertexElement::END`] after them.
    #[doc(alias = "GetDeclaration")]
    pub fn get_declaration(&self) -> &[VertexElement] {
        &self.0.elements
    }

    pub(crate) fn elements(&self) -> &[VertexElement] {
        &self.0.elements[..self.0.elements.len() - 1]
    }

    pub(crate) fn new(device: &DeviceHandle, elements: &[VertexElement], fvf: Fvf) -> Result<Self> {
        let inputs: Vec<_> = elements.iter().map(engine_element).collect::<Result<_>>()?;
        let mut extents = [0; MAX_STREAMS];
        for input in &inputs {
            let extent = &mut extents[usize::from(input.stream)];
            *extent = (input.offset + input.format.size()).max(*extent);
        }
        let has = |usage| elements.iter().any(|element| element.usage == usage && element.usage_index == 0);
        Ok(Self(Arc::new(Declaration {
            elements: elements.iter().copied().chain([VertexElement::END]).collect(),
            fvf,
            pretransformed: has(DeclUsage::PositionT),
            has_point_size: has(DeclUsage::PSize),
            streams: inputs.iter().fold(0, |streams, input| streams | 1 << input.stream),
            extents,
            layout: device.gpu().create_vertex_layout(inputs),
            device: device.clone(),
            user_data: UserData::default(),
        })))
    }
}

fn engine_element(element: &VertexElement) -> Result<gpu::VertexElement> {
    let broken = |rule| Err(refusal!(E_FAIL, "{rule}: {element:?}"));
    match element.decl_type.format() {
        None => broken("an element needs a type"),
        _ if usize::from(element.stream) >= MAX_STREAMS => broken("there are 16 streams"),
        _ if !element.offset.is_multiple_of(4) => broken("an offset must be a multiple of 4"),
        _ if element.usage.0 > DeclUsage::Sample.0 => broken("an element needs a usage"),
        Some(format) => Ok(gpu::VertexElement {
            input: gpu::InputName::Semantic(element.usage.0, element.usage_index),
            stream: element.stream as u8,
            offset: element.offset.into(),
            format,
            step: gpu::Step::Vertex,
        }),
    }
}

impl DeviceHandle {
    /// Makes a declaration of the elements up to [`VertexElement::END`], or of all if there is none.
    ///
    /// # Errors
    /// `E_FAIL` for more than 64 elements, and for one with a bad type, usage, stream or offset.
    #[doc(alias = "CreateVertexDeclaration")]
    pub fn create_vertex_declaration(&self, elements: &[VertexElement]) -> Result<VertexDeclaration> {
        let count = elements.iter().take_while(|element| element.stream != VertexElement::END.stream).count();
        if count > MOST_ELEMENTS {
            return Err(refusal!(E_FAIL, "the declaration has {count} elements, and the most is {MOST_ELEMENTS}"));
        }
        VertexDeclaration::new(self, &elements[..count], Fvf::of(&elements[..count]))
    }
}
