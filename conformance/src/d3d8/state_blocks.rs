//! State block tokens, and the state that only Direct3D 8's blocks hold.

use super::prelude::*;

/// Gives a number to vertex state, pixel state, and state that is neither.
fn set_all(device: &mut Device, number: u32) -> d3d_wgpu::Result<()> {
    device.set_vertex_shader(Fvf::XYZ | Fvf(number << 8))?;
    device.set_render_state_raw(RenderState::PatchSegments.number(), number);
    device.set_render_state_raw(RenderState::SoftwareVertexProcessing.number(), number);
    device.set_render_state(RenderState::ZBias, number);
    device.set_render_state(RenderState::LinePattern, number);
    device.set_texture_stage_state(1, StageState::MaxMipLevel, number);
    device.set_indices(None, number);
    Ok(())
}

/// Asserts the number of each of those three kinds.
fn check_all(device: &Device, [vertex, pixel, neither]: [u32; 3]) -> d3d_wgpu::Result<()> {
    assert_eq!(device.get_vertex_shader()?.0 >> 8, vertex);
    assert_eq!([164, 153].map(|state| device.get_render_state_raw(state)), [vertex; 2].map(Ok));
    assert_eq!([47, 10].map(|state| device.get_render_state_raw(state)), [pixel; 2].map(Ok));
    assert_eq!(device.get_texture_stage_state(1, StageState::MaxMipLevel)?, pixel);
    assert_eq!(device.get_indices()?.1, neither);
    Ok(())
}

#[case(once)]
async fn each_type_holds_its_part(t: &Context) -> Result {
    use StateBlockType as T;
    let mut device = open(t, CreateFlags::MIXED_VERTEXPROCESSING, &mut parameters()).await?;
    for (block_type, held) in
        [(T::All, [true; 3]), (T::VertexState, [true, false, false]), (T::PixelState, [false, true, false])]
    {
        set_all(&mut device, 1)?;
        let block = device.create_state_block(block_type)?;
        set_all(&mut device, 2)?;
        device.apply_state_block(block)?;
        check_all(&device, held.map(|held| if held { 1 } else { 2 }))?;
        set_all(&mut device, 3)?;
        device.capture_state_block(block)?;
        set_all(&mut device, 4)?;
        device.apply_state_block(block)?;
        check_all(&device, held.map(|held| if held { 3 } else { 4 }))?;
    }
    Ok(())
}

#[case(once)]
async fn recording_changes_nothing_until_the_block_is_applied(t: &Context) -> Result {
    let mut device = open(t, CreateFlags::MIXED_VERTEXPROCESSING, &mut parameters()).await?;
    set_all(&mut device, 1)?;
    device.begin_state_block()?;
    set_all(&mut device, 2)?;
    let block = device.end_state_block()?;
    check_all(&device, [1; 3])?;
    device.apply_state_block(block)?;
    Ok(check_all(&device, [2; 3])?)
}

#[case]
async fn a_block_holds_the_handle_of_a_shader(t: &Context) -> Result {
    let mut device = device(t).await?;
    let green = device.create_pixel_shader(shader!("d3d8/shaders/defined_green"))?;
    device.begin_state_block()?;
    device.set_pixel_shader(green)?;
    let block = device.end_state_block()?;
    draw(&mut device, &band(0..4, 0.5, RED))?;
    device.apply_state_block(block)?;
    assert_eq!(device.get_pixel_shader()?, green);
    draw(&mut device, &band(4..8, 0.5, RED))?;

    // Deleting is not recorded, and a deleted shader does not come back.
    device.begin_state_block()?;
    device.delete_pixel_shader(green)?;
    device.end_state_block()?;
    draw(&mut device, &band(8..12, 0.5, BLUE))?;
    device.apply_state_block(block)?;
    assert_eq!(device.get_pixel_shader()?, PixelShader::None);
    draw(&mut device, &band(12..16, 0.5, WHITE))?;
    pixels(&device).await?.assert_each(|x, _| [RED, GREEN, BLUE, WHITE][x as usize / 4]);
    Ok(())
}

#[case(once)]
async fn a_token_works_until_it_is_deleted_and_not_while_recording(t: &Context) -> Result {
    let mut device = device(t).await?;
    let block = device.create_state_block(StateBlockType::All)?;
    assert_invalid!(device.create_state_block(StateBlockType(0)), device.end_state_block());
    device.begin_state_block()?;
    assert_invalid!(
        device.begin_state_block(),
        device.create_state_block(StateBlockType::All),
        device.apply_state_block(block),
        device.capture_state_block(block),
        device.delete_state_block(block),
    );
    let other = device.end_state_block()?;
    assert!(block != other && block != StateBlock::None);
    device.delete_state_block(block)?;
    assert_invalid!(
        device.apply_state_block(block),
        device.capture_state_block(block),
        device.delete_state_block(block)
    );
    device.apply_state_block(other)?;
    Ok(device.apply_state_block(StateBlock::None)?)
}
