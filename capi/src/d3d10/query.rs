//! `ID3D10Query` and `ID3D10Predicate`.

use d3d_wgpu::d3d10::{self, GetDataFlags, QueryData, QueryType};
use d3d_wgpu::{HResult, Result};

use super::child::{DEVICE_CHILD, child, create, invalid};
use super::{Device, decode, encode};
use crate::com::{Class, Guid, In, Interface, Object, Out, Ref, Void, Vtable, handles, vtable};

const PREDICATE: Guid = Guid::new(0x9b7e4c10_342c_4106_a19f_4f2704f689f0);

#[derive(Default)]
pub(super) struct Query;

handles!(d3d10::Query);

impl Class for Query {
    type Handle = d3d10::Query;
    const VTABLE: Vtable = vtable![child::<Self>(); Void(begin), Void(end), get_data, get_data_size, Void(get_desc)];
    const INTERFACES: &[Guid] = &[
        DEVICE_CHILD,
        Guid::new(0x9b7e4c0d_342c_4106_a19f_4f2704f689f0),
        Guid::new(0x9b7e4c0e_342c_4106_a19f_4f2704f689f0),
    ];
    const NULL_ERROR: HResult = HResult::E_INVALIDARG;

    fn query(this: &Object<Self>, interface: Guid) -> Option<Ref> {
        let predicate = interface == PREDICATE && this.handle().get_desc().query.is_predicate();
        this.query_listed(if predicate { Guid::UNKNOWN } else { interface })
    }
}

pub(super) fn create_query(this: &Object<Device>, desc: In<[u32; 2]>, out: Interface) -> Result<HResult> {
    create::<Query>(this, out, |device| device.create_query(&decode(desc.get()?)?))
}

pub(super) fn create_predicate(this: &Object<Device>, desc: In<[u32; 2]>, out: Interface) -> Result<HResult> {
    create::<Query>(this, out, |device| device.create_predicate(&decode(desc.get()?)?))
}

fn begin(this: &Object<Query>) {
    this.handle().begin();
}

fn end(this: &Object<Query>) {
    this.handle().end();
}

fn get_data(this: &Object<Query>, data: Out<u8>, size: u32, flags: u32) -> Result<HResult> {
    if size != 0 && (data.is_null() || size != get_data_size(this)) {
        return Err(invalid(format!("the result takes {} bytes, and there is room for {size}", get_data_size(this))));
    }
    let Some(result) = this.handle().get_data(GetDataFlags::from_bits_truncate(flags))? else {
        crate::platform::waiting::not_ready(this);
        return Ok(HResult::S_FALSE);
    };
    let pair = |first: u64, second: u64| [first, second, 0, 0, 0, 0, 0, 0];
    let numbers = match result {
        QueryData::Event => pair(1, 0),
        QueryData::Predicate(value) => pair(value.into(), 0),
        QueryData::Occlusion(value) | QueryData::Timestamp(value) => pair(value, 0),
        QueryData::TimestampDisjoint { frequency, disjoint } => pair(frequency, disjoint.into()),
        QueryData::SoStatistics { num_primitives_written: written, primitives_storage_needed: needed } => {
            pair(written, needed)
        }
        QueryData::PipelineStatistics(statistics) => bytemuck::cast(statistics),
        _ => pair(0, 0),
    };
    // SAFETY: the application gives the size.
    unsafe { data.set_slice(&bytemuck::bytes_of(&numbers)[..size as usize]) }.map(|()| HResult::S_OK)
}

fn get_data_size(this: &Object<Query>) -> u32 {
    match this.handle().get_desc().query {
        QueryType::Event | QueryType::OcclusionPredicate | QueryType::SoOverflowPredicate => 4,
        QueryType::Occlusion | QueryType::Timestamp => 8,
        QueryType::TimestampDisjoint | QueryType::SoStatistics => 16,
        QueryType::PipelineStatistics => 64,
    }
}

fn get_desc(this: &Object<Query>, desc: Out<[u32; 2]>) {
    desc.set_optional(encode(this.handle().get_desc()));
}
