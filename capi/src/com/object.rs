//! COM objects and their reference counts.
//!
//! An object that wraps a Rust handle lives in that handle's [`UserData`], so it has one address for as long as the
//! Rust object exists, whoever keeps that alive. It owns a clone of the handle only while its public count is above 0.
//! Hence a bound resource survives its last `Release` and getters return the pointer that was set, as on Windows.
//!
//! Games also bind and release objects that are gone (Cars, Age of Pirates). So the header of such an object stays
//! readable and says that it was destroyed: it then binds as null, and its count stays 0.

use std::any::{TypeId, type_name};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use d3d_wgpu::{Error, HResult, Result, UserData};

use super::pointer::null;
use super::private_data::PrivateData;
use super::vtable::guard_as;
use super::{Argument, Entry, Extends, Guid, Hot, In, Interface, Vtable, class_memory, entry};

/// One kind of COM object. The value is whatever state the C interface needs beyond the Rust object's.
pub(crate) trait Class: Sized + 'static {
    /// The Rust handle that the object wraps, or `()`.
    type Handle: Clone;
    const VTABLE: Vtable;
    /// The interfaces that the vtable serves, `IUnknown` aside.
    const INTERFACES: &[Guid];
    /// What a method returns when a required pointer is null.
    const NULL_ERROR: HResult;

    /// `QueryInterface`.
    fn query(this: &Object<Self>, interface: Guid) -> Option<Ref> {
        this.query_listed(interface)
    }

    /// A lasting copy of the vtable, which mods and overlays write to. It is asked for once.
    fn writable_vtable() -> *const Entry {
        Self::VTABLE.entries().to_vec().leak().as_mut_ptr()
    }

    /// Runs when the application lets go of a device's child, which may live on.
    fn on_last_release(_this: &Object<Self>) {}
}

/// A handle of `d3d-wgpu`.
///
/// # Safety
/// A bitwise copy of any clone must stay usable for as long as the `UserData` exists: the handle is a reference-counted
/// pointer to the object that holds it, with at most some plain values.
pub(crate) unsafe trait Handle: Clone {
    fn slot(&self) -> &UserData;
}

/// Implements [`Handle`] for types that have a `user_data` method.
macro_rules! handles {
    ($($type:ty),* $(,)?) => {$(
        // SAFETY: every handle of `d3d-wgpu` is such a pointer.
        unsafe impl $crate::com::Handle for $type {
            fn slot(&self) -> &d3d_wgpu::UserData {
                self.user_data()
            }
        }
    )*};
}
pub(crate) use handles;

/// What an object's count does.
#[derive(Clone, Copy)]
pub(crate) enum Owner {
    /// The object is freed when its count reaches 0.
    Itself,
    /// While its count is above 0, the object holds its handle and one reference to this device.
    Device(Unknown),
    /// The object has no count but its container's: a level of a texture, or a second interface of an object.
    Container(Unknown),
    /// The object has been destroyed.
    Nobody,
}

/// The part of an object that is the same in every class.
#[repr(C)]
struct Header {
    vtable: *const Entry,
    class: TypeId,
    count: AtomicU32,
    owner: Owner,
    private_data: PrivateData,
}

/// What an interface pointer points to.
#[repr(C)]
pub(crate) struct Object<C: Class> {
    header: Header,
    handle: ManuallyDrop<C::Handle>,
    state: C,
}

// SAFETY: counts are atomic and handles are `Send` and `Sync`. Direct3D makes the application keep calls on a device
// apart unless it asked for the lock.
unsafe impl<C: Class> Send for Object<C> {}
// SAFETY: as above.
unsafe impl<C: Class> Sync for Object<C> {}

impl<C: Class<Handle = ()>> Object<C> {
    /// An object that its last `Release` frees.
    pub fn create(state: C) -> Ref<C> {
        let object = Box::new(Self::with(ManuallyDrop::new(()), Owner::Itself, state));
        object.header.count.store(1, Ordering::Relaxed);
        Ref(Unknown(NonNull::from(Box::leak(object)).cast()), PhantomData)
    }

    /// A further interface of `container`, which must keep the result for as long as it lives.
    pub fn part(container: Unknown, state: C) -> Box<Self> {
        Box::new(Self::with(ManuallyDrop::new(()), Owner::Container(container), state))
    }
}

/// The class in the header of an object that has been destroyed.
struct Destroyed;

/// What a handle's [`UserData`] holds.
struct Wrapper<C: Class>(NonNull<Object<C>>);

// SAFETY: it owns an `Object`, which is `Send` and `Sync`.
unsafe impl<C: Class> Send for Wrapper<C> {}
// SAFETY: as above.
unsafe impl<C: Class> Sync for Wrapper<C> {}

impl<C: Class> Wrapper<C> {
    fn new(object: Object<C>) -> Self {
        let place = class_memory::allocate();
        // SAFETY: the place is vacant.
        unsafe { place.write(object) };
        Self(place)
    }

    fn object(&self) -> &Object<C> {
        // SAFETY: this value owns the object.
        unsafe { self.0.as_ref() }
    }
}

impl<C: Class> Drop for Wrapper<C> {
    fn drop(&mut self) {
        let object = self.0.as_ptr();
        // SAFETY: this value owns the object, and its header stays valid.
        unsafe {
            (*object).header.class = TypeId::of::<Destroyed>();
            (*object).header.owner = Owner::Nobody;
            drop(std::mem::take(&mut (*object).header.private_data));
            (&raw mut (*object).state).drop_in_place();
        }
        class_memory::vacate(self.0);
    }
}

impl<C: Class<Handle: Handle>> Object<C> {
    /// A new reference to the wrapper of `handle`. `first` describes the wrapper if there is none yet.
    pub fn wrap(handle: &C::Handle, first: impl FnOnce() -> (Owner, C)) -> Ref<C> {
        let wrapper = handle.slot().get_or_init(|| {
            let (owner, state) = first();
            // SAFETY: `Handle` keeps this copy usable while the wrapper exists, and it is never dropped.
            Wrapper::new(Self::with(ManuallyDrop::new(unsafe { std::ptr::read(handle) }), owner, state))
        });
        wrapper.expect("a handle is wrapped by one class").object().new_ref()
    }

    /// The wrapper of `handle`, if it has one.
    pub fn of(handle: &C::Handle) -> Option<&Self> {
        handle.slot().get::<Wrapper<C>>().map(Wrapper::object)
    }
}

impl<C: Class> Object<C> {
    fn with(handle: ManuallyDrop<C::Handle>, owner: Owner, state: C) -> Self {
        let (class, count, private_data) = (TypeId::of::<C>(), AtomicU32::new(0), PrivateData::default());
        Self {
            header: Header { vtable: class_memory::vtable::<C>(), class, count, owner, private_data },
            handle,
            state,
        }
    }

    #[inline]
    pub fn handle(&self) -> &C::Handle {
        &self.handle
    }

    pub fn private_data(&self) -> &PrivateData {
        &self.header.private_data
    }

    /// The private data of the object that this is a further interface of, or else its own.
    pub fn identity_private_data(&self) -> &PrivateData {
        match self.header.owner {
            // SAFETY: a container is an object of ours, and outlives its parts.
            Owner::Container(container) => unsafe { &container.0.as_ref().private_data },
            _ => self.private_data(),
        }
    }

    /// Whether the application holds no reference.
    pub fn is_released(&self) -> bool {
        self.header.count.load(Ordering::Relaxed) == 0
    }

    pub fn as_unknown(&self) -> Unknown {
        Unknown(NonNull::from(self).cast())
    }

    pub fn new_ref(&self) -> Ref<C> {
        add_ref(self);
        Ref(self.as_unknown(), PhantomData)
    }

    /// A new reference, unless the application has let go of its last, perhaps on another thread just now.
    pub fn new_ref_if_held(&self) -> Option<Ref<C>> {
        let raise = |count| (count > 0).then_some(count + 1);
        let raised = self.header.count.try_update(Ordering::Relaxed, Ordering::Relaxed, raise);
        raised.ok().map(|_| Ref(self.as_unknown(), PhantomData))
    }

    /// The object whose count this one shares, or else the device that it keeps alive, or else itself.
    pub fn parent(&self) -> Unknown {
        match self.header.owner {
            Owner::Itself | Owner::Nobody => self.as_unknown(),
            Owner::Device(parent) | Owner::Container(parent) => parent,
        }
    }

    /// The last of the chain of parents.
    pub fn root(&self) -> Unknown {
        let mut object = self.as_unknown();
        // SAFETY: parents are objects of ours, and outlive their children.
        while let Owner::Device(parent) | Owner::Container(parent) = unsafe { object.0.as_ref() }.owner {
            object = parent;
        }
        object
    }

    /// The [`root`](Self::root), which must be of the class `D`.
    pub fn device<D: Class>(&self) -> &Object<D> {
        Ptr::<D>(Some(self.root()), PhantomData).downcast().expect("the object was made by a device of this class")
    }

    /// The [`parent`](Self::parent), which must be of the class `D`.
    pub fn container<D: Class>(&self) -> &Object<D> {
        Ptr::<D>(Some(self.parent()), PhantomData).downcast().expect("the object is part of one of this class")
    }

    /// The further interface that is kept in `part`, if `interface` is one of its class's.
    pub fn query_part<P>(&self, part: &OnceLock<Box<Object<P>>>, interface: Guid) -> Option<Ref>
    where
        P: Class<Handle = ()> + Default,
    {
        let part = || part.get_or_init(|| Object::part(self.as_unknown(), P::default()));
        P::INTERFACES.contains(&interface).then(|| part().new_ref().erase())
    }

    /// This object, if `interface` is `IUnknown` or one of [`Class::INTERFACES`].
    pub fn query_listed(&self, interface: Guid) -> Option<Ref> {
        (interface == Guid::UNKNOWN || C::INTERFACES.contains(&interface)).then(|| self.new_ref().erase())
    }
}

impl<C: Class> Deref for Object<C> {
    type Target = C;

    #[inline]
    fn deref(&self) -> &C {
        &self.state
    }
}

/// The methods of `IUnknown`, with which every vtable begins.
pub(crate) const fn unknown<C: Class>() -> Extends<(), 3> {
    Extends((), [entry::<C, _, _>(query_interface), entry::<C, _, _>(Hot(add_ref)), Entry(release::<C> as *const ())])
}

fn query_interface<C: Class>(this: &Object<C>, interface: In<Guid>, out: Interface) -> HResult {
    let (Ok(out), Ok(interface)) = (out.cleared(), interface.get()) else { return HResult::E_POINTER };
    let Some(object) = C::query(this, interface) else {
        log::debug!("{} has no interface {interface:?}", type_name::<C>());
        return HResult::E_NOINTERFACE;
    };
    out.set_optional(Some(object.into_raw()));
    HResult::S_OK
}

fn add_ref<C: Class>(this: &Object<C>) -> u32 {
    match this.header.owner {
        Owner::Container(container) => return container.add_ref(),
        Owner::Nobody => return 0,
        Owner::Itself | Owner::Device(_) => {}
    }
    let before = this.header.count.fetch_add(1, Ordering::Relaxed);
    if let (0, Owner::Device(device)) = (before, this.header.owner) {
        std::mem::forget(this.handle().clone());
        device.add_ref();
    }
    before + 1
}

/// Takes a raw pointer because the object may be gone before it returns.
unsafe extern "system" fn release<C: Class>(this: *mut Object<C>) -> u32 {
    // SAFETY: the object exists until the count has been lowered, and after that only for its last holder.
    guard_as::<true, _>("release", C::NULL_ERROR, || unsafe {
        let owner = (*this).header.owner;
        if let Owner::Container(container) = owner {
            return container.release();
        }
        // Releasing an object that only the device keeps alive is harmless on Windows, and games do it.
        let lowered =
            (*this).header.count.try_update(Ordering::AcqRel, Ordering::Relaxed, |count| count.checked_sub(1));
        match (lowered, owner) {
            // Destruction takes locks that a dead thread may hold, and the system frees everything anyway.
            (Ok(1), _) if crate::platform::other_threads_are_dead() => {}
            (Ok(1), Owner::Device(device)) => {
                C::on_last_release(&*this);
                drop(std::ptr::read((*this).handle()));
                device.release();
            }
            (Ok(1), _) => {
                // Private data may take and drop references to the object while it is being destroyed.
                (*this).header.count.store(u32::MAX / 2, Ordering::Relaxed);
                drop(Box::from_raw(this));
            }
            _ => {}
        }
        lowered.map_or(0, |before| before - 1)
    })
}

/// An `IUnknown *` that owns no reference, to any COM object. Whoever stores one must know that the object outlives it.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Unknown(NonNull<Header>);

#[repr(C)]
struct UnknownVtable {
    query_interface: unsafe extern "system" fn(Unknown, *const Guid, *mut Option<Unknown>) -> u32,
    add_ref: unsafe extern "system" fn(Unknown) -> u32,
    release: unsafe extern "system" fn(Unknown) -> u32,
}

impl Unknown {
    fn vtable(&self) -> &UnknownVtable {
        // SAFETY: every COM object begins with a pointer to these three methods.
        unsafe { self.0.cast::<&UnknownVtable>().read() }
    }

    fn add_ref(self) -> u32 {
        // SAFETY: the object is alive.
        unsafe { (self.vtable().add_ref)(self) }
    }

    /// # Safety
    /// The caller must own a reference.
    unsafe fn release(self) -> u32 {
        // SAFETY: the object is alive.
        unsafe { (self.vtable().release)(self) }
    }

    pub fn new_ref(self) -> Ref {
        self.add_ref();
        Ref(self, PhantomData)
    }

    /// `QueryInterface`.
    pub fn query(self, interface: Guid) -> Result<Ref> {
        let mut found = None;
        // SAFETY: the object is alive, and both pointers are valid.
        unsafe { (self.vtable().query_interface)(self, &interface, &mut found) };
        let missing = || Error::new(HResult::E_NOINTERFACE, format!("the object has no interface {interface:?}"));
        found.map(|found| Ref(found, PhantomData)).ok_or_else(missing)
    }
}

/// One reference to an object of the class `C`, or by default of any.
pub(crate) struct Ref<C = ()>(Unknown, PhantomData<C>);

impl<C> Ref<C> {
    pub fn into_raw(self) -> Unknown {
        ManuallyDrop::new(self).0
    }

    pub fn erase(self) -> Ref {
        Ref(self.into_raw(), PhantomData)
    }

    pub fn as_unknown(&self) -> Unknown {
        self.0
    }
}

impl Ref {
    /// The same reference, if it is to an object of the class `D`. The object must be one of ours.
    pub fn downcast<D: Class>(self) -> Option<Ref<D>> {
        Ptr::<D>(Some(self.0), PhantomData).downcast().map(Object::new_ref)
    }
}

impl<C: Class> Deref for Ref<C> {
    type Target = Object<C>;

    fn deref(&self) -> &Object<C> {
        // SAFETY: only an `Object<C>` makes a `Ref<C>`, and the reference keeps it alive.
        unsafe { self.0.0.cast().as_ref() }
    }
}

impl<C> Clone for Ref<C> {
    fn clone(&self) -> Self {
        self.0.add_ref();
        Self(self.0, PhantomData)
    }
}

impl<C> Drop for Ref<C> {
    fn drop(&mut self) {
        // SAFETY: this value owns one reference.
        unsafe { self.0.release() };
    }
}

/// An interface pointer that the application passes: null, or an object of the class `C` (by default of any).
/// What it gives out must not outlive the call.
#[repr(transparent)]
pub(crate) struct Ptr<C = ()>(Option<Unknown>, PhantomData<C>);

// SAFETY: a transparent wrapper of a nullable pointer.
unsafe impl<C> Argument for Ptr<C> {}

impl<C> Clone for Ptr<C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Ptr<C> {}

impl<C> Ptr<C> {
    /// The object, which may be the application's own.
    pub fn as_unknown(self) -> Option<Unknown> {
        self.0
    }

    /// Whether it is null, or to an object that has been destroyed. It must not be to one of the application's own.
    #[inline]
    pub fn is_nothing(self) -> bool {
        // SAFETY: as for `downcast`.
        self.0.is_none_or(|Unknown(header)| unsafe { header.as_ref().class } == TypeId::of::<Destroyed>())
    }

    /// The object if it is of the class `D`. The pointer must not be to an object of the application's own.
    #[inline]
    pub fn downcast<'call, D: Class>(self) -> Option<&'call Object<D>> {
        let Unknown(header) = self.0?;
        // SAFETY: Direct3D takes only its own objects, which all have a header, and that names the class.
        unsafe { (header.as_ref().class == TypeId::of::<D>()).then(|| header.cast().as_ref()) }
    }
}

impl<C: Class> Ptr<C> {
    #[inline]
    pub fn optional<'call>(self) -> Result<Option<&'call Object<C>>> {
        match self.downcast() {
            None if !self.is_nothing() => {
                Err(Error::new(C::NULL_ERROR, format!("the pointer is not to a {}", type_name::<C>())))
            }
            found => Ok(found),
        }
    }

    #[inline]
    pub fn optional_handle<'call>(self) -> Result<Option<&'call C::Handle>> {
        Ok(self.optional()?.map(Object::handle))
    }

    #[inline]
    pub fn handle<'call>(self) -> Result<&'call C::Handle> {
        self.optional_handle()?.ok_or_else(null)
    }
}
