//! Shader handles, FVF codes and declarations.

use super::prelude::*;

const POSITION_ONLY: [u32; 3] = [vsd::stream(0), vsd::reg(0, DeclType::Float3), vsd::END];

fn use_shader(device: &mut Device, declaration: &[u32], function: Option<&[u8]>) -> d3d_wgpu::Result<VertexShader> {
    let shader = device.create_vertex_shader(declaration, function, Usage::empty())?;
    device.set_vertex_shader(shader).map(|()| shader)
}

/// [`COVER`], with more words after each position.
fn cover_with<const N: usize>(words: &[u32]) -> [[u32; N]; 4] {
    COVER.map(|position| [&position.map(f32::to_bits), words].concat().try_into().expect("N words"))
}

#[case]
async fn a_function_reads_the_registers_of_its_declaration(t: &Context) -> Result {
    let mut device = device(t).await?;
    let (declared, high) = (shader!("d3d8/shaders/color_of_v1"), shader!("d3d8/shaders/color_of_v15"));
    let mut first_version = without_dcl(declared);
    first_version[0] = 0;
    let cases = [
        (without_dcl(declared), [0, 1], RED),
        (first_version, [0, 1], GREEN),
        (without_dcl(high), [9, 15], BLUE),
        (declared.into(), [0, 1], WHITE),
    ];
    for (function, [position, color], expected) in cases {
        let (position, color) = (vsd::reg(position, DeclType::Float3), vsd::reg(color, DeclType::D3dColor));
        use_shader(&mut device, &[vsd::stream(0), position, vsd::skip(2), vsd::NOP, color], Some(&function))?;
        draw(&mut device, &cover_with::<6>(&[0, 0, expected]))?;
        pixels(&device).await?.assert_all(expected);
    }
    Ok(())
}

#[case]
async fn every_element_type_is_read_from_its_stream(t: &Context) -> Result {
    let mut device = device(t).await?;
    let (function, one) = (without_dcl(shader!("d3d8/shaders/color_of_v1")), 1.0_f32.to_bits());
    let cases = [
        (DeclType::Float1, [one; 4], RED),
        (DeclType::Float2, [0, one, one, 0], GREEN),
        (DeclType::Float3, [0, 0, one, 0], BLUE),
        (DeclType::Float4, [one, 0, one, 0], 0x00FF_00FF),
        (DeclType::D3dColor, [0x1122_3344; 4], 0x1122_3344),
        (DeclType::UByte4, [0x0100_0001; 4], RED),
        (DeclType::Short2, [0x0001_FFFF; 4], GREEN),
        (DeclType::Short4, [0, 1, 0, 0], 0x0000_00FF),
    ];
    for (decl_type, words, expected) in cases {
        let declaration = [vsd::stream(3), vsd::reg(1, decl_type), POSITION_ONLY[0], POSITION_ONLY[1]];
        use_shader(&mut device, &declaration, Some(&function))?;
        let [positions, colors] = [vertex_buffer(&device, &COVER)?, vertex_buffer(&device, &[words; 4])?];
        device.set_stream_source(0, Some(&positions), 12)?;
        device.set_stream_source(3, Some(&colors), 16)?;
        device.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
        pixels(&device).await?.assert_all(expected);
    }
    Ok(())
}

#[case]
async fn a_declaration_alone_or_an_fvf_is_fixed_function(t: &Context) -> Result {
    let mut device = device(t).await?;
    let function = without_dcl(shader!("d3d8/shaders/color_of_c5"));
    use_shader(&mut device, &POSITION_ONLY, Some(&function))?;
    let declaration = [POSITION_ONLY[0], POSITION_ONLY[1], vsd::skip(1), vsd::reg(vsd::DIFFUSE, DeclType::D3dColor)];
    let fixed = use_shader(&mut device, &declaration, None)?;
    draw(&mut device, &cover_with::<5>(&[RED, GREEN]))?;
    pixels(&device).await?.assert_all(GREEN);
    assert_eq!((device.get_vertex_shader()?, device.get_vertex_shader_function(fixed)?), (fixed, &[][..]));

    use_shader(&mut device, &POSITION_ONLY, Some(&function))?;
    device.set_vertex_shader(Fvf::XYZ | Fvf::DIFFUSE)?;
    draw(&mut device, &cover_with::<5>(&[RED, GREEN]))?;
    pixels(&device).await?.assert_all(RED);
    assert_eq!(device.get_vertex_shader()?, VertexShader(0x42));
    Ok(())
}

#[case]
async fn setting_a_vertex_shader_loads_its_constants(t: &Context) -> Result {
    let mut device = device(t).await?;
    let (function, one) = (without_dcl(shader!("d3d8/shaders/color_of_indexed")), 1.0_f32.to_bits());
    // Data that looks like the end token is data.
    let constants = [vsd::constants(4, 2), vsd::END, 0, 0, 0, 0, one, 0, one];
    let declaration = [&constants[..], &POSITION_ONLY].concat();
    let shader = device.create_vertex_shader(&[&declaration[..], &[7]].concat(), Some(&function), Usage::empty())?;
    assert_eq!(device.get_vertex_shader_declaration(shader)?, declaration);
    assert_eq!(device.get_vertex_shader_function(shader)?, function);
    device.set_vertex_shader_constant(0, &[[1.0; 4]])?;
    for overwritten in [false, true, false] {
        device.set_vertex_shader(shader)?;
        let mut loaded = [[9.0; 4]];
        device.get_vertex_shader_constant(5, &mut loaded)?;
        assert_eq!(loaded, [[0.0, 1.0, 0.0, 1.0]]);
        if overwritten {
            device.set_vertex_shader_constant(5, &[[1.0, 0.0, 0.0, 1.0]])?;
        }
        draw(&mut device, &COVER)?;
        pixels(&device).await?.assert_all(if overwritten { RED } else { GREEN });
    }
    Ok(())
}

#[case]
async fn setting_a_pixel_shader_loads_its_definitions(t: &Context) -> Result {
    let mut device = device(t).await?;
    let function = shader!("d3d8/shaders/defined_green");
    let shader = device.create_pixel_shader(&[function, &[0xAB; 7]].concat())?;
    assert_eq!(device.get_pixel_shader_function(shader)?, function);
    device.set_pixel_shader_constant(2, &[[1.0; 4]])?;
    device.set_pixel_shader(shader)?;
    draw(&mut device, &band(0..SIZE, 0.5, RED))?;
    device.set_pixel_shader_constant(2, &[[0.0, 0.0, 1.0, 1.0]])?;
    draw(&mut device, &band(0..4, 0.5, RED))?;
    pixels(&device).await?.assert_rect(0..4, 0..SIZE, BLUE, GREEN);
    Ok(())
}

#[case]
async fn a_scalar_instruction_with_no_swizzle_reads_w(t: &Context) -> Result {
    const C5_W: u32 = 0xA0FF_0005;
    const C5: u32 = 0xA0E4_0005;
    let mut device = device(t).await?;
    let mut tokens: Vec<u32> = bytemuck::pod_collect_to_vec(&without_dcl(shader!("d3d8/shaders/reciprocal")));
    *tokens.iter_mut().find(|token| **token == C5_W).expect("the operand") = C5;
    use_shader(&mut device, &POSITION_ONLY, Some(bytemuck::cast_slice(&tokens)))?;
    device.set_vertex_shader_constant(5, &[[1.0, 2.0, 3.0, 5.0]])?;
    draw(&mut device, &COVER)?;
    pixels(&device).await?.assert_all(0x3333_3333);
    Ok(())
}

#[case]
async fn deleting_the_shader_that_is_set_unsets_it(t: &Context) -> Result {
    let mut device = device(t).await?;
    let [first, second] = [(); 2].map(|()| device.create_pixel_shader(shader!("d3d8/shaders/defined_green")));
    let (first, second) = (first?, second?);
    device.set_pixel_shader(second)?;
    device.delete_pixel_shader(first)?;
    assert_invalid!(device.set_pixel_shader(first), device.delete_pixel_shader(first));
    assert_eq!(device.get_pixel_shader()?, second);
    device.delete_pixel_shader(second)?;
    assert_eq!(device.get_pixel_shader()?, PixelShader::None);
    draw(&mut device, &band(0..SIZE, 0.5, RED))?;

    let vertex = use_shader(&mut device, &POSITION_ONLY, None)?;
    assert_eq!(vertex.0 & 1, 1, "a handle is told from an FVF by its lowest bit");
    device.delete_vertex_shader(vertex)?;
    assert_invalid!(
        device.set_vertex_shader(vertex),
        device.delete_vertex_shader(vertex),
        device.get_vertex_shader_declaration(vertex),
        device.delete_vertex_shader(Corner::FVF.into()),
        device.get_vertex_shader_function(Corner::FVF.into()),
        device.delete_pixel_shader(PixelShader::None),
    );
    assert_eq!(device.get_vertex_shader()?, VertexShader::None);
    draw(&mut device, &COVER)?;
    pixels(&device).await?.assert_all(RED);
    Ok(())
}

#[case(once)]
async fn later_models_and_bad_declarations_are_refused(t: &Context) -> Result {
    let mut device = device(t).await?;
    let function = without_dcl(shader!("d3d8/shaders/color_of_c5"));
    let short_normal = [POSITION_ONLY[0], POSITION_ONLY[1], vsd::reg(vsd::NORMAL, DeclType::Float2)];
    use_shader(&mut device, &short_normal, Some(&function))?;
    assert_invalid!(
        use_shader(&mut device, &short_normal, None),
        use_shader(&mut device, &[vsd::stream(0), vsd::reg(17, DeclType::Float3)], None),
        use_shader(&mut device, &[vsd::stream(0), vsd::reg(0, DeclType::UByte4N)], None),
        use_shader(&mut device, &[vsd::constants(0, 1), 0, 0], None),
        use_shader(&mut device, &[vsd::skip(15); 2000], None),
        use_shader(&mut device, &[0xC000_0000], None),
        use_shader(&mut device, &POSITION_ONLY, Some(shader!("d3d8/shaders/vertex_model_2"))),
        use_shader(&mut device, &POSITION_ONLY, Some(shader!("d3d8/shaders/constant_7"))),
        device.create_pixel_shader(shader!("d3d8/shaders/pixel_model_2")),
        device.create_pixel_shader(&function),
    );
    let defining = shader!("d3d8/shaders/defined_green");
    (0..defining.len()).for_each(|length| {
        assert_refused(device.create_pixel_shader(&defining[..length]), HResult::D3DERR_INVALIDCALL)
    });
    Ok(())
}

#[case]
async fn there_are_256_vertex_and_8_pixel_constants(t: &Context) -> Result {
    let mut device = open(t, CreateFlags::SOFTWARE_VERTEXPROCESSING, &mut parameters()).await?;
    let mut two = [[0.0, 0.0, 1.0, 1.0]; 2];
    device.set_vertex_shader_constant(254, &two)?;
    device.set_pixel_shader_constant(6, &two)?;
    assert_invalid!(
        device.set_vertex_shader_constant(255, &two),
        device.get_vertex_shader_constant(255, &mut two),
        device.set_pixel_shader_constant(7, &[[1.0; 4]; 2]),
        device.get_pixel_shader_constant(u32::MAX, &mut two),
    );
    let shader = device.create_pixel_shader(shader!("d3d8/shaders/constant_7"))?;
    device.set_pixel_shader(shader)?;
    device.set_vertex_shader(Corner::FVF)?;
    device.set_render_state(RenderState::ZEnable, ZBuffer::False);
    draw(&mut device, &band(0..SIZE, 0.5, RED))?;
    pixels(&device).await?.assert_all(BLUE);
    Ok(())
}

#[case(once)]
async fn shaders_are_validated_against_caps(t: &Context) -> Result {
    let caps = direct3d(t).await?.get_device_caps(0, DeviceType::Hal)?;
    let (vertex, pixel) = (without_dcl(shader!("d3d8/shaders/color_of_c5")), shader!("d3d8/shaders/constant_7"));
    validate_vertex_shader(&vertex, Some(&POSITION_ONLY), Some(&caps))?;
    validate_pixel_shader(pixel, None)?;
    assert_invalid!(
        validate_vertex_shader(&vertex, None, Some(&Caps { vertex_shader_version: 0xFFFE_0100, ..caps })),
        validate_vertex_shader(&vertex, Some(&[vsd::reg(17, DeclType::Float1)]), None),
        validate_vertex_shader(shader!("d3d8/shaders/vertex_model_2"), None, None),
        validate_pixel_shader(pixel, Some(&Caps { pixel_shader_version: 0xFFFF_0103, ..caps })),
        validate_pixel_shader(&pixel[..8], None),
        validate_pixel_shader(&vertex, None),
    );
    Ok(())
}
