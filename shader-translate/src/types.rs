//! The types of HLSL, as constant tables and effects describe them.

/// The type of a constant or of an effect's parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Type {
    /// Its shape, and for a matrix its order.
    pub class: Class,
    /// What it is made of; [`Base::Void`] for a struct.
    pub base: Base,
    /// The rows of a matrix; 1 for a scalar or a vector.
    pub rows: u32,
    /// The columns of a matrix or a vector.
    pub columns: u32,
    /// The length of an array; 0 if it is none.
    pub elements: u32,
    /// The members of a struct.
    pub members: Vec<Member>,
}

/// One member of a struct.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Member {
    /// Its name in the source.
    pub name: String,
    /// Its semantic, which only effects keep.
    pub semantic: Option<String>,
    /// Where it starts in the struct, in bytes: among the registers in a shader, and in the packed value in an effect.
    pub offset: u32,
    /// Its type.
    #[cfg_attr(feature = "serde", serde(rename = "type"))]
    pub ty: Type,
}

/// The shape of a type. The numbers are Direct3D's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[doc(alias = "D3DXPARAMETER_CLASS", alias = "D3D10_SHADER_VARIABLE_CLASS")]
#[non_exhaustive]
pub enum Class {
    /// One number.
    Scalar,
    /// One row of numbers.
    Vector,
    /// A matrix with a row in each register.
    RowMajor,
    /// A matrix with a column in each register, which is HLSL's default.
    ColumnMajor,
    /// A string, texture, sampler or shader.
    Object,
    /// A struct.
    Struct,
}

/// What a type is made of. The numbers are Direct3D's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[doc(alias = "D3DXPARAMETER_TYPE", alias = "D3D10_SHADER_VARIABLE_TYPE")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the HLSL type of its name")]
pub enum Base {
    Void,
    Bool,
    Int,
    Float,
    String,
    Texture,
    Texture1D,
    Texture2D,
    Texture3D,
    TextureCube,
    Sampler,
    Sampler1D,
    Sampler2D,
    Sampler3D,
    SamplerCube,
    PixelShader,
    VertexShader,
    PixelFragment,
    VertexFragment,
    Uint,
}

/// By their numbers, with their names in HLSL.
const BASES: [(Base, &str); 20] = [
    (Base::Void, "void"),
    (Base::Bool, "bool"),
    (Base::Int, "int"),
    (Base::Float, "float"),
    (Base::String, "string"),
    (Base::Texture, "texture"),
    (Base::Texture1D, "texture1D"),
    (Base::Texture2D, "texture2D"),
    (Base::Texture3D, "texture3D"),
    (Base::TextureCube, "textureCUBE"),
    (Base::Sampler, "sampler"),
    (Base::Sampler1D, "sampler1D"),
    (Base::Sampler2D, "sampler2D"),
    (Base::Sampler3D, "sampler3D"),
    (Base::SamplerCube, "samplerCUBE"),
    (Base::PixelShader, "PixelShader"),
    (Base::VertexShader, "VertexShader"),
    (Base::PixelFragment, "PixelFragment"),
    (Base::VertexFragment, "VertexFragment"),
    (Base::Uint, "uint"),
];

/// How deeply structs may nest.
pub(crate) const DEEPEST_STRUCT: usize = 32;

impl Class {
    /// Whether it is a scalar, a vector or a matrix.
    pub fn is_numeric(self) -> bool {
        !matches!(self, Self::Object | Self::Struct)
    }

    /// Whether it is a matrix of either order.
    pub fn is_matrix(self) -> bool {
        matches!(self, Self::RowMajor | Self::ColumnMajor)
    }
}

impl Base {
    /// Whether it is a texture of any shape.
    pub fn is_texture(self) -> bool {
        (Self::Texture as u8..=Self::TextureCube as u8).contains(&(self as u8))
    }

    /// Whether it is a sampler of any shape.
    pub fn is_sampler(self) -> bool {
        (Self::Sampler as u8..=Self::SamplerCube as u8).contains(&(self as u8))
    }

    /// The bits of a number of this type as one of type `to`. Floats are truncated, and true is 1.
    #[inline]
    pub fn convert(self, bits: u32, to: Self) -> u32 {
        match (self, to) {
            (Self::Float, Self::Float) => bits,
            (Self::Float, Self::Bool) => (f32::from_bits(bits) != 0.0).into(),
            (Self::Float, _) => (f32::from_bits(bits) as i32).cast_unsigned(),
            (Self::Bool, Self::Float) => f32::from(bits != 0).to_bits(),
            (Self::Bool, _) | (_, Self::Bool) => (bits != 0).into(),
            (_, Self::Float) => (bits.cast_signed() as f32).to_bits(),
            _ => bits,
        }
    }
}

impl Type {
    /// A type with no members yet, from Direct3D's numbers.
    pub(crate) fn new(class: u32, base: u32, [rows, columns]: [u32; 2], elements: u32) -> Result<Self, String> {
        use Class::*;
        let known = [Scalar, Vector, RowMajor, ColumnMajor, Object, Struct].get(class as usize);
        let class = *known.ok_or_else(|| format!("unknown class {class} of a type"))?;
        let base = BASES.get(base as usize).ok_or_else(|| format!("unknown type {base}"))?.0;
        let is_number = matches!(base, Base::Bool | Base::Int | Base::Uint | Base::Float);
        if class.is_numeric() && !(is_number && rows > 0 && columns > 0) || class == Object && is_number {
            return Err(format!("there is no {class:?} of {rows} × {columns} {base:?}"));
        }
        Ok(Self { class, base, rows, columns, elements, members: Vec::new() })
    }

    /// How many values it holds: an array's length, or 1.
    pub fn count(&self) -> u32 {
        self.elements.max(1)
    }

    /// How many numbers one element holds.
    pub fn numbers_each(&self) -> u32 {
        match self.class {
            Class::Object => 0,
            Class::Struct => self.members.iter().fold(0, |sum, member| member.ty.numbers().saturating_add(sum)),
            _ => self.rows.saturating_mul(self.columns),
        }
    }

    /// How many numbers it holds in all.
    pub fn numbers(&self) -> u32 {
        self.numbers_each().saturating_mul(self.count())
    }

    /// Calls `visit` with the type of each scalar, vector, matrix and object in it, once for each element of an
    /// array, until that returns `None`.
    pub fn for_each_leaf<'a>(&'a self, visit: &mut impl FnMut(&'a Self) -> Option<()>) -> Option<()> {
        (0..self.count()).try_for_each(|_| match self.class {
            Class::Struct => self.members.iter().try_for_each(|member| member.ty.for_each_leaf(visit)),
            _ => visit(self),
        })
    }

    /// How HLSL declares `name` to be of this type.
    pub fn declare(&self, name: &str) -> String {
        let base = BASES[self.base as usize].1;
        let element = match self.class {
            Class::Scalar | Class::Object => base.to_owned(),
            Class::Vector => format!("{base}{}", self.columns),
            Class::RowMajor => format!("row_major {base}{}x{}", self.rows, self.columns),
            Class::ColumnMajor => format!("column_major {base}{}x{}", self.rows, self.columns),
            Class::Struct => {
                let members = self.members.iter().map(|member| member.ty.declare(&member.name) + "; ");
                format!("struct {{ {}}}", members.collect::<String>())
            }
        };
        match self.elements {
            0 => format!("{element} {name}"),
            length => format!("{element} {name}[{length}]"),
        }
    }
}
