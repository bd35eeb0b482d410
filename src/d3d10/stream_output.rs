//! Declarations of stream output.

use std::sync::Arc;

use d3d_shader_translate::reflection::Element;
use d3d_shader_translate::{Shader as Code, Signatures};

use super::macros::{invalid, require};
use super::shader::{Shader, bad_bytecode};
use super::{DeviceHandle, GeometryShader};
use crate::gpu::{MAX_STREAM_OUTPUTS, Stage, StreamOutputDesc, StreamOutputEntry};
use crate::{Result, UserData};

const MAX_ENTRIES: usize = 64;
/// The bytes of one vertex that can be written.
const MAX_WINDOW: u32 = 256;
const MAX_STRIDE: u32 = 2048;

/// One output that is written to a buffer, or a gap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "D3D10_SO_DECLARATION_ENTRY")]
pub struct SoDeclarationEntry<'a> {
    /// The output's semantic, in any case. `None` leaves `component_count` numbers of the buffer as they are.
    pub semantic_name: Option<&'a str>,
    /// The semantic's number.
    pub semantic_index: u32,
    /// The first of the output's components that is written.
    pub start_component: u8,
    /// How many are.
    pub component_count: u8,
    /// The buffer, 0 to 3.
    pub output_slot: u8,
}

impl DeviceHandle {
    /// Creates a geometry shader whose vertices also go to buffers. With a vertex shader's bytecode or its output
    /// signature, the vertices are those of the bound vertex shader.
    ///
    /// Either all entries go to slot 0, at `stride` bytes a vertex, or each has a slot of its own and `stride` is 0.
    ///
    /// # Errors
    /// Those of `create_geometry_shader`, and `E_INVALIDARG` for an entry that names no output or repeats one, and for
    /// a stride that does not fit the entries.
    #[doc(alias = "CreateGeometryShaderWithStreamOutput")]
    pub fn create_geometry_shader_with_stream_output(
        &self,
        bytecode: &[u8],
        declaration: &[SoDeclarationEntry<'_>],
        stride: u32,
    ) -> Result<GeometryShader> {
        if declaration.is_empty() {
            require!(stride == 0, "with no declaration the stride is 0, not {stride}");
            return self.create_geometry_shader(bytecode);
        }
        let desc = lay_out(&Signatures::parse(bytecode).map_err(bad_bytecode(bytecode))?.outputs, declaration, stride)?;
        let code = match Code::parse(bytecode) {
            Ok(code) if code.reflection().stage == Stage::Vertex => None,
            Ok(code) => Some(self.load_shader(Stage::Geometry, code, bytecode)?),
            Err(_) if !has_code(bytecode) => None,
            Err(error) => return Err(bad_bytecode(bytecode)(error)),
        };
        let stream_output = Some(self.gpu().create_stream_output(desc));
        Ok(GeometryShader(Arc::new(Shader { code, stream_output, user_data: UserData::default() })))
    }
}

/// Whether a container has more than signatures.
fn has_code(container: &[u8]) -> bool {
    let word = |at: usize| container.get(at..)?.first_chunk::<4>().copied();
    let number = |at: usize| word(at).map(|bytes| u32::from_le_bytes(bytes) as usize);
    let mut tags = (0..number(28).unwrap_or(0)).map_while(|chunk| word(number(32 + 4 * chunk)?));
    tags.any(|tag| matches!(&tag, b"SHDR" | b"SHEX" | b"DXIL"))
}

fn lay_out(outputs: &[Element], declaration: &[SoDeclarationEntry<'_>], stride: u32) -> Result<StreamOutputDesc> {
    require!(
        declaration.len() <= MAX_ENTRIES,
        "there are {} entries, and the most is {MAX_ENTRIES}",
        declaration.len()
    );
    let several_buffers = declaration.iter().any(|entry| entry.output_slot > 0);
    let mut desc = StreamOutputDesc { entries: Vec::new(), strides: [0; MAX_STREAM_OUTPUTS] };
    for entry in declaration {
        let SoDeclarationEntry { semantic_index, start_component, component_count, output_slot, .. } = *entry;
        let size = desc.strides.get_mut(usize::from(output_slot));
        let size = size.ok_or_else(|| invalid!("there is no stream-output slot {output_slot}"))?;
        require!(component_count > 0, "{entry:?} has no components");
        require!(!several_buffers || *size == 0, "with several buffers each has one entry, and {entry:?} is a second");
        let offset = *size;
        *size += 4 * u32::from(component_count);
        let Some(name) = entry.semantic_name else {
            require!(semantic_index == 0 && start_component == 0, "the gap {entry:?} has an index or a start");
            continue;
        };
        let output =
            outputs.iter().find(|it| it.semantic.eq_ignore_ascii_case(name) && it.semantic_index == semantic_index);
        let output = output.ok_or_else(|| invalid!("the shader has no output {name}{semantic_index}"))?;
        let available = output.mask.count_ones();
        require!(
            u32::from(start_component) + u32::from(component_count) <= available,
            "{entry:?} reaches past the output's {available} components"
        );
        let first_component = output.mask.trailing_zeros() as u8 + start_component;
        let register = u8::try_from(output.register).map_err(|_| invalid!("{name}{semantic_index} has no register"))?;
        let repeated = desc.entries.iter().any(|other| {
            other.register == register
                && other.first_component < first_component + component_count
                && first_component < other.first_component + other.components
        });
        require!(!repeated, "{entry:?} repeats a component of an earlier entry");
        let (components, buffer) = (component_count, output_slot);
        desc.entries.push(StreamOutputEntry { register, first_component, components, buffer, offset });
    }
    require!(!desc.entries.is_empty(), "the declaration has only gaps");
    if several_buffers {
        require!(stride == 0, "with several buffers the stride is 0, not {stride}");
    } else {
        let size = desc.strides[0];
        require!(size <= MAX_WINDOW, "a vertex takes {size} bytes, and the most is {MAX_WINDOW}");
        require!(
            (size..=MAX_STRIDE).contains(&stride) && stride.is_multiple_of(4),
            "the stride is {stride}, not a multiple of 4 from {size} to {MAX_STRIDE}"
        );
        desc.strides[0] = stride;
    }
    Ok(desc)
}
