//! Real shaders make pipelines.

use d3d_shader_translate::geometry::Primitive;
use d3d_shader_translate::reflection::{Dimension, Scalar, Stage, SystemValue};
use d3d_shader_translate::{Reflection, Signatures};
use d3d_wgpu::d3d10::*;

use super::dxbc::assemble;
use crate::d3d10::fixture::{Fixture, texture_desc};
use crate::prelude::*;
use crate::sm3::corpus::make_pipelines;

fn format_of(scalar: Scalar) -> Format {
    match scalar {
        Scalar::Uint => Format::R8G8B8A8Uint,
        Scalar::Sint => Format::R8G8B8A8Sint,
        _ => Format::R8G8B8A8Unorm,
    }
}

/// A view for each resource, since the code for an empty slot has no binding.
fn views(fixture: &Fixture, reflection: &Reflection) -> Result<Vec<(u32, ShaderResourceView)>> {
    let view = |dimension, format| -> Result<_> {
        let bind_flags = BindFlags::SHADER_RESOURCE;
        let mut flat = texture_desc(format, 1, 1, bind_flags);
        let resource: Resource = match dimension {
            Dimension::Buffer => {
                let dimension = SrvDimension::Buffer { element_offset: 0, element_width: 4 };
                let desc = ShaderResourceViewDesc { format, dimension };
                return Ok(fixture.create_shader_resource_view(&*fixture.buffer(bind_flags, &[0u32; 4])?, Some(&desc))?);
            }
            Dimension::D3 => {
                let desc = Texture3DDesc { width: 1, height: 1, depth: 1, format, bind_flags, ..Default::default() };
                fixture.create_texture_3d(&desc, None)?.into()
            }
            _ => {
                if let Dimension::Cube | Dimension::CubeArray = dimension {
                    (flat.array_size, flat.misc_flags) = (6, ResourceMiscFlags::TEXTURECUBE);
                } else if let Dimension::D2Multisampled | Dimension::D2MultisampledArray = dimension {
                    (flat.sample_desc.count, flat.bind_flags) = (4, bind_flags | BindFlags::RENDER_TARGET);
                }
                fixture.create_texture_2d(&flat, None)?.into()
            }
        };
        Ok(fixture.create_shader_resource_view(&resource, None)?)
    };
    reflection.textures.iter().map(|it| Ok((it.slot.into(), view(it.dimension, format_of(it.scalar))?))).collect()
}

/// Draws one primitive with this shader, and with the plainest ones in the other stages.
fn draw(fixture: &mut Fixture, bytecode: &[u8], reflection: &Reflection) -> Result {
    fixture.set_vertex_shader(&assemble("vs_4_0; dcl_output_siv o0.xyzw, 1; mov o0.xyzw, l(1.0); ret"))?;
    fixture.set_color([1.0; 4])?;
    fixture.gs_set_shader(None);
    let views = views(fixture, reflection)?;
    match reflection.stage {
        Stage::Vertex => {
            let inputs = Signatures::parse(bytecode)?.inputs;
            let fed = inputs.iter().filter(|input| input.system_value.is_none());
            let elements =
                fed.map(|it| InputElementDesc::per_vertex(&it.semantic, it.semantic_index, format_of(it.scalar), 0, 0));
            let layout = fixture.create_input_layout(&elements.collect::<Vec<_>>(), bytecode)?;
            fixture.ia_set_input_layout(Some(&layout));
            fixture.set_vertex_shader(bytecode)?;
            views.iter().for_each(|(slot, view)| fixture.vs_set_shader_resources(*slot, &[Some(view)]));
        }
        Stage::Pixel => {
            fixture.set_pixel_shader(bytecode)?;
            views.iter().for_each(|(slot, view)| fixture.ps_set_shader_resources(*slot, &[Some(view)]));
        }
        _ => {
            let shader = fixture.create_geometry_shader(bytecode)?;
            fixture.gs_set_shader(Some(&shader));
            views.iter().for_each(|(slot, view)| fixture.gs_set_shader_resources(*slot, &[Some(view)]));
        }
    }

    let mut targets = [const { None }; 8];
    targets[0] = Some(fixture.view.clone());
    for output in reflection.outputs.iter().filter(|output| output.system_value == Some(SystemValue::Target)) {
        let texture =
            fixture.create_texture_2d(&texture_desc(format_of(output.scalar), 8, 8, BindFlags::RENDER_TARGET), None)?;
        targets[output.register as usize] = Some(fixture.create_render_target_view(&texture, None)?);
    }
    let depth = fixture.om_get_render_targets().1.cloned();
    fixture.om_set_render_targets(&targets.each_ref().map(Option::as_ref), depth.as_ref());
    let primitive = reflection.geometry.map_or(Primitive::Triangle, |shape| shape.input);
    fixture.ia_set_primitive_topology(match primitive {
        Primitive::Point => PrimitiveTopology::PointList,
        Primitive::Line => PrimitiveTopology::LineList,
        Primitive::LineWithAdjacency => PrimitiveTopology::LineListAdj,
        Primitive::TriangleWithAdjacency => PrimitiveTopology::TriangleListAdj,
        _ => PrimitiveTopology::TriangleList,
    });
    fixture.draw(primitive.vertices(), 0);
    Ok(())
}

#[case(native, once)]
async fn every_shader_of_the_corpus_makes_a_pipeline(t: &Context) -> Result {
    // Without threads, a pipeline is built when its draw returns.
    let mut fixture = Fixture::with_options(t, &t.options().with(|options| options.worker_thread = false)).await?;
    fixture.add_depth(Format::D32Float)?;
    let vertices = fixture.buffer(BindFlags::VERTEX_BUFFER, &[0u32; 8])?;
    fixture.ia_set_vertex_buffers(0, &[Some(&vertices)], &[4], &[0]);
    // With no scissor rectangle nothing is drawn, which spares a software driver minutes of generating machine code.
    let scissored = fixture.create_rasterizer_state(&RasterizerDesc { scissor_enable: true, ..Default::default() })?;
    fixture.rs_set_state(Some(&scissored));
    make_pipelines(t, &fixture.engine(), true, |bytecode, reflection| draw(&mut fixture, bytecode, reflection))
}
