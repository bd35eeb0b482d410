//! Random calls to a Direct3D 10 device.

mod descs;

use d3d_wgpu::d3d10::*;
use d3d_wgpu::{Engine, Options};

use super::legacy::done;
use super::{Arguments, Call, Snapshot, World};
use crate::d3d10::fixture::{stage, texture_desc};
use crate::prelude::*;

const VERTEX_SHADERS: &[&[u8]] = &[
    shader!("d3d10/fixture/quad"),
    shader!("d3d10/fixture/quad"),
    shader!("d3d10/input/colored"),
    shader!("d3d10/input/attribute_uint"),
    shader!("d3d10/input/distances"),
    TILE,
    TILE,
];
const TILE: &[u8] = shader!("geometry/tiles/tile");

const GEOMETRY_SHADERS: &[&[u8]] =
    &[shader!("geometry/tiles/expand"), shader!("geometry/tiles/expand_routed"), shader!("geometry/tiles/top_line")];

const PIXEL_SHADERS: &[&[u8]] = &[
    shader!("d3d10/fixture/color"),
    shader!("d3d10/input/varying"),
    shader!("d3d10/output/eight"),
    shader!("d3d10/output/dual"),
    shader!("d3d10/output/depth"),
    shader!("d3d10/output/bits"),
    shader!("d3d10/output/per_sample"),
    shader!("d3d10/read/sample_2d"),
    shader!("d3d10/read/sample_2d"),
    shader!("d3d10/read/load_uint"),
    shader!("d3d10/read/load_1d_array"),
    shader!("d3d10/read/load_3d"),
    shader!("d3d10/read/load_buffer"),
    shader!("d3d10/read/load_sample_layers"),
    shader!("d3d10/read/sample_cube"),
    shader!("d3d10/read/compare"),
    shader!("geometry/tiles/show_generated_id"),
    TILE,
];

/// The most that a draw has of vertices and of instances. Any count is valid, and a huge one only takes long.
const MOST: u32 = 13;

pub struct Objects {
    device: Device,
    /// Textures, and buffers too.
    resources: Vec<Resource>,
    buffers: Vec<Buffer>,
    views: Vec<ShaderResourceView>,
    targets: Vec<RenderTargetView>,
    depths: Vec<DepthStencilView>,
    queries: Vec<Query>,
}

impl Objects {
    /// Makes a view of each kind that the resource takes.
    fn add_views(&mut self, a: &mut Arguments, resource: &Resource) {
        for _ in 0..2 {
            let (device, format) = (&self.device, descs::view_format(a, resource));
            let desc = ShaderResourceViewDesc { format, dimension: descs::shader_dimension(a, resource) };
            if let Ok(view) = device.create_shader_resource_view(resource, Some(&desc)) {
                a.keep(&mut self.views, view);
            }
            let desc = RenderTargetViewDesc { format, dimension: descs::target_dimension(a, resource) };
            if let Ok(view) = device.create_render_target_view(resource, Some(&desc)) {
                a.keep(&mut self.targets, view);
            }
            let desc = DepthStencilViewDesc { format, dimension: descs::depth_dimension(a) };
            if let Ok(view) = device.create_depth_stencil_view(resource, Some(&desc)) {
                a.keep(&mut self.depths, view);
            }
        }
    }

    /// Two resources, of which the second is often made to match the first.
    fn pair(&mut self, a: &mut Arguments) -> [Resource; 2] {
        let [first, second] = [0; 2].map(|_| a.object(&self.resources));
        let alike = self.resources.iter().find(|it| **it != first && it.get_type() == first.get_type());
        [first.clone(), alike.filter(|_| a.flag()).cloned().unwrap_or(second)]
    }
}

fn layout(a: &mut Arguments) -> [InputElementDesc<'static>; 5] {
    ["POSITION", "COLOR", "VALUE", "EDGES", "ROUTE"].map(|name| {
        let format = if a.one_in(4) { a.variant(66) } else { a.of(&[Format::R32G32B32A32Float, Format::R8G8Uint]) };
        let offset = if a.one_in(8) { a.number(9) } else { a.of(&[0, 16, APPEND_ALIGNED_ELEMENT]) };
        match a.of(&[0, 0, 0, 1]) {
            0 => InputElementDesc::per_vertex(name, 0, format, 0, offset),
            slot => InputElementDesc::per_instance(name, 0, format, slot, offset, a.number(3)),
        }
    })
}

impl World for Objects {
    const CALLS: &[Call<Self>] = &[
        (14, "create_texture", |w, a| {
            let texture = descs::texture(&w.device, a)?;
            w.add_views(a, &texture);
            done(a.keep(&mut w.resources, texture))
        }),
        (5, "create_buffer", |w, a| {
            let (usage, bind_flags, cpu_access_flags) = descs::access(a, &[1, 2, 3, 4, 4, 0xB, 0x13, 0x3B]);
            let byte_width = a.mostly(&[0, 6, 64, 64, 999, 1024]);
            let desc = BufferDesc { byte_width, usage, bind_flags, cpu_access_flags, ..Default::default() };
            let buffer = w.device.create_buffer(&desc, Some(&a.contents(1024)))?;
            w.add_views(a, &buffer);
            a.keep(&mut w.resources, buffer.clone().into());
            done(a.keep(&mut w.buffers, buffer))
        }),
        (4, "map", |w, a| {
            let (resource, map) = (a.object(&w.resources), a.variant(6));
            let mut mapped = resource.map(a.index(3), map, MapFlags::empty())?;
            if !matches!(map, Map::Read | Map::WriteNoOverwrite) {
                let contents = a.contents(mapped.len());
                mapped.copy_from_slice(&contents);
            }
            Ok(())
        }),
        (5, "update_subresource", |w, a| {
            let (resource, index, bounds) = (a.object(&w.resources), a.index(3), a.maybe(descs::bounds));
            let (data, pitches) = (a.contents(8192), [a.mostly(&[0, 3, 272]), a.mostly(&[0, 64])]);
            done(w.device.update_subresource(&resource, index, bounds.as_ref(), &data, pitches[0], pitches[1]))
        }),
        (2, "copy_resource", |w, a| {
            let [to, from] = w.pair(a);
            done(w.device.copy_resource(&to, &from))
        }),
        (6, "copy_subresource_region", |w, a| {
            let ([to, from], bounds) = (w.pair(a), a.maybe(descs::bounds));
            let (place, indices) = ([0; 3].map(|_| a.index(5)), [0; 2].map(|_| a.index(3)));
            done(w.device.copy_subresource_region(&to, indices[0], place, &from, indices[1], bounds.as_ref()))
        }),
        (2, "resolve_subresource", |w, a| {
            let [to, from] = w.pair(a);
            done(w.device.resolve_subresource(&to, a.index(3), &from, a.index(3), descs::view_format(a, &from)))
        }),
        (2, "generate_mips", |w, a| done(a.binding(&w.views).map(|view| w.device.generate_mips(&view)))),
        (3, "clear_render_target_view", |w, a| {
            done(w.device.clear_render_target_view(&a.object(&w.targets), a.floats()))
        }),
        (2, "clear_depth_stencil_view", |w, a| {
            let (view, flags) = (a.binding(&w.depths), ClearFlags::from_bits_retain(a.number(4)));
            done(view.map(|view| w.device.clear_depth_stencil_view(&view, flags, a.float(), 7)))
        }),
        (6, "om_set_render_targets", |w, a| {
            let targets = Vec::from_iter((0..a.of(&[0, 1, 1, 1, 1, 2, 9])).map(|_| a.binding(&w.targets)));
            let depth = a.maybe(|a| a.binding(&w.depths)).flatten();
            done(w.device.om_set_render_targets(&Vec::from_iter(targets.iter().map(Option::as_ref)), depth.as_ref()))
        }),
        (2, "om_set_blend_state", |w, a| {
            let state = w.device.create_blend_state(&descs::blend(a))?;
            done(w.device.om_set_blend_state(Some(&state), a.floats(), a.mostly(&[!0, !0, !0, 5])))
        }),
        (2, "om_set_depth_stencil_state", |w, a| {
            let state = w.device.create_depth_stencil_state(&descs::depth_stencil(a))?;
            done(w.device.om_set_depth_stencil_state(Some(&state), a.number(4)))
        }),
        (2, "rs_set_state", |w, a| {
            w.device.create_rasterizer_state(&descs::rasterizer(a)).map(|state| w.device.rs_set_state(Some(&state)))
        }),
        (2, "ps_set_samplers", |w, a| {
            let state = w.device.create_sampler_state(&descs::sampler(a))?;
            done(w.device.ps_set_samplers(a.index(17), &[Some(&state)]))
        }),
        (2, "rs_set_viewports", |w, a| {
            let [top_left_x, top_left_y] = [0; 2].map(|_| a.index(9).cast_signed());
            let viewport = Viewport { top_left_x, top_left_y, ..Viewport::of_size(a.side(), a.side()) };
            done(w.device.rs_set_viewports(&vec![viewport; a.of(&[1, 1, 2, 16, 17])]))
        }),
        (1, "rs_set_scissor_rects", |w, a| done(w.device.rs_set_scissor_rects(&[bytemuck::cast(a.rect())]))),
        (5, "ps_set_shader_resources", |w, a| {
            done(w.device.ps_set_shader_resources(a.index(2), &[a.binding(&w.views).as_ref()]))
        }),
        (2, "ps_set_constant_buffers", |w, a| {
            done(w.device.ps_set_constant_buffers(a.index(15), &[a.binding(&w.buffers).as_ref()]))
        }),
        (3, "ia_set_vertex_buffers", |w, a| {
            let (slot, buffer) = (a.mostly(&[0, 0, 1]), a.binding(&w.buffers));
            done(w.device.ia_set_vertex_buffers(slot, &[buffer.as_ref()], &[a.stride()], &[a.index(40)]))
        }),
        (2, "ia_set_index_buffer", |w, a| {
            let format = a.of(&[Format::R16Uint, Format::R32Uint, Format::R8Uint]);
            done(w.device.ia_set_index_buffer(a.binding(&w.buffers).as_ref(), format, a.index(9)))
        }),
        (3, "ia_set_primitive_topology", |w, a| {
            let topology = if a.flag() { PrimitiveTopology::PointList } else { a.variant(14) };
            done(w.device.ia_set_primitive_topology(topology))
        }),
        (3, "vs_set_shader", |w, a| {
            let code = a.object(VERTEX_SHADERS);
            let (shader, layout) =
                (w.device.create_vertex_shader(code)?, w.device.create_input_layout(&layout(a), code)?);
            w.device.ia_set_input_layout(Some(&layout));
            done(w.device.vs_set_shader(Some(&shader)))
        }),
        (4, "ps_set_shader", |w, a| {
            let shader = a.binding(PIXEL_SHADERS).map(|code| w.device.create_pixel_shader(code)).transpose()?;
            done(w.device.ps_set_shader(shader.as_ref()))
        }),
        (2, "gs_set_shader", |w, a| {
            let create = |a: &mut Arguments| {
                let component_count = a.mostly(&[1, 4, 4]) as u8;
                let entry = SoDeclarationEntry { semantic_name: Some("COLOR"), component_count, ..Default::default() };
                let (entries, stride) = if a.flag() { (&[entry][..], a.stride()) } else { (&[][..], 0) };
                w.device.create_geometry_shader_with_stream_output(a.object(GEOMETRY_SHADERS), entries, stride)
            };
            let shader = a.maybe(create).transpose()?;
            done(w.device.gs_set_shader(shader.as_ref()))
        }),
        (2, "so_set_targets", |w, a| {
            done(w.device.so_set_targets(&[a.binding(&w.buffers).as_ref()], &[a.mostly(&[0, 2, 16, u32::MAX])]))
        }),
        (6, "draw", |w, a| done(w.device.draw(a.number(MOST) % MOST, a.index(9)))),
        (2, "draw_instanced", |w, a| {
            done(w.device.draw_instanced(a.number(MOST) % MOST, a.number(4) % MOST, a.index(9), a.index(3)))
        }),
        (4, "draw_indexed_instanced", |w, a| {
            let (count, instances, start) = (a.number(MOST) % MOST, a.of(&[1, 1, 3]), a.index(9));
            done(w.device.draw_indexed_instanced(count, instances, start, a.index(9).cast_signed(), a.index(3)))
        }),
        (1, "draw_auto", |w, _| done(w.device.draw_auto())),
        (1, "create_query", |w, a| {
            w.device.create_query(&a.variant::<QueryType>(8).into()).map(|query| a.keep(&mut w.queries, query))
        }),
        (1, "begin", |w, a| done(a.object(&w.queries).begin())),
        (2, "end", |w, a| done(a.object(&w.queries).end())),
        (1, "set_predication", |w, a| {
            done(w.device.set_predication(a.maybe(|a| a.object(&w.queries)).as_ref(), a.flag()))
        }),
        (1, "flush", |w, _| done(w.device.flush())),
    ];

    fn new(options: &Options) -> Result<Self> {
        let adapter = Factory::with_options(options)?.enum_adapters(0)?;
        let (mut device, mut a) = (Device::new(&adapter, FeatureLevel::Level10_1)?, Arguments::new(0));
        let binds = BindFlags::RENDER_TARGET | BindFlags::SHADER_RESOURCE;
        let texture = device.create_texture_2d(&texture_desc(Format::R8G8B8A8Unorm, 16, 16, binds), None)?;
        let target = device.create_render_target_view(&texture, None)?;
        let buffer = |bind_flags, floats: &[f32]| {
            let desc = BufferDesc { byte_width: size_of_val(floats) as u32, bind_flags, ..Default::default() };
            device.create_buffer(&desc, Some(bytemuck::cast_slice(floats)))
        };
        let constants = buffer(BindFlags::CONSTANT_BUFFER, &[-0.75, 0.75, 0.5, -0.5, 0.25, 0.5, 1.0, 1.0])?;
        let binds = BindFlags::VERTEX_BUFFER | BindFlags::INDEX_BUFFER | BindFlags::STREAM_OUTPUT;
        let vertices = buffer(binds, &[0; 256].map(|_| a.tame()))?;
        let shaders = (device.create_vertex_shader(VERTEX_SHADERS[0])?, device.create_pixel_shader(PIXEL_SHADERS[0])?);
        device.om_set_render_targets(&[Some(&target)], None);
        device.rs_set_viewports(&[Viewport::of_size(16, 16)]);
        device.ia_set_primitive_topology(PrimitiveTopology::TriangleStrip);
        device.ia_set_vertex_buffers(0, &[Some(&vertices)], &[32], &[0]);
        device.vs_set_constant_buffers(13, &[Some(&constants)]);
        device.ps_set_constant_buffers(0, &[Some(&constants)]);
        device.vs_set_shader(Some(&shaders.0));
        device.ps_set_shader(Some(&shaders.1));
        Ok(Self {
            queries: vec![device.create_query(&QueryType::OcclusionPredicate.into())?],
            views: vec![device.create_shader_resource_view(&texture, None)?],
            resources: vec![texture.into(), vertices.clone().into()],
            buffers: vec![vertices, constants],
            targets: vec![target],
            depths: Vec::new(),
            device,
        })
    }

    fn engine(&self) -> Engine {
        self.device.engine()
    }

    fn snapshot(&mut self) -> Result<Snapshot> {
        let device = &mut self.device;
        let (targets, depth) = device.om_get_render_targets();
        let stream = |it: &VertexBufferBinding| (it.buffer.as_ref().map(Buffer::get_desc), it.stride, it.offset);
        let state = (
            Vec::from_iter(targets.iter().map(|view| view.as_ref().map(RenderTargetView::get_desc))),
            depth.map(DepthStencilView::get_desc),
            Vec::from_iter(device.ia_get_vertex_buffers().iter().map(stream)),
            (device.ia_get_index_buffer().format, device.ia_get_index_buffer().offset),
            Vec::from_iter(device.ps_get_shader_resources().iter().flatten().map(ShaderResourceView::get_desc)),
            Vec::from_iter(device.ps_get_constant_buffers().iter().chain(device.so_get_targets()).map(Option::is_some)),
            (device.rs_get_viewports(), device.rs_get_scissor_rects(), device.get_predication().1),
        );
        let ((blend, factor, mask), (depth, reference)) =
            (device.om_get_blend_state(), device.om_get_depth_stencil_state());
        let objects = (
            (blend.map(BlendState::get_desc), factor, mask),
            (depth.map(DepthStencilState::get_desc), reference),
            device.rs_get_state().map(RasterizerState::get_desc),
            Vec::from_iter(device.ps_get_samplers().iter().map(|state| state.as_ref().map(SamplerState::get_desc))),
            (device.ia_get_primitive_topology(), device.ia_get_input_layout().is_some()),
            [device.vs_get_shader().is_some(), device.gs_get_shader().is_some(), device.ps_get_shader().is_some()],
        );
        let mut snapshot = vec![("the state".to_owned(), format!("{state:?} {objects:?}"))];
        device.clear_state();
        for (index, resource) in self.resources.iter().enumerate() {
            // A multisampled texture has no staging twin.
            let Ok(staging) = stage(device, resource) else { continue };
            let subresources = (0..).map_while(|at| staging.map(at, Map::Read, MapFlags::empty()).ok());
            let bytes: Vec<_> = subresources.flat_map(|mapped| mapped.to_vec()).collect();
            snapshot.push((format!("resource #{index}"), format!("{bytes:02X?}")));
        }
        device.get_device_removed_reason()?;
        Ok(snapshot)
    }
}
