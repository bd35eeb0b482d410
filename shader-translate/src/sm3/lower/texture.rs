//! Sampling, and the texture-addressing instructions of shader model 1.

use super::Lowering;
use super::operand::quotient;
use crate::build::{Level, Sample, Value};
use crate::legacy::state::{BUMP_LUMINANCE, BUMP_MATRICES};
use crate::reflection::Dimension;
use crate::sm3::instruction::{Detail, Instruction};
use crate::sm3::opcode::Op;
use crate::sm3::register::{Kind, Register};
use crate::sm3::version::profiles::{PS_1, PS_1_1_TO_3};

impl<'a> Lowering<'a> {
    /// The whole result of a texture instruction, if it has one.
    pub(super) fn texture(&self, instruction: &Instruction) -> Option<Value<'a>> {
        if self.program.version.is(PS_1) { self.address_stage(instruction) } else { Some(self.load(instruction)) }
    }

    /// `texld` and its relatives, from shader model 2 on.
    fn load(&self, instruction: &Instruction) -> Value<'a> {
        let [coordinate, sampler, right, down] = instruction.source_slots;
        let coordinate = self.read_all(coordinate);
        let slot = sampler.register.index as u8;
        let mut sample = Sample::new(slot, slot, coordinate);
        match (instruction.op(), instruction.detail) {
            (Op::TexLdl, _) => sample.level = Level::Exact(coordinate.w()),
            (Op::TexLdd, _) => sample.level = Level::Gradient(self.read_all(right), self.read_all(down)),
            (_, Detail::Bias) => sample.level = Level::Bias(coordinate.w()),
            (_, Detail::Project) => sample.coordinate = coordinate / coordinate.w(),
            _ => {}
        }
        self.b.sample(sample).swizzle(&sampler.swizzle)
    }

    /// An instruction of shader model 1, which works with the stage that has its destination's number.
    fn address_stage(&self, instruction: &Instruction) -> Option<Value<'a>> {
        let (b, op) = (self.b, instruction.op());
        let stage = instruction.destination.register.index;
        let source = |index: usize| self.read_all(instruction.source_slots[index]);
        let sample = |coordinate: Value<'a>| b.sample(Sample::new(stage as u8, stage as u8, coordinate.join([0.0; 4])));
        let row = || self.coordinates(stage).xyz().legacy_dot(source(0).xyz());
        let earlier_stages = || stage - u16::from(op.pads())..stage;
        let product = || {
            let pads = earlier_stages().map(|pad| self.variable(Register::new(Kind::Texture, pad)).read(1));
            b.vector(&pads.chain([row()]).collect::<Vec<_>>())
        };
        Some(match op {
            Op::TexCoord => self.coordinates(stage).xyz().saturate().join(1.0),
            Op::Tex if self.program.version.is(PS_1_1_TO_3) => sample(self.projected_coordinates(stage)),
            Op::Tex => sample(source(0)),
            Op::TexReg2(components) => sample(source(0).swizzle(&components)),
            Op::Bem => source(0).xy() + self.bump(stage, source(1)),
            Op::TexBem | Op::TexBemL => {
                let coordinates = self.projected_coordinates(stage);
                let color = sample(coordinates.with(0b11, coordinates.xy() + self.bump(stage, source(0))));
                if op == Op::TexBem {
                    return Some(color);
                }
                let luminance = b.state(BUMP_LUMINANCE + stage);
                color * (source(0).z() * luminance.x() + luminance.y())
            }
            Op::TexPad | Op::TexDp3 => row(),
            Op::TexDp3Tex | Op::TexM3x2Tex | Op::TexM3x3Tex => sample(product()),
            Op::TexM3x3 => product().join(1.0),
            Op::TexM3x3Spec => sample(reflect(source(1).xyz(), product())),
            Op::TexM3x3VSpec => {
                let eye: Vec<_> = earlier_stages().chain([stage]).map(|stage| self.coordinates(stage).w()).collect();
                sample(reflect(b.vector(&eye), product()))
            }
            Op::TexM3x2Depth => self.replace_depth(product()),
            Op::TexDepth => self.replace_depth(self.variable(instruction.destination.register).load()),
            _ => return None,
        })
    }

    /// A stage's interpolated texture coordinates.
    fn coordinates(&self, stage: u16) -> Value<'a> {
        self.b.input(Register::new(Kind::Texture, stage).port_number(self.program.version)).load()
    }

    /// The coordinates after `D3DTTFF_PROJECTED`, which leaves the direction into a cube map as it is.
    fn projected_coordinates(&self, stage: u16) -> Value<'a> {
        let coordinates = self.coordinates(stage);
        if self.b.variant.pixel.projected >> stage & 1 == 0 || self.b.dimension(stage as u8) == Dimension::Cube {
            return coordinates;
        }
        coordinates.w().eq(0.0).select(0.0, coordinates / coordinates.w())
    }

    /// The x and y of `perturbation`, through a stage's bump matrix.
    fn bump(&self, stage: u16, perturbation: Value<'a>) -> Value<'a> {
        let matrix = self.b.state(BUMP_MATRICES + stage);
        matrix.xy() * perturbation.x() + matrix.swizzle(&[2, 3]) * perturbation.y()
    }

    /// Makes x / y the pixel's depth, and returns it.
    fn replace_depth(&self, fraction: Value<'a>) -> Value<'a> {
        let depth = quotient(fraction.x(), fraction.y()).saturate();
        self.b.depth_output().store(1, depth);
        depth
    }

    /// `texkill`. Shader model 1 tests three components, and later models those of the mask.
    pub(super) fn kill(&self, instruction: &Instruction) {
        let (version, destination) = (self.program.version, instruction.destination);
        let mask = if version.is(PS_1) { 0b0111 } else { destination.mask };
        if mask == 0 {
            return;
        }
        let tested = match version.is(PS_1_1_TO_3) {
            true => self.coordinates(destination.register.index),
            false => self.components(destination.register, &[0, 1, 2, 3]),
        };
        let negative = tested.masked(mask).lt(0.0);
        self.b.discard_if(instruction.predicate.map_or(negative, |predicate| negative & self.read(predicate, mask)));
    }
}

/// `eye` mirrored about `normal`, which may have any length.
fn reflect<'a>(eye: Value<'a>, normal: Value<'a>) -> Value<'a> {
    normal * (2.0 * normal.dot(eye) / normal.dot(normal)) - eye
}
