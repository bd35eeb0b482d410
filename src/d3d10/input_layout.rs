//! Input layouts.

use std::sync::Arc;

use d3d_shader_translate::Signatures;
use d3d_shader_translate::reflection::SystemValue;

use super::macros::{handle, invalid, numbered, require};
use super::shader::bad_bytecode;
use super::{DeviceHandle, Format};
use crate::gpu::{self, InputName, MAX_STREAMS, Step, VertexElement};
use crate::user_data::labelled;
use crate::{Result, UserData};

/// The offset of an element that follows the one before it in its slot.
#[doc(alias = "D3D10_APPEND_ALIGNED_ELEMENT")]
pub const APPEND_ALIGNED_ELEMENT: u32 = u32::MAX;
const MAX_VERTEX_BYTES: u32 = 2048;

numbered! {
    /// What the elements of a slot belong to.
    enum InputClassification as "D3D10_INPUT_CLASSIFICATION" {
        /// Vertices.
        #[doc(alias = "D3D10_INPUT_PER_VERTEX_DATA")]
        PerVertexData = 0,
        /// Instances.
        #[doc(alias = "D3D10_INPUT_PER_INSTANCE_DATA")]
        PerInstanceData = 1,
    }
}

/// Where one input of a vertex shader comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "D3D10_INPUT_ELEMENT_DESC")]
pub struct InputElementDesc<'a> {
    /// The input's semantic, in any case.
    pub semantic_name: &'a str,
    /// The semantic's number.
    pub semantic_index: u32,
    /// The element's format.
    pub format: Format,
    /// The vertex buffer's slot.
    pub input_slot: u32,
    /// From the start of the vertex, or [`APPEND_ALIGNED_ELEMENT`].
    pub aligned_byte_offset: u32,
    /// The same for all elements of a slot.
    pub input_slot_class: InputClassification,
    /// How many instances share one element; 0 means all. It is 0 for vertex data.
    pub instance_data_step_rate: u32,
}

impl<'a> InputElementDesc<'a> {
    /// An element of each vertex.
    pub const fn per_vertex(name: &'a str, index: u32, format: Format, slot: u32, offset: u32) -> Self {
        Self {
            semantic_name: name,
            semantic_index: index,
            format,
            input_slot: slot,
            aligned_byte_offset: offset,
            input_slot_class: InputClassification::PerVertexData,
            instance_data_step_rate: 0,
        }
    }

    /// An element of every `step_rate` instances.
    pub const fn per_instance(
        name: &'a str,
        index: u32,
        format: Format,
        slot: u32,
        offset: u32,
        step_rate: u32,
    ) -> Self {
        Self {
            input_slot_class: InputClassification::PerInstanceData,
            instance_data_step_rate: step_rate,
            ..Self::per_vertex(name, index, format, slot, offset)
        }
    }

    fn is(&self, name: &str, index: u32) -> bool {
        self.semantic_name.eq_ignore_ascii_case(name) && self.semantic_index == index
    }
}

/// What a layout reads from one slot.
#[derive(Clone, Copy, Default)]
pub(super) struct SlotUse {
    pub class: Option<InputClassification>,
    /// From the start of a vertex to past its last element.
    pub extent: u32,
    /// Past the element that was declared last.
    next_offset: u32,
}

pub(super) struct Inner {
    pub engine: gpu::VertexLayout,
    pub slots: [SlotUse; MAX_STREAMS],
    user_data: UserData,
}

handle! {
    /// How vertex buffers feed a vertex shader.
    InputLayout(Inner) as "ID3D10InputLayout"
}

labelled!(InputLayout);

impl DeviceHandle {
    /// Creates a layout for the vertex shaders that have the input signature of `bytecode`, which is a shader or a
    /// bare signature. Every input needs an element; elements with no input are ignored.
    ///
    /// # Errors
    /// `E_INVALIDARG` for bad bytecode, an input with no element, and an element that is repeated, misaligned, or of a
    /// format or slot that vertices cannot have.
    #[doc(alias = "CreateInputLayout")]
    pub fn create_input_layout(&self, elements: &[InputElementDesc<'_>], bytecode: &[u8]) -> Result<InputLayout> {
        let most = self.get_feature_level().vertex_slots();
        require!(elements.len() <= most, "there are {} elements, and the most is {most}", elements.len());
        let mut inputs = Signatures::parse(bytecode).map_err(bad_bytecode(bytecode))?.inputs;
        inputs.retain(|input| !matches!(input.system_value, Some(SystemValue::VertexId | SystemValue::InstanceId)));
        let mut slots = [SlotUse::default(); MAX_STREAMS];
        let mut used = Vec::new();
        for (index, element) in elements.iter().enumerate() {
            let repeated =
                elements[..index].iter().any(|other| other.is(element.semantic_name, element.semantic_index));
            require!(!repeated, "{}{} is declared twice", element.semantic_name, element.semantic_index);
            let slot = slots[..most].get_mut(element.input_slot as usize);
            let slot = slot.ok_or_else(|| invalid!("there is no slot {} among {most}", element.input_slot))?;
            let placed = place(element, slot)?;
            if let Some(at) = inputs.iter().position(|input| element.is(&input.semantic, input.semantic_index)) {
                used.push(VertexElement { input: InputName::Register(inputs.remove(at).register as u8), ..placed });
            }
        }
        if let Some(input) = inputs.first() {
            return Err(invalid!("no element feeds the shader's input {}{}", input.semantic, input.semantic_index));
        }
        let engine = self.gpu().create_vertex_layout(used);
        Ok(InputLayout(Arc::new(Inner { engine, slots, user_data: UserData::default() })))
    }
}

fn place(element: &InputElementDesc<'_>, slot: &mut SlotUse) -> Result<VertexElement> {
    let format = element.format.element().ok_or_else(|| invalid!("{:?} is not a vertex format", element.format))?;
    let alignment = format.size().min(4);
    let offset = match element.aligned_byte_offset {
        APPEND_ALIGNED_ELEMENT => slot.next_offset.next_multiple_of(alignment),
        offset => offset,
    };
    require!(offset.is_multiple_of(alignment), "{:?} lies at a multiple of {alignment}, not {offset}", element.format);
    let end = offset.saturating_add(format.size());
    require!(end <= MAX_VERTEX_BYTES, "an element ends at byte {end}, and a vertex has at most {MAX_VERTEX_BYTES}");
    let class = element.input_slot_class;
    require!(slot.class.is_none_or(|known| known == class), "slot {} has vertex and instance data", element.input_slot);
    let step = match (class, element.instance_data_step_rate) {
        (InputClassification::PerInstanceData, rate) => Step::Instances(rate),
        (InputClassification::PerVertexData, 0) => Step::Vertex,
        (_, rate) => return Err(invalid!("vertex data has the step rate 0, not {rate}")),
    };
    *slot = SlotUse { class: Some(class), extent: slot.extent.max(end), next_offset: end };
    Ok(VertexElement { input: InputName::Register(0), stream: element.input_slot as u8, offset, format, step })
}
