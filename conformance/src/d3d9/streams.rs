//! Declarations, streams, indices and instancing.

use super::prelude::*;

const POSITION: VertexElement = VertexElement::new(0, 0, DeclType::Float4, DeclUsage::Position, 0);

fn declare(f: &mut Fixture, elements: &[VertexElement]) -> d3d_wgpu::Result<()> {
    let declaration = f.create_vertex_declaration(elements)?;
    f.set_vertex_declaration(Some(&declaration));
    Ok(())
}

/// Puts a full-screen strip in stream 0, and the colour in another stream.
fn color_from(f: &mut Fixture, stream: u16, offset: u16) -> d3d_wgpu::Result<()> {
    let vertices = f.vertex_buffer(STATIC, Pool::Default, &f.quad(0.0, RED))?;
    f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
    declare(f, &[POSITION, VertexElement::new(stream, offset, DeclType::D3dColor, DeclUsage::Color, 0)])
}

#[case]
async fn every_declaration_type_is_read(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let target = f.use_float_target(0, 1, 1, Format::A32B32G32R32F)?;
    f.use_pixel_shader(shader!("d3d9/cases/coordinates"))?;
    color_from(&mut f, 1, 0)?;
    let precision = if target.get_desc().format == Format::A32B32G32R32F { 1e-4 } else { 1e-3 };
    let floats = [1.5_f32, -2.0, 3.0, 4.0].map(f32::to_bits);
    let (bytes, shorts) = ([0x33FF_0066, 0, 0, 0], [0x8001_7FFF, 0xFFFF_0000, 0, 0]);
    let (tens, halves) = ([0x8000_0000 | 0x201 << 20 | 0x1FF, 0, 0, 0], [0xC000_3E00, 0x4400_4200, 0, 0]);
    let cases = [
        (DeclType::Float1, floats, [1.5, 0.0, 0.0, 1.0]),
        (DeclType::Float2, floats, [1.5, -2.0, 0.0, 1.0]),
        (DeclType::Float3, floats, [1.5, -2.0, 3.0, 1.0]),
        (DeclType::Float4, floats, [1.5, -2.0, 3.0, 4.0]),
        (DeclType::D3dColor, bytes, [1.0, 0.0, 0.4, 0.2]),
        (DeclType::UByte4, bytes, [102.0, 0.0, 255.0, 51.0]),
        (DeclType::UByte4N, bytes, [0.4, 0.0, 1.0, 0.2]),
        (DeclType::Short2, shorts, [32767.0, -32767.0, 0.0, 1.0]),
        (DeclType::Short4, shorts, [32767.0, -32767.0, 0.0, -1.0]),
        (DeclType::Short2N, shorts, [1.0, -1.0, 0.0, 1.0]),
        (DeclType::Short4N, shorts, [1.0, -1.0, 0.0, 0.0]),
        (DeclType::UShort2N, shorts, [0.5, 0.5, 0.0, 1.0]),
        (DeclType::UShort4N, shorts, [0.5, 0.5, 0.0, 1.0]),
        (DeclType::UDec3, tens, [511.0, 0.0, 513.0, 1.0]),
        (DeclType::Dec3N, tens, [1.0, 0.0, -1.0, 1.0]),
        (DeclType::Float16x2, halves, [1.5, -2.0, 0.0, 1.0]),
        (DeclType::Float16x4, halves, [1.5, -2.0, 3.0, 4.0_f32]),
    ];
    for (decl_type, bits, expected) in cases {
        let buffer = f.vertex_buffer(STATIC, Pool::Managed, &[bits; 4])?;
        f.set_stream_source(1, Some(&buffer), 0, 16)?;
        declare(&mut f, &[POSITION, VertexElement::new(1, 0, decl_type, DeclUsage::TexCoord, 0)])?;
        f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
        let read: [f32; 4] = f.floats(&target).await?.at(0, 0);
        let is_near = |at: usize| (read[at] - expected[at]).abs() <= precision * expected[at].abs().max(1.0);
        assert!((0..4).all(is_near), "{decl_type:?} reads {read:?}, not {expected:?}");
    }
    Ok(())
}

#[case]
async fn any_stream_offset_and_stride_works(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    // The stream, the element's offset, the stream's offset and its stride.
    for (stream, element, offset, stride) in [(15, 0, 4, 4), (1, 4, 0, 0), (2, 0, 0, 6), (3, 12, 0, 4), (1, 0, 3, 5)] {
        let mut bytes = [0_u8; 32];
        for vertex in 0..4 {
            bytes[(offset + vertex * stride) as usize + usize::from(element)..][..4]
                .copy_from_slice(&GREEN.to_le_bytes());
        }
        let buffer = f.vertex_buffer(STATIC, Pool::Managed, &bytes)?;
        color_from(&mut f, stream, element)?;
        f.set_stream_source(stream.into(), Some(&buffer), offset, stride)?;
        f.wipe(BLACK)?;
        f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
        f.pixels().await?.assert_all(GREEN);
    }
    Ok(())
}

#[case]
async fn sixteen_streams_feed_one_draw(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    color_from(&mut f, 1, 0)?;
    let mut elements = vec![POSITION];
    for stream in 1..16 {
        let buffer = f.vertex_buffer(STATIC, Pool::Managed, &[BLACK | u32::from(stream); 4])?;
        f.set_stream_source(stream.into(), Some(&buffer), 0, 4)?;
        elements.push(VertexElement::new(stream, 0, DeclType::D3dColor, DeclUsage::Color, (15 - stream) as u8));
    }
    declare(&mut f, &elements)?;
    f.use_vertex_shader(shader!("d3d9/cases/summed"))?;
    f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
    f.pixels().await?.assert_all(BLACK | (1..16).sum::<u32>());
    Ok(())
}

#[case]
async fn what_is_past_the_end_or_unbound_reads_zero(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    color_from(&mut f, 1, 0)?;
    let buffer = f.vertex_buffer(STATIC, Pool::Managed, &[GREEN; 4])?;
    for (buffer, offset) in [(Some(&buffer), 16), (Some(&buffer), u32::MAX - 3), (None, 0)] {
        f.set_stream_source(1, buffer, offset, 4)?;
        f.wipe(WHITE)?;
        f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
        f.pixels().await?.map(|pixel| pixel | BLACK).assert_all(BLACK);
    }
    Ok(())
}

#[case]
async fn index_ffff_is_a_vertex_and_not_a_restart(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let vertices = f.create_vertex_buffer(0x1_0004 * Vertex::STRIDE, STATIC, Fvf::empty(), Pool::Managed)?;
    let quad = f.quad(0.0, GREEN);
    vertices.lock(0xFFFD * Vertex::STRIDE, 4 * Vertex::STRIDE, WRITE)?.copy_from_slice(bytemuck::bytes_of(&quad));
    vertices.lock(0, Vertex::STRIDE, WRITE)?.copy_from_slice(bytemuck::bytes_of(&quad[3]));
    f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
    for indices in
        [f.index_buffer(&[0xFFFD_u16, 0xFFFE, 0xFFFF, 0])?, f.index_buffer(&[0xFFFD_u32, 0xFFFE, 0xFFFF, 0x1_0000])?]
    {
        f.wipe(BLACK)?;
        f.set_indices(Some(&indices));
        f.draw_indexed_primitive(PrimitiveType::TriangleStrip, 0, 0, 0x1_0001, 0, 2)?;
        f.pixels().await?.assert_all(GREEN);
    }
    Ok(())
}

#[case]
async fn the_base_vertex_may_be_negative_and_the_hints_wrong(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let vertices = f.vertex_buffer(STATIC, Pool::Managed, &[f.quad(0.0, RED), f.rect(0..4, 0..4, 0.0, GREEN)])?;
    let indices = f.index_buffer(&[0_u16, 14, 15, 16, 16, 15, 17])?;
    f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
    f.set_indices(Some(&indices));
    f.draw_indexed_primitive(PrimitiveType::TriangleList, -10, 0, 0, 1, 2)?;
    f.pixels().await?.assert_rect(0..4, 0..4, GREEN, BLACK);
    Ok(())
}

#[case]
async fn instances_step_by_their_divisors(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.use_vertex_shader(shader!("d3d9/cases/moved"))?;
    let color = VertexElement::new(1, 0, DeclType::D3dColor, DeclUsage::Color, 0);
    declare(&mut f, &[POSITION, color, VertexElement::new(2, 0, DeclType::Float2, DeclUsage::TexCoord, 1)])?;
    let offsets: Vec<_> = (0..8).map(|instance| [instance as f32 / 4.0, 0.0]).collect();
    let streams = [
        (
            f.vertex_buffer(STATIC, Pool::Managed, &f.rect(0..2, 0..SIZE, 0.0, 0))?,
            Vertex::STRIDE,
            STREAM_SOURCE_INDEXED_DATA | 7,
        ),
        (f.vertex_buffer(STATIC, Pool::Managed, &[RED, GREEN, BLUE])?, 4, STREAM_SOURCE_INSTANCE_DATA | 3),
        (f.vertex_buffer(Usage::DYNAMIC, Pool::Default, &offsets)?, 8, STREAM_SOURCE_INSTANCE_DATA | 1),
    ];
    for (stream, (buffer, stride, frequency)) in (0..).zip(&streams) {
        f.set_stream_source(stream, Some(buffer), 0, *stride)?;
        f.set_stream_source_freq(stream, *frequency)?;
    }
    // Only indexed draws have instances.
    f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
    f.pixels().await?.assert_rect(0..2, 0..SIZE, RED, BLACK);
    let indices = f.index_buffer(&[0_u16, 1, 2, 3])?;
    f.set_indices(Some(&indices));
    f.draw_indexed_primitive(PrimitiveType::TriangleStrip, 0, 0, 4, 0, 2)?;
    f.pixels().await?.assert_each(|x, _| if x < 14 { [RED, GREEN, BLUE][x as usize / 6] } else { BLACK });

    assert_invalid(f.set_stream_source_freq(0, STREAM_SOURCE_INSTANCE_DATA | 1));
    assert_invalid(f.set_stream_source_freq(1, STREAM_SOURCE_INSTANCE_DATA | STREAM_SOURCE_INDEXED_DATA));
    assert_invalid(f.set_stream_source_freq(1, 0));
    assert_eq!(f.get_stream_source_freq(1)?, STREAM_SOURCE_INSTANCE_DATA | 3);
    Ok(())
}

#[case]
async fn draws_from_memory_empty_stream_0_and_the_indices(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (vertices, indices) = (f.vertex_buffer(STATIC, Pool::Managed, &f.quad(0.0, RED))?, f.index_buffer(&[0_u16])?);
    f.set_stream_source(0, Some(&vertices), 4, Vertex::STRIDE)?;
    f.set_indices(Some(&indices));
    let (strip, memory) = (PrimitiveType::TriangleStrip, [f.quad(0.0, RED), f.rect(1..5, 2..9, 0.0, GREEN)]);
    f.draw_indexed_primitive_up(strip, 4, 4, 2, &[4_u32, 5, 6, 7], Format::Index32, &memory, Vertex::STRIDE)?;
    f.pixels().await?.assert_rect(1..5, 2..9, GREEN, BLACK);
    assert_eq!((f.get_stream_source(0)?, f.get_indices()), (StreamSource::default(), None));
    Ok(())
}

#[case(once)]
async fn bad_draws_are_refused(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (strip, quad) = (PrimitiveType::TriangleStrip, f.quad(0.0, RED));
    assert_invalid(f.draw_primitive(PrimitiveType(7), 0, 1));
    assert_invalid(f.draw_primitive(PrimitiveType::TriangleList, 0, u32::MAX));
    // Windows accepts a draw with no index buffer.
    f.draw_indexed_primitive(strip, 0, 0, 4, 0, 2)?;
    assert_invalid(f.draw_primitive_up(strip, 3, &quad, Vertex::STRIDE));
    assert_invalid(f.draw_primitive_up(strip, 2, &quad, 0));
    assert_invalid(f.draw_indexed_primitive_up(strip, 0, 4, 2, &[0_u16, 1, 2], Format::Index16, &quad, Vertex::STRIDE));
    assert_invalid(f.draw_indexed_primitive_up(
        strip,
        u32::MAX,
        u32::MAX,
        2,
        &[0_u16; 4],
        Format::Index16,
        &quad,
        u32::MAX,
    ));
    assert_invalid(f.draw_patch(0));
    assert_invalid(f.delete_patch(0));
    assert_invalid(f.set_stream_source(16, None, 0, 0));
    let (vertices, indices) = (f.vertex_buffer(STATIC, Pool::Managed, &quad)?, f.index_buffer(&[0_u16; 4])?);
    f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
    f.set_indices(Some(&indices));
    f.set_vertex_declaration(None);
    assert_invalid(f.draw_strip(&quad));
    assert_eq!(f.get_stream_source(0)?, StreamSource { buffer: None, offset: 0, stride: Vertex::STRIDE });
    assert_eq!(f.get_indices(), Some(indices));
    assert_invalid(f.draw_indexed_primitive_up(strip, 0, 4, 2, &[0_u16; 4], Format::Index16, &quad, Vertex::STRIDE));
    assert_eq!(f.get_indices(), None);
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}

#[case(once)]
async fn flexible_formats_and_declarations_stand_for_each_other(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let element = |offset, decl_type, usage, index| VertexElement::new(0, offset, decl_type, usage, index);
    let skinned = Fvf::XYZB3 | Fvf::LASTBETA_UBYTE4 | Fvf::SPECULAR | Fvf::TEX2 | Fvf::tex_coord_size(0, 1);
    let expected = [
        element(0, DeclType::Float3, DeclUsage::Position, 0),
        element(12, DeclType::Float2, DeclUsage::BlendWeight, 0),
        element(20, DeclType::UByte4, DeclUsage::BlendIndices, 0),
        element(24, DeclType::D3dColor, DeclUsage::Color, 1),
        element(28, DeclType::Float1, DeclUsage::TexCoord, 0),
        element(32, DeclType::Float2, DeclUsage::TexCoord, 1),
        VertexElement::END,
    ];
    f.set_fvf(skinned)?;
    let made = f.get_vertex_declaration();
    assert_eq!(made.as_ref().map(VertexDeclaration::get_declaration), Some(&expected[..]));
    assert_eq!((f.get_fvf(), skinned.vertex_size()), (skinned, 40));

    let sprite = Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::TEX1;
    declare(&mut f, &sprite.elements())?;
    f.set_fvf(Fvf::empty())?;
    assert_eq!(f.get_fvf(), sprite);
    declare(&mut f, &expected[1..])?;
    assert_eq!(f.get_fvf(), Fvf::empty());
    f.set_fvf(skinned)?;
    assert_eq!(f.get_vertex_declaration(), made);

    let bad = [
        VertexElement { offset: 2, ..POSITION },
        VertexElement { stream: 16, ..POSITION },
        VertexElement { stream: 0, ..VertexElement::END },
    ];
    bad.into_iter().for_each(|element| assert_refused(f.create_vertex_declaration(&[element]), HResult::E_FAIL));
    Ok(())
}
