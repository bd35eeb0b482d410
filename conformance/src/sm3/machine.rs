//! Runs a shader once for each value that a test expects of it, and compares them all in one readback.

use std::ops::{Deref, DerefMut};

use d3d_wgpu::d3d9::*;

use crate::d3d9::fixture::{Fixture, SIZE};
use crate::fixed::scene::floats;
use crate::prelude::*;

pub type Vector = [f32; 4];

/// What c3 holds. Shaders that write only some components leave these in the others.
pub const KEPT: Vector = [0.125, 0.375, 0.625, 0.875];
/// What a pixel holds that was discarded or failed the depth test.
pub const UNDRAWN: Vector = [0.0; 4];
/// TEXCOORD0 and TEXCOORD1 of every vertex.
pub const ATTRIBUTES: [Vector; 2] = [[1.0, 2.0, 3.0, 4.0], [10.0, 20.0, 30.0, 40.0]];

/// The vertex constants that a pixel shader gets as TEXCOORD0 to 6, and as its colours.
const COORDINATES: u32 = 100;
const COLORS: u32 = 108;

/// A shader's name and bytecode.
pub type Program = (&'static str, &'static [u8]);

/// `programs!(topic/name: vs_1_1 ps_2_0)` is the shader `name` of `shaders/sm3/topic.asm` in these profiles.
macro_rules! programs {
    ($topic:ident / $name:ident: $($profile:ident)+) => {
        &[$((
            concat!(stringify!($name), "_", stringify!($profile)),
            shader!("sm3/", stringify!($topic), "/", stringify!($name), "_", stringify!($profile)),
        )),+]
    };
}
pub(super) use programs;

/// A vertex and a pixel shader: this one, and a partner of its model.
pub fn pair_of(bytecode: &[u8]) -> (&[u8], &[u8]) {
    match bytecode {
        [_, 3, 0xfe, ..] => (bytecode, shader!("sm3/partner/show_ps_3_0")),
        [_, _, 0xfe, ..] => (bytecode, shader!("sm3/partner/show_ps_2_0")),
        [_, 3, ..] => (shader!("sm3/partner/feed_vs_3_0"), bytecode),
        _ => (shader!("sm3/partner/feed_vs_2_0"), bytecode),
    }
}

/// A float target, of which each run draws the next pixel. A vertex shader's result is its TEXCOORD0.
pub struct Machine {
    fixture: Fixture,
    /// A clockwise strip over the whole target, at a depth of 0.875.
    pub quad: [[Vector; 3]; 4],
    halves: bool,
    loaded: &'static str,
    /// For each pixel so far, what drew it and what it should hold.
    expected: Vec<(String, Vector)>,
}

impl Machine {
    pub async fn new(t: &Context) -> Result<Self> {
        let mut fixture = Fixture::new(t).await?;
        // OpenGL has no target of 32-bit floats.
        let halves = t.mode() == Mode::Gl;
        fixture.use_target(0, SIZE, SIZE, if halves { Format::A16B16G16R16F } else { Format::A32B32G32R32F })?;
        fixture.wipe(0)?;
        fixture.set_fvf(Fvf::XYZW | Fvf::TEX2 | Fvf::tex_coord_size(0, 4) | Fvf::tex_coord_size(1, 4))?;
        fixture.set_render_state(RenderState::ScissorTestEnable, true);
        let quad = fixture.quad(0.875, 0).map(|vertex| [vertex.position, ATTRIBUTES[0], ATTRIBUTES[1]]);
        let mut machine = Self { fixture, halves, quad, loaded: "", expected: Vec::new() };
        machine.set(3, &[KEPT])?;
        machine.select_pixel();
        Ok(machine)
    }

    /// The column and row that the next run draws.
    pub fn pixel(&self) -> (u32, u32) {
        (self.expected.len() as u32 % SIZE, self.expected.len() as u32 / SIZE)
    }

    fn select_pixel(&mut self) {
        let (left, top) = (self.pixel().0 as i32, self.pixel().1 as i32);
        self.set_scissor_rect(Rect { left, top, right: left + 1, bottom: top + 1 });
    }

    /// Sets float constants of both stages.
    pub fn set(&mut self, start: u32, values: &[Vector]) -> Result {
        self.set_vertex_shader_constant_f(start, values)?;
        Ok(self.set_pixel_shader_constant_f(start, values)?)
    }

    /// Gives pixel shaders these coordinates, from TEXCOORD`first` on. TEXCOORD7 is the position.
    pub fn feed_coordinates(&mut self, first: u32, values: &[Vector]) -> Result {
        Ok(self.set_vertex_shader_constant_f(COORDINATES + first, values)?)
    }

    pub fn feed_colors(&mut self, colors: [Vector; 2]) -> Result {
        Ok(self.set_vertex_shader_constant_f(COLORS, &colors)?)
    }

    /// Binds a shader and its partner.
    pub fn load(&mut self, (name, bytecode): Program) -> Result {
        let (vertex, pixel) = pair_of(bytecode);
        self.loaded = name;
        self.use_vertex_shader(vertex)?;
        Ok(self.use_pixel_shader(pixel)?)
    }

    /// Runs the bound shaders with these constants from c0 on.
    pub fn run(&mut self, constants: &[Vector], expected: Vector) -> Result {
        if !constants.is_empty() {
            self.set(0, constants)?;
        }
        self.fixture.draw_strip(&self.quad)?;
        self.expected.push((format!("{} of {constants:?}", self.loaded), expected));
        self.select_pixel();
        Ok(())
    }

    /// Runs each program on each row of constants and result.
    pub fn table(&mut self, programs: &[Program], rows: &[(&[Vector], Vector)]) -> Result {
        for &program in programs {
            self.load(program)?;
            rows.iter().try_for_each(|&(constants, expected)| self.run(constants, expected))?;
        }
        Ok(())
    }

    /// A [`table`](Self::table) of one row.
    pub fn check(&mut self, programs: &[Program], constants: &[Vector], expected: Vector) -> Result {
        self.table(programs, &[(constants, expected)])
    }

    /// Expects programs that draw c0 to write this depth: they pass against just more, and fail against just less.
    pub fn check_depth(&mut self, programs: &[Program], color: Vector, depth: f32) -> Result {
        for &program in programs {
            self.load(program)?;
            for (stored, expected) in [(depth + 0.001, color), (depth - 0.001, UNDRAWN)] {
                self.clear(&[], ClearFlags::ZBUFFER, 0, stored, 0)?;
                self.run(&[color], expected)?;
            }
        }
        Ok(())
    }

    /// Fails with every run whose result is wrong.
    pub async fn verify(self) -> Result {
        // The tolerance is relative to the value, where that is above 1.
        let (image, tolerance) = match self.halves {
            true => (floats(&self).await?, 1e-3),
            false => (self.read(&self.get_render_target(0)?).await?, 2e-4),
        };
        assert!((1..=image.texels.len()).contains(&self.expected.len()), "{} runs", self.expected.len());
        let is_near = |(actual, expected): (&f32, &f32)| {
            actual.is_near(expected, if expected.is_finite() { tolerance * expected.abs().max(1.0) } else { 0.0 })
        };
        let runs = image.texels.iter().zip(&self.expected).enumerate();
        let wrong: Vec<_> = runs
            .filter(|(_, (actual, (_, expected)))| !actual.iter().zip(expected).all(is_near))
            .map(|(run, (actual, (what, expected)))| format!("run {run}, {what}: {actual:?} should be {expected:?}"))
            .collect();
        if wrong.is_empty() { Ok(()) } else { Err(Failure::new(wrong.join("\n"))) }
    }
}

impl Deref for Machine {
    type Target = Fixture;

    fn deref(&self) -> &Fixture {
        &self.fixture
    }
}

impl DerefMut for Machine {
    fn deref_mut(&mut self) -> &mut Fixture {
        &mut self.fixture
    }
}
