//! Constants by name.

use d3d_wgpu::HResult;
use d3dx::shader::{Class, ConstantTable, RegisterSet};

use crate::d3d9::fixture::*;
use crate::prelude::*;

#[case(once)]
async fn constants_are_laid_out_as_their_shader_reads_them(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    let table = ConstantTable::new(shader!("effects/scene/shapes"))?;
    let floats = |fixture: &Fixture, first, count| {
        let mut registers = vec![[0.0; 4]; count];
        fixture.get_vertex_shader_constant_f(first, &mut registers).map(|()| registers)
    };
    table.set_defaults(&mut fixture)?;
    assert_eq!(floats(&fixture, 3, 2)?, [[1.0, 2.0, 3.0, 0.0], [4.0, 5.0, 6.0, 0.0]]);

    let matrix = std::array::from_fn(|row| std::array::from_fn(|column| (10 * row + column) as f32));
    table.set_matrices(&mut fixture, "columns", &[matrix])?;
    table.set_matrices(&mut fixture, "rows", &[matrix])?;
    let columns = [[0.0, 10.0, 20.0, 30.0], [1.0, 11.0, 21.0, 31.0], [2.0, 12.0, 22.0, 32.0]];
    assert_eq!(floats(&fixture, 0, 3)?, columns);
    assert_eq!(floats(&fixture, 3, 2)?, [[0.0, 1.0, 2.0, 0.0], [10.0, 11.0, 12.0, 0.0]]);

    // There is data for one whole element only, and its `int` is truncated.
    table.set_floats(&mut fixture, "parts", &[1.5, 2.5, 3.5, 4.5])?;
    table.set_ints(&mut fixture, "parts[1].count", &[7])?;
    assert_eq!(floats(&fixture, 5, 4)?, [[1.5, 2.5, 0.0, 0.0], [3.0, 0.0, 0.0, 0.0], [0.0; 4], [7.0, 0.0, 0.0, 0.0]]);

    table.set_floats(&mut fixture, "rounds", &[5.9])?;
    table.set_floats(&mut fixture, "flag", &[0.25])?;
    let rounds = table.get_constant_desc("rounds")?;
    let (mut integers, mut booleans) = ([[0; 4]], [false]);
    fixture.get_vertex_shader_constant_i(0, &mut integers)?;
    fixture.get_vertex_shader_constant_b(0, &mut booleans)?;
    assert_eq!((integers, booleans), ([[5, 0, 1, 0]], [true]));
    assert_eq!(rounds.iter().map(|desc| desc.register_set).collect::<Vec<_>>(), [RegisterSet::Float, RegisterSet::Int]);
    assert_eq!(floats(&fixture, rounds[0].register_index, 1)?, [[5.0, 0.0, 0.0, 0.0]]);

    assert_eq!(table.get_constant_desc("rows")?[0].ty.class, Class::RowMajor);
    assert_refused(table.set_floats(&mut fixture, "parts[2]", &[0.0]), HResult::D3DERR_INVALIDCALL);
    Ok(())
}
