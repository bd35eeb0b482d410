//! An effect with preshaders, on the device and as the WGSL that `d3d2wgsl` writes. The translator's test
//! `an_effects_files_are_the_librarys_translations` holds the command to that same text.

use d3d_shader_translate::constant_table::RegisterSet;
use d3d_shader_translate::{Shader, Translation, Variant};
use d3d_wgpu::d3d9::*;
use d3d_wgpu::wgpu::{self, util::DeviceExt};
use d3dx::effect::{Effect, Pass, Saved, Technique};

use crate::d3d9::fixture::*;
use crate::prelude::*;

/// A stage's `c#` registers, from nothing but the names and types of its variables.
fn registers(effect: &Effect, shader: &Shader, translation: &Translation) -> d3d_wgpu::Result<Vec<[f32; 4]>> {
    let mut registers = vec![[f32::NAN; 4]; translation.layout.uniforms[0].registers as usize];
    for variable in &shader.reflection().variables {
        let (ty, each) = (&variable.ty, variable.ty.numbers_each());
        for (number, value) in (0..).zip(effect.get_floats(variable.name.as_str())?) {
            let (register, component) = RegisterSet::Float.place(ty, number % each / ty.columns, number % ty.columns);
            let register = variable.offset / 16 + number / each * RegisterSet::Float.registers_each(ty) + register;
            registers[register as usize][usize::from(component)] = value;
        }
    }
    Ok(registers)
}

/// Draws a strip of positions and colours with plain wgpu.
fn draw(effect: &Effect, gpu: &d3d_wgpu::WgpuDevice, target: &wgpu::Texture, strip: &[[[f32; 4]; 2]]) -> Result {
    let functions = effect.pass_functions(Pass(Technique(0), 0))?;
    let [vertex, pixel] = functions.map(|bytecode| Shader::parse_with_preshader(bytecode.unwrap()).unwrap());
    let mut variant = Variant::default();
    let fragment = pixel.translate(&variant).unwrap();
    variant.vertex.linkage = Some(fragment.linkage.clone());
    let stages = [(&vertex, vertex.translate(&variant).unwrap()), (&pixel, fragment)];

    let device = &gpu.device;
    let buffer =
        |contents, usage| device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });
    let modules = stages.each_ref().map(|(_, translation)| {
        let source = wgpu::ShaderSource::Wgsl(translation.wgsl().unwrap().into());
        device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
    });
    let attributes = wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4];
    let layout = wgpu::VertexBufferLayout { array_stride: 32, step_mode: Default::default(), attributes: &attributes };
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module: &modules[0],
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[Some(layout)],
        },
        fragment: Some(wgpu::FragmentState {
            module: &modules[1],
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(target.format().into())],
        }),
        primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    let values = [registers(effect, stages[0].0, &stages[0].1)?, registers(effect, stages[1].0, &stages[1].1)?];
    let uniforms = values.each_ref().map(|values| buffer(bytemuck::cast_slice(values), wgpu::BufferUsages::UNIFORM));
    let entries = [0, 1].map(|stage| wgpu::BindGroupEntry {
        binding: stages[stage].1.layout.uniforms[0].binding,
        resource: uniforms[stage].as_entire_binding(),
    });
    let layout = pipeline.get_bind_group_layout(0);
    let group =
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &layout, entries: &entries });

    let mut encoder = device.create_command_encoder(&Default::default());
    let view = target.create_view(&Default::default());
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLACK), store: wgpu::StoreOp::Store };
    let attachment = wgpu::RenderPassColorAttachment { view: &view, depth_slice: None, resolve_target: None, ops };
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.set_vertex_buffer(0, buffer(bytemuck::cast_slice(strip), wgpu::BufferUsages::VERTEX).slice(..));
    pass.draw(0..strip.len() as u32, 0..1);
    drop(pass);
    gpu.queue.submit([encoder.finish()]);
    Ok(())
}

#[case]
async fn a_preshader_gives_the_same_pixels_on_the_device_and_in_wgsl(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    let mut effect = Effect::new(fixture.handle(), shader!("effects/scene/glow"))?;
    // A unit square goes to columns 4 to 12 and rows 2 to 6, with its edges between both conventions' pixel centres.
    let world =
        glam::Mat4::from_translation(glam::vec3(3.75, 1.75, 0.5)) * glam::Mat4::from_scale(glam::vec3(8.0, 4.0, 1.0));
    effect.set_matrix("world", &world.to_cols_array_2d())?;
    effect.set_matrix(
        "projection",
        &glam::camera::lh::proj::directx::orthographic(0.0, 16.0, 16.0, 0.0, 0.0, 1.0).to_cols_array_2d(),
    )?;
    effect.set_vector("tint", &[0.5, 0.25, 0.0, 0.8])?;
    effect.set_vectors("palette", &[[0.0; 4], [0.2, 0.4, 0.8, 0.0], [0.6, 0.0, 0.3, 0.0]])?;
    let strip = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|[x, y]| [[x, y, 0.0, 1.0], [1.0; 4]]);
    let (_texture, copy) = fixture.drawable(SIZE, Usage::RENDERTARGET, Format::A8R8G8B8)?;

    // color * tint + palette[entry] * sin(time * 0.6) * (dim ? 0.5 : 1) + tint.a / 8
    for (time, entry, dim, expected) in [(1.0, 1, false, 0xffb6_938d), (2.0, 2, true, 0xffe0_593d)] {
        effect.set_float("time", time)?;
        effect.set_int("entry", entry)?;
        effect.set_bool("dim", dim)?;
        effect.begin(&mut fixture, Saved::all())?;
        effect.begin_pass(&mut *fixture, 0)?;
        fixture.draw_strip(&strip.map(|[position, _]| Vertex { position, color: WHITE, uv: [0.0; 4] }))?;
        effect.end_pass()?;
        effect.end(&mut fixture)?;
        let on_device = fixture.pixels().await?.within(1);
        on_device.assert_rect(4..12, 2..6, expected, BLACK);

        let target = copy.wgpu_texture()?;
        fixture.engine().submit();
        draw(&effect, &fixture.engine().wgpu(), &target, &strip)?;
        fixture.read::<u32>(&copy).await?.within(1).assert_each(|x, y| on_device.at(x, y));
    }
    Ok(())
}
