//! Constants that the shader defines, and relative addresses.

use super::flow;
use super::machine::{Machine, Vector, programs};
use crate::prelude::*;

const A: Vector = [0.5, 0.25, -0.75, 1.0];

/// From c10 on, each vertex constant holds its own number. The loop constants are those of [`flow::machine`].
async fn numbered(t: &Context) -> Result<Machine> {
    let mut m = flow::machine(t).await?;
    m.set_vertex_shader_constant_f(10, &(10..=255u8).map(|number| [number.into(); 4]).collect::<Vec<_>>())?;
    Ok(m)
}

#[case]
async fn a_definition_hides_the_applications_constant(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(addressing/def: vs_1_1 ps_1_1 ps_2_0), &[A], [0.5, -0.25, 0.125, 1.0])?;
    m.check(programs!(addressing/def_large: vs_1_1 ps_2_0), &[], [3.0, -2.0, 0.5, 1.0])?;
    m.check(programs!(componentwise/mov: vs_1_1 ps_2_0), &[], A)?;
    m.verify().await
}

#[case]
async fn pixel_shaders_of_model_1_clamp_their_constants(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(addressing/def_large: ps_1_4), &[], [1.0, -1.0, 0.5, 1.0])?;
    m.check(programs!(componentwise/mov: ps_1_1), &[[3.0, -2.0, 0.5, 1.0]], [1.0, -1.0, 0.5, 1.0])?;
    m.verify().await
}

#[case]
async fn the_last_register_of_each_profile_works(t: &Context) -> Result {
    let mut m = numbered(t).await?;
    m.check(programs!(addressing/last_constant: vs_2_0), &[], [255.0; 4])?;
    for (program, register) in [
        (programs!(addressing/last_constant: ps_1_1), 7),
        (programs!(addressing/last_constant: ps_2_0), 31),
        (programs!(addressing/last_constant: ps_3_0), 223),
    ] {
        let value = [register as f32 / 256.0; 4];
        m.set_pixel_shader_constant_f(register, &[value])?;
        m.check(program, &[], value)?;
    }
    m.check(programs!(addressing/last_temporary: vs_3_0 ps_3_0), &[A, [1.0; 4]], A.map(|x| x + 1.0))?;
    m.verify().await
}

#[case]
async fn mov_floors_an_address_and_mova_rounds_it(t: &Context) -> Result {
    let mut m = numbered(t).await?;
    for (offset, floored, rounded) in [(2.0, 22.0, 22.0), (1.6, 21.0, 22.0), (-1.4, 18.0, 19.0), (-1.6, 18.0, 18.0)] {
        m.check(programs!(addressing/address: vs_1_1), &[[offset; 4]], [floored; 4])?;
        m.check(programs!(addressing/address: vs_2_0), &[[offset; 4]], [rounded; 4])?;
    }
    let addresses = [[11.0, 22.0, 33.0, 255.0]];
    m.check(programs!(addressing/address_components: vs_2_0), &addresses, [255.0, 33.0, 22.0, 11.0])?;
    m.check(programs!(addressing/indexed_matrix: vs_1_1), &[[0.5; 4], [28.0; 4]], [60.0, 62.0, 64.0, 66.0])?;
    m.verify().await
}

#[case]
async fn an_address_out_of_range_reads_zero(t: &Context) -> Result {
    let mut m = numbered(t).await?;
    let rows: &[(&[Vector], _)] =
        &[(&[[235.0; 4]], [255.0; 4]), (&[[236.0; 4]], [0.0; 4]), (&[[-21.0; 4]], [0.0; 4]), (&[[1e6; 4]], [0.0; 4])];
    m.table(programs!(addressing/address: vs_1_1 vs_2_0), rows)?;
    m.verify().await
}

#[case]
async fn an_address_can_bring_back_a_base_past_the_last_register(t: &Context) -> Result {
    let mut m = numbered(t).await?;
    let rows: &[(&[Vector], _)] =
        &[(&[[-1630.0; 4]], [18.0; 4]), (&[[-1393.0; 4]], [255.0; 4]), (&[[-1392.0; 4]], [0.0; 4])];
    m.table(programs!(addressing/far_address: vs_2_0), rows)?;
    m.verify().await
}

#[case]
async fn an_address_finds_definitions(t: &Context) -> Result {
    let mut m = numbered(t).await?;
    for (programs, defined, supplied) in [
        (programs!(addressing/few_definitions: vs_2_0), [20.0, 22.0], [19.0, 21.0, 23.0]),
        (programs!(addressing/many_definitions: vs_2_0), [20.0, 62.0], [19.0, 61.0, 200.0]),
    ] {
        m.load(programs[0])?;
        defined.into_iter().try_for_each(|number: f32| m.run(&[[number; 4]], [-number, 0.0, 0.0, 0.0]))?;
        supplied.into_iter().try_for_each(|number| m.run(&[[number; 4]], [number; 4]))?;
    }
    m.verify().await
}

#[case]
async fn the_loop_counter_indexes_constants_inputs_and_outputs(t: &Context) -> Result {
    let mut m = numbered(t).await?;
    // aL is 2, 7 and 12 in a loop over i0, and 4 and 1 in one over i2.
    let (outer, inner) = (12.0 + 17.0 + 22.0, 14.0 + 11.0);
    m.check(programs!(addressing/loop_counter: vs_2_0), &[], [outer, inner, 0.0, 0.0])?;
    m.check(programs!(addressing/inner_counter: vs_3_0), &[], [3.0 * inner, 2.0 * outer, 0.0, 0.0])?;
    m.check(programs!(addressing/indexed_outputs: vs_3_0), &[], [12.0; 4])?;
    // Four times the start, twice v1, and v2.
    m.check(programs!(addressing/indexed_inputs: vs_3_0), &[[100.0; 4]], [412.0, 424.0, 436.0, 448.0])?;
    m.feed_coordinates(0, &[[100.0; 4], [10.0; 4], A])?;
    m.check(programs!(addressing/indexed_inputs: ps_3_0), &[], A.map(|x| x + 420.0))?;
    m.verify().await
}
