//! Runs a pixel shader once for each set of operands.

use bytemuck::{Pod, cast};
use d3d_shader_translate::Shader;
use d3d_wgpu::d3d10::Format;

use super::dxbc::assemble;
use crate::d3d10::fixture::Fixture;
use crate::prelude::*;

/// The pixels of the target's one row.
const WIDTH: usize = 32;

/// A shader, and the instructions that it must have for the test to mean anything.
pub struct Code(pub Vec<u8>, &'static str);

impl Code {
    /// `names` has the start of each instruction, with commas between.
    #[track_caller]
    pub fn new(bytecode: &[u8], names: &'static str) -> Self {
        let text = Shader::parse(bytecode).unwrap().disassemble();
        for name in names.split(", ") {
            let starts = |line: &str| {
                line.trim().strip_prefix(name).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
            };
            assert!(text.lines().any(starts), "the compiler emitted no `{name}`:\n{text}");
        }
        Self(bytecode.into(), names)
    }

    /// Assembly that finds its operands in r1, r2 and r3, and has r0 and r4 to spare.
    pub fn assembled(declarations: &str, code: &'static str) -> Self {
        let source = format!(
            "ps_4_1; dcl_constantbuffer:1 cb0[96]; dcl_input_ps_siv:4 v0.x, 1; dcl_output o0.xyzw; dcl_temps 5
            {declarations}; ftou r0.x, v0.x; imul null, r0.x, r0.x, l(3); mov r1.xyzw, cb0[r0.x + 0].xyzw
            mov r2.xyzw, cb0[r0.x + 1].xyzw; mov r3.xyzw, cb0[r0.x + 2].xyzw; mov r0.xyzw, l(0); {code}; ret"
        );
        Self(assemble(&source), code)
    }
}

/// The compiled shader `name` of a source in `shaders/sm4`, which has the instruction of that name or else `names`.
macro_rules! code {
    ($source:ident / $name:ident) => {
        code!($source / $name, stringify!($name))
    };
    ($source:ident / $name:ident, $names:expr) => {
        Code::new(shader!("sm4/", stringify!($source), "/", stringify!($name)), $names)
    };
}
pub(super) use code;

pub struct Machine {
    pub fixture: Fixture,
}

impl Machine {
    pub async fn new(t: &Context) -> Result<Self> {
        Ok(Self { fixture: Fixture::with_target(t, Format::R32G32B32A32Uint, WIDTH as u32, 1).await? })
    }

    /// Checks the result for each row of up to three vectors. A discarded pixel gives 0.
    pub async fn vectors<In: Pod, Out: Pod + Texel, const N: usize>(
        &mut self,
        code: Code,
        tolerance: Out::Tolerance,
        rows: &[([[In; 4]; N], [Out; 4])],
    ) -> Result {
        let mut operands = [[[0u32; 4]; 3]; WIDTH];
        for (slot, (row, _)) in operands.iter_mut().zip(rows) {
            slot[..N].copy_from_slice(&row.map(|vector| vector.map(cast)));
        }
        let fixture = &mut self.fixture;
        fixture.clear_render_target_view(&fixture.view, [0.0; 4]);
        fixture.set_pixel_shader(&code.0)?;
        fixture.set_pixel_constants(&operands)?;
        fixture.draw_quad()?;
        let results = fixture.read::<[Out; 4]>().await?.texels;
        for (index, (_, expected)) in rows.iter().enumerate() {
            let (result, operands) = (results[index], &operands[index][..N]);
            let (actual, wanted) = (result.show(), expected.show());
            assert!(result.is_near(expected, tolerance), "`{}` of {operands:x?} is {actual}, not {wanted}", code.1);
        }
        Ok(())
    }

    /// Checks an instruction that works lane by lane. Each row goes through each lane, beside other rows.
    pub async fn lanes<In: Pod, Out: Pod + Texel, const N: usize>(
        &mut self,
        code: Code,
        tolerance: Out::Tolerance,
        rows: &[([In; N], Out)],
    ) -> Result {
        let four = |first: usize| {
            let rows = [0, 1, 2, 3].map(|lane| rows[(first + lane) % rows.len()]);
            (std::array::from_fn::<_, N, _>(|operand| rows.map(|row| row.0[operand])), rows.map(|row| row.1))
        };
        self.vectors(code, tolerance, &(0..rows.len()).map(four).collect::<Vec<_>>()).await
    }

    /// Checks a shader that works on one integer of each operand, and fills its result with one.
    pub async fn scalars<const N: usize>(&mut self, code: Code, rows: &[([u32; N], u32)]) -> Result {
        let rows: Vec<_> = rows.iter().map(|(operands, result)| (operands.map(|it| [it; 4]), [*result; 4])).collect();
        self.vectors(code, 0, &rows).await
    }
}
