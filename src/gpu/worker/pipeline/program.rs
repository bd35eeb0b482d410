//! A shader, with what draws need to know of it worked out once.

use std::sync::{Arc, OnceLock};

use d3d_shader_translate::legacy::USAGE_NAMES;
use d3d_shader_translate::reflection::SystemValue;
use d3d_shader_translate::{Reflection, Shader};

use crate::gpu::worker::skip::Skip;
use crate::gpu::{InputName, ShaderSource};

pub(crate) struct Program {
    pub code: Arc<Shader>,
    /// Missing for the shaders that the engine makes for itself.
    pub source: Option<ShaderSource>,
    /// Equal for equal sources, so that a shader created twice shares its pipelines.
    pub hash: u128,
    /// The registers that vertex buffers feed, and what each answers to besides its number.
    pub inputs: Vec<(u8, Option<InputName>)>,
    /// The colour outputs, one bit each.
    pub colors: u8,
    /// The samplers that are declared for comparisons, one bit each.
    pub comparisons: u16,
    pub reads_vertex_id: bool,
    pub reads_primitive_id: bool,
    /// Whether it draws computed vertices, which bring their primitives' numbers with them.
    pub is_relay: bool,
    /// The registers of one vertex that it makes as a compute shader.
    pub vertex_registers: u32,
    /// Whether it has an input that flat shading holds constant.
    pub reads_colors: bool,
    decides_coverage: OnceLock<bool>,
}

impl Program {
    pub fn from_source(code: Arc<Shader>, source: ShaderSource) -> Self {
        let hash = source.hash();
        Self::new(code, Some(source), hash)
    }

    pub fn new(code: Arc<Shader>, source: Option<ShaderSource>, hash: u128) -> Self {
        let reflection = code.reflection();
        let reads = |value| reflection.inputs.iter().any(|input| input.system_value == Some(value));
        let fed = reflection
            .inputs
            .iter()
            .filter(|input| !matches!(input.system_value, Some(SystemValue::VertexId | SystemValue::InstanceId)));
        let mut inputs: Vec<_> = fed
            .map(|input| {
                let usage = USAGE_NAMES.iter().position(|name| *name == input.semantic);
                (input.register as u8, usage.map(|usage| InputName::Semantic(usage as u8, input.semantic_index as u8)))
            })
            .collect();
        inputs.sort_by_key(|(register, _)| *register);
        inputs.dedup_by_key(|(register, _)| *register);
        let targets = reflection.outputs.iter().filter(|output| output.system_value == Some(SystemValue::Target));
        let comparisons = reflection.samplers.iter().filter(|sampler| sampler.comparison);
        Self {
            inputs,
            colors: targets.fold(0, |mask, output| mask | 1_u8.checked_shl(output.register).unwrap_or(0)),
            comparisons: comparisons
                .fold(0, |mask, sampler| mask | 1_u16.checked_shl(sampler.slot.into()).unwrap_or(0)),
            reads_vertex_id: reads(SystemValue::VertexId),
            reads_primitive_id: reads(SystemValue::PrimitiveId),
            is_relay: false,
            reads_colors: reflection.inputs.iter().any(|input| input.semantic == "COLOR"),
            decides_coverage: OnceLock::new(),
            vertex_registers: d3d_shader_translate::geometry::vertex_registers(reflection).len() as u32,
            code,
            source,
            hash,
        }
    }

    #[inline]
    pub fn reflection(&self) -> &Reflection {
        self.code.reflection()
    }

    /// Whether it is of shader model 1 to 3, or fixed function.
    #[inline]
    pub fn is_legacy(&self) -> bool {
        self.reflection().model.0 < 4
    }

    /// Whether a pixel shader can change which samples pass: by discarding, or by writing depth or a mask.
    pub fn decides_coverage(&self) -> bool {
        *self.decides_coverage.get_or_init(|| {
            let text = self.code.translate(&Default::default()).and_then(|translation| translation.wgsl());
            [SystemValue::Depth, SystemValue::Coverage].map(|value| self.output_components(value)) != [0; 2]
                || text.map_or(true, |text| text.contains("discard;"))
        })
    }

    pub fn failure(&self, error: &d3d_shader_translate::Error) -> Skip {
        Skip::dropped(format!("{} does not translate: {error}", self.name()))
    }

    pub fn relay(code: Shader, hash: u128) -> Self {
        Self { is_relay: true, ..Self::new(Arc::new(code), None, hash) }
    }

    /// How many components of its outputs have this meaning.
    pub fn output_components(&self, value: SystemValue) -> u8 {
        let outputs = self.reflection().outputs.iter().filter(|output| output.system_value == Some(value));
        outputs.map(|output| output.mask.count_ones() as u8).sum()
    }

    /// A name for labels and dumps.
    pub fn name(&self) -> String {
        format!("{:?}-{:016x}", self.reflection().stage, self.hash as u64).to_lowercase()
    }
}
