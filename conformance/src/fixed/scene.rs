//! A device with no shaders, and the colour that one vertex comes out with.

use std::ops::{Deref, DerefMut};

use d3d_wgpu::d3d9::*;
pub use glam::{Mat4, Vec3, Vec4, vec3};

use crate::d3d9::fixture::{Fixture, SIZE};
use crate::prelude::*;

pub type Color = [f32; 4];

/// One element of a vertex, as floats: its usage, the usage's number, and its value.
pub type Attribute<'a> = (DeclUsage, u8, &'a [f32]);

pub const ORIGIN: Attribute = (DeclUsage::Position, 0, &[0.0; 3]);
pub const CENTRE: u32 = SIZE / 2;

/// Lighting is off. Everything else has its default.
pub struct Scene(Fixture);

impl Scene {
    /// Draws to the A8R8G8B8 back buffer.
    pub async fn new(t: &Context) -> d3d_wgpu::Result<Self> {
        let mut scene = Self(Fixture::new(t).await?);
        scene.set_vertex_shader(None);
        scene.set_pixel_shader(None);
        scene.set_render_state(RenderState::Lighting, false);
        Ok(scene)
    }

    /// For [`probe`](Self::probe): draws to floats, and projects everything to the centre.
    pub async fn probing(t: &Context) -> d3d_wgpu::Result<Self> {
        let mut scene = Self::new(t).await?;
        use_float_target(&mut scene)?;
        scene.set_matrix(Transform::Projection, Mat4 { w_axis: Vec4::new(0.0, 0.0, 0.5, 1.0), ..Mat4::ZERO });
        Ok(scene)
    }

    /// glam's columns are Direct3D's rows, so both mean the same transform.
    pub fn set_matrix(&mut self, transform: Transform, matrix: Mat4) {
        self.set_transform(transform, &matrix.to_cols_array_2d());
    }

    /// Declares vertices like this one, and returns its floats.
    pub fn declare(&mut self, attributes: &[Attribute]) -> d3d_wgpu::Result<Vec<f32>> {
        let (mut floats, mut elements) = (Vec::new(), Vec::new());
        for &(usage, index, value) in attributes {
            elements.push(VertexElement::new(
                0,
                4 * floats.len() as u16,
                DeclType(value.len() as u8 - 1),
                usage,
                index,
            ));
            floats.extend(value);
        }
        let declaration = self.create_vertex_declaration(&elements)?;
        self.set_vertex_declaration(Some(&declaration));
        Ok(floats)
    }

    /// Clears to zero, and draws the vertex as a point.
    pub fn draw_point(&mut self, attributes: &[Attribute]) -> d3d_wgpu::Result<()> {
        let floats = self.declare(attributes)?;
        self.wipe(0)?;
        self.draw_primitive_up(PrimitiveType::PointList, 1, &floats, 4 * floats.len() as u32)
    }

    /// The colour of a point at the centre.
    pub async fn probe(&mut self, attributes: &[Attribute<'_>]) -> d3d_wgpu::Result<Color> {
        self.draw_point(attributes)?;
        Ok(floats(self).await?.at(CENTRE, CENTRE))
    }

    /// Binds a texture of one texel.
    pub fn use_texel(&mut self, stage: u32, texel: Color) -> d3d_wgpu::Result<()> {
        let texture = self.texture(1, 1, Format::A32B32G32R32F, &texel)?;
        self.set_texture(stage, Some(&texture))
    }
}

/// Draws to 16-bit floats, which every adapter can.
pub fn use_float_target(fixture: &mut Fixture) -> d3d_wgpu::Result<()> {
    fixture.use_target(0, SIZE, SIZE, Format::A16B16G16R16F).map(drop)
}

/// The pixels of that target.
pub async fn floats(fixture: &Fixture) -> d3d_wgpu::Result<Image<Color>> {
    let bits: Image<[u16; 4]> = fixture.read(&fixture.get_render_target(0)?).await?;
    Ok(bits.map(|texel| texel.map(|bits| half::f16::from_bits(bits).into())))
}

/// Asserts a colour to a quarter of an 8-bit step, or as closely as a 16-bit float holds it.
#[track_caller]
pub fn assert_color(what: impl std::fmt::Debug, actual: Color, expected: impl Into<Color>) {
    let expected = expected.into();
    let is_near = |lane: usize| actual[lane].is_near(&expected[lane], 0.001 * expected[lane].abs().max(1.0));
    assert!((0..4).all(is_near), "{what:?} gives {actual:?}, and should give {expected:?}");
}

impl Deref for Scene {
    type Target = Fixture;

    fn deref(&self) -> &Fixture {
        &self.0
    }
}

impl DerefMut for Scene {
    fn deref_mut(&mut self) -> &mut Fixture {
        &mut self.0
    }
}
