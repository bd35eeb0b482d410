//! The compute entry points of vertex and geometry shaders.

use naga::{BuiltIn, ShaderStage};

use super::*;
use crate::build::{Builder, Kind, Register, Storage, Value};
use crate::layout::PULL_GROUP;
use crate::reflection::{Stage, SystemValue};
use crate::shader::Program;
use crate::sm4::{self, GeometryPorts};
use crate::variant::{ConstantLayout, Fetch};
use crate::{Error, Linkage, Shader, Translation, Variant};

impl Shader {
    /// Lowers a vertex shader of any model, or a geometry shader, to a compute shader with the buffers that
    /// [`geometry`](crate::geometry) describes. `variant` must list each vertex input as pulled or missing.
    pub fn translate_compute(&self, variant: &Variant) -> Result<Translation, Error> {
        let reflection = self.reflection();
        if variant.constants == ConstantLayout::PerInstance {
            return Err(Error::Unsupported("a compute shader cannot have constants per instance".into()));
        }
        let b = &Builder::new(reflection, variant);
        match (&self.program, reflection.geometry) {
            (Program::Sm4(program), Some(shape)) => geometry_shader(b, program, shape)?,
            _ if reflection.stage == Stage::Vertex => vertex_shader(b, self)?,
            _ => return Err(Error::Unsupported("a pixel shader cannot run as a compute shader".into())),
        }
        b.finish(ShaderStage::Compute, WORKGROUP_SIZE, Linkage::default())
    }
}

/// The buffer of the vertices that a shader makes.
struct Outputs<'a> {
    b: &'a Builder<'a>,
    buffer: Storage<'a>,
    registers: Vec<u32>,
}

impl<'a> Outputs<'a> {
    fn new(b: &'a Builder<'a>) -> Self {
        let buffer = b.storage("outputs".into(), (PULL_GROUP, OUTPUT_BINDING), 4, true);
        Self { b, buffer, registers: vertex_registers(b.reflection) }
    }

    fn address(&self, vertex: Value<'a>) -> Value<'a> {
        vertex * self.registers.len() as u32
    }

    fn store(&self, address: Value<'a>) {
        for (place, &register) in (0u32..).zip(&self.registers) {
            self.buffer.store(address + place, self.b.output(register).load());
        }
    }
}

fn vertex_shader<'a>(b: &'a Builder<'a>, shader: &Shader) -> Result<(), Error> {
    for input in &b.reflection.inputs {
        let fetch = b.variant.vertex.inputs.iter().find(|(register, _)| u32::from(*register) == input.register);
        if let Some((_, Fetch::Pulled(_, binding))) = fetch
            && u32::from(*binding) >= OUTPUT_BINDING
        {
            return Err(Error::Unsupported(format!(
                "a pulled buffer's binding, {binding}, must be below {OUTPUT_BINDING}"
            )));
        }
        let generated = matches!(input.system_value, Some(SystemValue::VertexId | SystemValue::InstanceId));
        if !generated && !matches!(fetch, Some((_, Fetch::Pulled(..) | Fetch::Missing))) {
            let register = input.register;
            return Err(Error::Unsupported(format!(
                "a compute shader has no attributes, so v{register} must be pulled"
            )));
        }
    }
    let outputs = Outputs::new(b);
    let address = outputs.address(b.built_in(BuiltIn::GlobalInvocationId).x());
    let request = outputs.buffer.load(address);
    b.begin_if(address.lt(outputs.buffer.length()) & request.z().ne(0u32));
    b.fetch_inputs(&|| request.x(), &|| request.y());
    shader.lower(b)?;
    outputs.store(address);
    b.end();
    Ok(())
}

fn geometry_shader<'a>(b: &'a Builder<'a>, program: &sm4::Program, shape: Shape) -> Result<(), Error> {
    let primitives = b.storage("primitives".into(), (PULL_GROUP, PRIMITIVE_BINDING), 4, false);
    let register = |name, number| b.register(name, number, Kind::Uint);
    let ports = Ports {
        b,
        shape,
        inputs: b.storage("inputs".into(), (PULL_GROUP, INPUT_BINDING), 4, false),
        outputs: Outputs::new(b),
        emitted: b.storage("emitted".into(), (PULL_GROUP, EMITTED_BINDING), 1, true),
        primitive: [register("primitive", 1), register("primitive", 2)],
        progress: register("progress", 0),
    };
    let invocation = b.built_in(BuiltIn::GlobalInvocationId).x();
    let halves = [0u32, 1].map(|half| primitives.load(invocation * 2u32 + half));
    b.begin_if(invocation.lt(primitives.length() / 2u32) & halves[1].w().ne(0u32));
    ports.primitive[0].set(halves[0]);
    ports.primitive[1].set(halves[1].with(8, invocation));
    ports.progress.set(0u32);
    program.lower_with(b, Some(&ports))?;
    ports.emitted.store(ports.first_emitted(), ports.progress.read(2));
    b.end();
    Ok(())
}

/// One invocation of a geometry shader. Its state is in registers, so that subroutines see it.
struct Ports<'a> {
    b: &'a Builder<'a>,
    shape: Shape,
    inputs: Storage<'a>,
    outputs: Outputs<'a>,
    emitted: Storage<'a>,
    /// Six addresses, the primitive's number and the invocation's.
    primitive: [Register<'a>; 2],
    /// The vertices so far, the primitives so far, and the vertices of the current strip.
    progress: Register<'a>,
}

impl<'a> Ports<'a> {
    fn invocation(&self) -> Value<'a> {
        self.primitive[1].read(8)
    }

    fn first_emitted(&self) -> Value<'a> {
        self.invocation() * (self.shape.max_vertices + 1)
    }

    /// Builds no branch where the condition is known, as it is throughout a shader without loops.
    fn when(&self, condition: Value<'a>, body: impl FnOnce()) {
        match condition.literal() {
            Some([0, ..]) => {}
            Some(_) => body(),
            None => self.b.when(condition, body),
        }
    }
}

impl<'a> GeometryPorts<'a> for Ports<'a> {
    fn input(&self, vertex: Value<'a>, register: Value<'a>) -> Value<'a> {
        let count = self.shape.input.vertices();
        let address = |corner: u32| self.primitive[corner as usize / 4].read(1 << (corner % 4));
        let address = (1..count).fold(address(0), |other, corner| vertex.eq(corner).select(address(corner), other));
        let registers = self.b.reflection.inputs.iter().filter_map(|input| input.register.checked_add(1)).max();
        (vertex.lt(count) & register.lt(registers.unwrap_or(0))).select(self.inputs.load(address + register), 0u32)
    }

    fn primitive_id(&self) -> Value<'a> {
        self.primitive[1].read(4)
    }

    fn emit(&self) {
        let progress = self.progress.load();
        let (vertices, primitives, strip) = (progress.x(), progress.y(), progress.z());
        // Direct3D ends an invocation that has emitted all that it declared.
        self.when(vertices.lt(self.shape.max_vertices), || {
            let vertex = self.invocation() * self.shape.max_vertices + vertices;
            self.outputs.store(self.outputs.address(vertex));
            let before = self.shape.output.vertices() - 1;
            let completes = strip.ge(before);
            self.when(completes, || {
                let reversed = (strip & u32::from(self.shape.output == Primitive::Triangle)) * REVERSED;
                self.emitted
                    .store(self.first_emitted() + primitives + 1u32, self.outputs.address(vertex - before) | reversed);
            });
            self.progress
                .store(7, (vertices + 1u32).join(primitives + completes.convert(Kind::Uint)).join(strip + 1u32));
        });
    }

    fn cut(&self) {
        self.progress.store(4, 0u32);
    }
}
