//! `ID3DXEffect` and `ID3DXEffectPool`.

mod create;
mod lookup;
mod manager;
mod passes;
mod values;

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use d3d_wgpu::d3d9::Matrix;
use d3d_wgpu::{HResult, Result};
use d3dx::effect::{Effect, Parameter, ParameterBlock, Pool};

use self::create::clone_effect;
use self::lookup::*;
use self::passes::*;
use self::values::*;
use super::shader::handles::HandleOrName;
use crate::com::*;
use crate::d3d9::INVALID_CALL;
use crate::d3d9::device::Device9;

struct Effect9 {
    /// The cell refuses a call that a state manager makes back into the effect, and the lock is the device's kind.
    state: DeviceLock<RefCell<State>>,
    /// Clones share their handles.
    names: Arc<Names>,
    is_cloneable: bool,
    _shaders: Vec<Ref>,
    pool: Option<Ref<Pool9>>,
    device: Ref<Device9>,
}

struct State {
    effect: Effect,
    manager: Option<Ref>,
    /// By the address of the box, which is the handle.
    blocks: HashMap<usize, Box<ParameterBlock>>,
}

type This = Object<Effect9>;

impl Effect9 {
    #[inline]
    fn with<R>(&self, body: impl FnOnce(&mut State) -> R) -> R {
        body(&mut self.state.lock().borrow_mut())
    }

    /// Runs `body` on the parameter that a handle or a name stands for.
    #[inline]
    fn at<R>(&self, handle: HandleOrName, body: impl FnOnce(&mut Effect, Parameter) -> Result<R>) -> Result<R> {
        self.with(|State { effect, .. }| body(effect, self.names.parameter(effect, handle)?))
    }
}

impl Class for Effect9 {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        get_desc, get_parameter_desc, get_technique_desc, get_pass_desc, get_function_desc,
        get_parameter, get_parameter_by_name, get_parameter_by_semantic, get_parameter_element,
        get_technique, get_technique_by_name, get_pass, get_pass_by_name, get_function, get_function,
        get_annotation, get_annotation_by_name,
        Hot(set_value), get_value,
        Hot(|this: &This, at: HandleOrName, value: Bool| this.at(at, |effect, at| effect.set_bool(at, value.get()))),
        |this: &This, at: HandleOrName, out: Out<Bool>| out.set(this.at(at, |effect, at| effect.get_bool(at))?.into()),
        Hot(set_bools), get_bools,
        Hot(|this: &This, at: HandleOrName, value: i32| this.at(at, |effect, at| effect.set_int(at, value))),
        |this: &This, at: HandleOrName, out: Out<i32>| out.set(this.at(at, |effect, at| effect.get_int(at))?),
        Hot(|this: &This, at: HandleOrName, values: In<i32>, count: u32| set_array(this, at, values, count, Effect::set_ints)),
        |this: &This, at: HandleOrName, out: Out<i32>, count: u32| get_array(this, at, out, count, Effect::get_ints),
        Hot(|this: &This, at: HandleOrName, value: f32| this.at(at, |effect, at| effect.set_float(at, value))),
        |this: &This, at: HandleOrName, out: Out<f32>| out.set(this.at(at, |effect, at| effect.get_float(at))?),
        Hot(|this: &This, at: HandleOrName, values: In<f32>, count: u32| set_array(this, at, values, count, Effect::set_floats)),
        get_floats,
        Hot(|this: &This, at: HandleOrName, value: In<[f32; 4]>| this.at(at, |effect, at| effect.set_vector(at, &value.get()?))),
        |this: &This, at: HandleOrName, out: Out<[f32; 4]>| out.set(this.at(at, |effect, at| effect.get_vector(at))?),
        Hot(|this: &This, at: HandleOrName, values: In<[f32; 4]>, count: u32| {
            set_array(this, at, values, count, Effect::set_vectors)
        }),
        get_vectors,
        Hot(|this: &This, at: HandleOrName, value: In<Matrix>| this.at(at, |effect, at| effect.set_matrix(at, &value.get()?))),
        |this: &This, at: HandleOrName, out: Out<Matrix>| out.set(this.at(at, |effect, at| effect.get_matrix(at))?),
        Hot(set_matrices::<false>), get_matrices::<false>, set_matrix_pointers::<false>, get_matrix_pointers::<false>,
        Hot(set_matrix_transpose), get_matrix_transpose,
        Hot(set_matrices::<true>), get_matrices::<true>, set_matrix_pointers::<true>, get_matrix_pointers::<true>,
        set_string, get_string, Hot(set_texture), get_texture, get_pixel_shader, get_vertex_shader, set_array_range,
        |this: &This, pool: Interface| pool.give(this.pool.clone()),
        set_technique, get_current_technique, validate_technique, find_next_valid_technique, is_parameter_used,
        begin, Hot(begin_pass), Hot(commit_changes), Hot(end_pass), end,
        |this: &This, device: Interface| device.give(this.device.clone()),
        |this: &This| this.with(|state| state.effect.on_lost_device()),
        // OnResetDevice: saved state is recorded again when it is next needed.
        |_: &This| (),
        set_state_manager,
        |this: &This, manager: Interface| manager.give(this.with(|state| state.manager.clone())),
        |this: &This| this.with(|state| state.effect.begin_parameter_block()),
        end_parameter_block, apply_parameter_block, delete_parameter_block, clone_effect, set_raw_value,
    ];
    const INTERFACES: &[Guid] =
        &[Guid::new(0xf6ceb4b3_4e4c_40dd_b883_8d8de5ea0cd5), Guid::new(0x017c18ac_103f_4417_8c51_6bf6ef1e56be)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

#[derive(Default)]
struct Pool9(Pool);

impl Class for Pool9 {
    type Handle = ();
    const VTABLE: Vtable = vtable![unknown::<Self>();];
    const INTERFACES: &[Guid] = &[Guid::new(0x9537ab04_3250_412e_8213_fcd2f8677933)];
    const NULL_ERROR: HResult = INVALID_CALL;
}
