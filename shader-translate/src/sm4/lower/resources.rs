//! The instructions that read and query resources.

use super::Lowering;
use crate::build::{Kind, Level, Sample, Value};
use crate::reflection::Dimension;
use crate::sm4::instruction::Instruction;
use crate::sm4::opcode::Opcode;
use crate::sm4::operand::File;

/// Direct3D's standard sample positions in sixteenths of a pixel. Those for `n` samples start at index `n`.
#[rustfmt::skip]
const SAMPLE_POSITIONS: [(i8, i8); 32] = [
    (0, 0),
    (0, 0),
    (4, 4), (-4, -4),
    (-2, -6), (6, -2), (-6, 2), (2, 6),
    (1, -3), (-1, 3), (5, 1), (-3, -5), (-5, 5), (-7, -1), (3, 7), (7, -7),
    (1, 1), (-1, -3), (-3, 2), (4, -1), (-5, -2), (2, 5), (5, 3), (3, -5),
    (-2, 6), (0, -7), (-4, -6), (-6, 4), (-8, 0), (7, -4), (6, 7), (-7, -8),
];

impl<'a> Lowering<'a, '_> {
    /// The lanes in `mask` of the result of an instruction that has a resource or the rasteriser as an operand.
    pub fn resource(&self, instruction: &Instruction, mask: u8) -> Option<Value<'a>> {
        let (b, operands) = (self.b, &instruction.operands);
        let resource = operands.iter().find(|operand| matches!(operand.file, File::Resource | File::Rasterizer))?;
        let texture = resource.number() as u8;
        let sampled = (resource.file == File::Resource).then_some(texture);
        let offset = instruction.offset.unwrap_or_default();
        let vector = |position| self.source(instruction, position, 15);
        let scalar = |position| self.source(instruction, position, 1);
        let sample = |level, reference, gather| {
            let sampler = operands[3].number() as u8;
            b.sample(Sample { level, offset, reference, gather, ..Sample::new(texture, sampler, vector(1)) })
        };
        let result = match instruction.opcode {
            Opcode::Sample => sample(Level::Auto, None, None),
            Opcode::SampleB => sample(Level::Bias(scalar(4)), None, None),
            Opcode::SampleL => sample(Level::Exact(scalar(4)), None, None),
            Opcode::SampleD => sample(Level::Gradient(vector(4), vector(5)), None, None),
            Opcode::SampleC => sample(Level::Auto, Some(scalar(4)), None),
            Opcode::SampleCLz => sample(Level::Zero, Some(scalar(4)), None),
            Opcode::Gather4 => sample(Level::Zero, None, Some(operands[3].swizzle()[0])),
            Opcode::Lod => b.level_of_detail(texture, operands[3].number() as u8, vector(1)),
            Opcode::Ld => b.load_texel(texture, vector(1), offset, None),
            Opcode::LdMs => b.load_texel(texture, vector(1), offset, Some(scalar(3))),
            Opcode::ResInfo => self.size(texture, scalar(1), instruction.controls & 3),
            Opcode::SampleInfo => {
                let kind = if instruction.controls & 3 == 1 { Kind::Uint } else { Kind::Float };
                b.sample_count(sampled).convert(kind).join([0u32; 3])
            }
            Opcode::SamplePos => self.sample_position(b.sample_count(sampled), scalar(2)),
            _ => return None,
        };
        Some(result.swizzle(&resource.swizzle()).masked(mask))
    }

    /// `resinfo` as floats (form 0), with the axes' reciprocals (1), or as integers (2).
    fn size(&self, texture: u8, level: Value<'a>, form: u16) -> Value<'a> {
        let size = self.b.texture_size(texture, level);
        let axes = match self.program.declarations.resources.get(&texture.into()) {
            Some((Dimension::D1 | Dimension::D1Array, _)) => 0b001,
            Some((Dimension::D3, _)) => 0b111,
            _ => 0b011,
        };
        match form {
            2 => size,
            1 => size.convert(Kind::Float).with(axes, 1.0 / size.convert(Kind::Float).masked(axes)),
            _ => size.convert(Kind::Float),
        }
    }

    /// The offset of a sample from the pixel's centre; zero if there is no such sample.
    fn sample_position(&self, count: Value<'a>, index: Value<'a>) -> Value<'a> {
        let table = self.sample_positions.get_or_init(|| {
            let row = |(x, y)| [x, y, 0, 0].map(|sixteenths: i8| (f32::from(sixteenths) / 16.0).to_bits());
            self.b.table("sample_positions", &SAMPLE_POSITIONS.map(row))
        });
        table.load(index.lt(count).select(count + index, 0u32))
    }
}
