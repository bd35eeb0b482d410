//! Techniques and passes.

use d3d_wgpu::{HResult, Result};
use d3dx::effect::Saved;

use super::manager::Manager;
use super::{State, This};
use crate::com::{Out, Ptr, Unknown};
use crate::d3dx::shader::handles::HandleOrName;

pub(super) fn set_technique(this: &This, technique: HandleOrName) -> Result<()> {
    this.with(|State { effect, .. }| effect.set_technique(this.names.technique(effect, technique)?))
}

pub(super) fn get_current_technique(this: &This) -> usize {
    this.names.techniques.handle(Some(this.with(|state| state.effect.get_current_technique().0)))
}

pub(super) fn validate_technique(this: &This, technique: HandleOrName) -> Result<()> {
    this.with(|State { effect, .. }| effect.validate_technique(this.names.technique_or_current(effect, technique)?))
}

pub(super) fn find_next_valid_technique(this: &This, after: HandleOrName, next: Out<usize>) -> Result<HResult> {
    this.with(|State { effect, .. }| {
        let skipped = if after.is_null() { 0 } else { this.names.technique(effect, after)?.0 as usize + 1 };
        let found = effect.techniques().skip(skipped).find(|technique| effect.validate_technique(*technique).is_ok());
        next.set(this.names.techniques.handle(found.map(|technique| technique.0)))?;
        Ok(if found.is_some() { HResult::S_OK } else { HResult::S_FALSE })
    })
}

pub(super) fn is_parameter_used(this: &This, parameter: HandleOrName, technique: HandleOrName) -> bool {
    let used = this.at(parameter, |effect, parameter| {
        Ok(effect.is_parameter_used(parameter, this.names.technique_or_current(effect, technique)?))
    });
    used.unwrap_or(false)
}

pub(super) fn begin(this: &This, passes: Out<u32>, flags: u32) -> Result<()> {
    // The flags name what is not saved, and the first of them stands for everything.
    let saved = if flags & 1 != 0 { Saved::empty() } else { Saved::from_bits_truncate(!flags) };
    passes.set_optional(this.with(|state| state.effect.begin(&mut this.device.lock(), saved))?);
    Ok(())
}

pub(super) fn begin_pass(this: &This, pass: u32) -> Result<()> {
    this.with(|State { effect, manager, .. }| match manager {
        Some(object) => effect.begin_pass(&mut Manager { object, device: &this.device }, pass),
        None => effect.begin_pass(&mut *this.device.lock(), pass),
    })
}

pub(super) fn commit_changes(this: &This) -> Result<()> {
    this.with(|State { effect, manager, .. }| match manager {
        Some(object) => effect.commit_changes(&mut Manager { object, device: &this.device }),
        None => effect.commit_changes(&mut *this.device.lock()),
    })
}

pub(super) fn end_pass(this: &This) -> Result<()> {
    this.with(|state| state.effect.end_pass())
}

pub(super) fn end(this: &This) -> Result<()> {
    this.with(|state| state.effect.end(&mut this.device.lock()))
}

pub(super) fn set_state_manager(this: &This, manager: Ptr) {
    let manager = manager.as_unknown().map(Unknown::new_ref);
    // The former one is released outside the effect, which its destructor may call.
    drop(this.with(|state| std::mem::replace(&mut state.manager, manager)));
}
