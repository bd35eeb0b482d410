//! `ID3D10InfoQueue`, which a device with `D3D10_CREATE_DEVICE_DEBUG` has.

mod store;

use std::sync::Arc;

use d3d_wgpu::{Engine, Error, HResult, Result};
use parking_lot::{Mutex, MutexGuard};
use store::{ERROR, Filter, Kind, RETRIEVAL, STORAGE, Store, UNKNOWN_ID, category};

use super::Device;
use super::child::invalid;
use crate::com::{Bool, Class, Guid, In, InOut, Object, Out, Ref, Void, Vtable, unknown, vtable};

/// `D3D10_MESSAGE_ID_STRING_FROM_APPLICATION`.
const FROM_APPLICATION: u32 = 11;
const CATEGORY: usize = 0;
const SEVERITY: usize = 1;
const ID: usize = 2;

/// The messages of one device.
#[derive(Clone, Default)]
pub(super) struct Messages(Arc<Mutex<Store>>);

impl Messages {
    /// Turns the debug layer on, and collects what it reports.
    pub fn of(engine: &Engine) -> Self {
        let messages = Self::default();
        let collector = messages.clone();
        engine.set_debug_layer(true);
        engine.set_debug_handler(move |message| collector.add(store::kind_of(message), message.to_string()));
        messages
    }

    pub fn add_refused_creation(&self, error: &Error) {
        self.add_and_log([category::STATE_CREATION, ERROR, UNKNOWN_ID], error.to_string());
    }

    /// Whether it is to be logged too.
    fn add(&self, kind: Kind, text: String) -> bool {
        let mut store = self.0.lock();
        let stored = store.add(kind, text.clone());
        let (breaks, muted) = (stored && store.breaks_on(kind), store.muted);
        drop(store);
        if breaks {
            log::error!("the program asked to stop at this: {text}");
            break_into_debugger();
        }
        stored && !muted
    }

    fn add_and_log(&self, kind: Kind, text: String) {
        if self.add(kind, text.clone()) {
            log::warn!("{text}");
        }
    }
}

fn break_into_debugger() {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    // SAFETY: it only raises the trap that the application has asked for.
    unsafe {
        std::arch::asm!("int3");
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: as above.
    unsafe {
        std::arch::asm!("brk #0xF000");
    }
}

#[derive(Default)]
pub(super) struct InfoQueue;

type This = Object<InfoQueue>;

impl Class for InfoQueue {
    type Handle = ();
    #[rustfmt::skip]
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        set_message_count_limit, Void(clear_stored_messages), get_message, count_allowed, count_denied, count_stored,
        count_retrievable, count_discarded, get_message_count_limit, add_filter_entries::<STORAGE>,
        get_filter::<STORAGE>, Void(clear_filter::<STORAGE>), push_empty_filter::<STORAGE>,
        push_copy_of_filter::<STORAGE>, push_filter::<STORAGE>, Void(pop_filter::<STORAGE>), get_stack_size::<STORAGE>,
        add_filter_entries::<RETRIEVAL>, get_filter::<RETRIEVAL>, Void(clear_filter::<RETRIEVAL>),
        push_empty_filter::<RETRIEVAL>, push_copy_of_filter::<RETRIEVAL>, push_filter::<RETRIEVAL>,
        Void(pop_filter::<RETRIEVAL>), get_stack_size::<RETRIEVAL>, add_message, add_application_message,
        set_break::<CATEGORY>, set_break::<SEVERITY>, set_break::<ID>, get_break::<CATEGORY>, get_break::<SEVERITY>,
        get_break::<ID>, Void(set_mute_debug_output), get_mute_debug_output,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0x1b940b17_2642_4d1f_ab1f_b99bad0c395f)];
    const NULL_ERROR: HResult = HResult::E_INVALIDARG;

    fn query(this: &This, interface: Guid) -> Option<Ref> {
        this.parent().query(interface).ok()
    }
}

/// `D3D10_MESSAGE`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Message {
    kind: Kind,
    description: Out<u8>,
    description_byte_length: usize,
}

/// One of the six lists of a `D3D10_INFO_QUEUE_FILTER`.
#[derive(Clone, Copy)]
#[repr(C)]
struct List<Pointer> {
    count: u32,
    values: Pointer,
}

type InFilter = In<[List<In<u32>>; 6]>;

fn messages(this: &This) -> &Messages {
    this.device::<Device>().messages.as_ref().expect("only a device with messages has this interface")
}

fn store(this: &This) -> MutexGuard<'_, Store> {
    messages(this).0.lock()
}

fn set_message_count_limit(this: &This, limit: u64) {
    store(this).set_limit(limit);
}

fn get_message_count_limit(this: &This) -> u64 {
    store(this).limit()
}

fn clear_stored_messages(this: &This) {
    store(this).messages.clear();
}

fn count_allowed(this: &This) -> u64 {
    store(this).allowed
}

fn count_denied(this: &This) -> u64 {
    store(this).denied
}

fn count_stored(this: &This) -> u64 {
    store(this).messages.len() as u64
}

fn count_retrievable(this: &This) -> u64 {
    store(this).retrievable().count() as u64
}

fn count_discarded(this: &This) -> u64 {
    store(this).discarded
}

/// Tells the size of a structure with `tail` after it, and returns where the tail is. `None` if only the size is wanted.
fn place_tail<T: Copy>(out: Out<T>, size: InOut<usize>, tail: &[u8]) -> Result<Option<Out<u8>>> {
    let (room, needed) = (size.get()?, size_of::<T>() + tail.len());
    size.set(needed)?;
    if out.is_null() {
        return Ok(None);
    }
    if room < needed {
        return Err(invalid(format!("{needed} bytes do not fit in {room}")));
    }
    // SAFETY: the application gave the size of its buffer.
    unsafe {
        let start = out.element(1).cast::<u8>();
        start.set_slice(tail).map(|()| Some(start))
    }
}

fn get_message(this: &This, index: u64, out: Out<Message>, size: InOut<usize>) -> Result<HResult> {
    let found = usize::try_from(index).ok().and_then(|index| store(this).retrievable().nth(index).cloned());
    let (kind, text) = found.ok_or_else(|| invalid(format!("there is no message {index}")))?;
    let text = text + "\0";
    let Some(description) = place_tail(out, size, text.as_bytes())? else { return Ok(HResult::S_FALSE) };
    out.set(Message { kind, description, description_byte_length: text.len() }).map(|()| HResult::S_OK)
}

fn read_filter(filter: InFilter) -> Result<Filter> {
    let mut read = Filter::default();
    for (to, List { count, values }) in read.0.iter_mut().zip(filter.get()?) {
        // SAFETY: the application gives the length of each list.
        *to = unsafe { values.slice(count as usize) }?.into_owned();
    }
    Ok(read)
}

fn add_filter_entries<const STACK: usize>(this: &This, filter: InFilter) -> Result<()> {
    read_filter(filter).map(|entries| store(this).filters[STACK].add_entries(entries))
}

fn get_filter<const STACK: usize>(this: &This, out: Out<[List<usize>; 6]>, size: InOut<usize>) -> Result<HResult> {
    let Filter(lists) = store(this).filters[STACK].top();
    let Some(start) = place_tail(out, size, bytemuck::cast_slice(&lists.concat()))? else {
        return Ok(HResult::S_FALSE);
    };
    let mut next = start.address();
    let lists = lists.map(|list| {
        let values = if list.is_empty() { 0 } else { next };
        next += size_of_val(&list[..]);
        List { count: list.len() as u32, values }
    });
    out.set(lists).map(|()| HResult::S_OK)
}

fn clear_filter<const STACK: usize>(this: &This) {
    if let Some(top) = store(this).filters[STACK].0.last_mut() {
        *top = Filter::default();
    }
}

fn push_empty_filter<const STACK: usize>(this: &This) {
    store(this).filters[STACK].0.push(Filter::default());
}

fn push_copy_of_filter<const STACK: usize>(this: &This) {
    let stack = &mut store(this).filters[STACK];
    stack.0.push(stack.top());
}

fn push_filter<const STACK: usize>(this: &This, filter: InFilter) -> Result<()> {
    read_filter(filter).map(|filter| store(this).filters[STACK].0.push(filter))
}

fn pop_filter<const STACK: usize>(this: &This) {
    store(this).filters[STACK].0.pop();
}

fn get_stack_size<const STACK: usize>(this: &This) -> u32 {
    store(this).filters[STACK].0.len() as u32
}

fn add_message(this: &This, category: u32, severity: u32, id: u32, description: In<u8>) -> Result<()> {
    // SAFETY: the application passes a string, and this stops at its end.
    let bytes: Vec<_> = unsafe { description.elements() }?.take_while(|byte| *byte != 0).collect();
    messages(this).add_and_log([category, severity, id], String::from_utf8_lossy(&bytes).into_owned());
    Ok(())
}

fn add_application_message(this: &This, severity: u32, description: In<u8>) -> Result<()> {
    add_message(this, category::APPLICATION_DEFINED, severity, FROM_APPLICATION, description)
}

fn set_break<const PART: usize>(this: &This, value: u32, enable: Bool) {
    let list = &mut store(this).breaks[PART];
    list.retain(|other| *other != value);
    list.extend(enable.get().then_some(value));
}

fn get_break<const PART: usize>(this: &This, value: u32) -> bool {
    store(this).breaks[PART].contains(&value)
}

fn set_mute_debug_output(this: &This, mute: Bool) {
    store(this).muted = mute.get();
}

fn get_mute_debug_output(this: &This) -> bool {
    store(this).muted
}
