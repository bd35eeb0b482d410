//! Where parameters keep their values, alone or in a pool, and recorded changes to them.

use std::any::Any;
use std::ffi::{CStr, CString};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};
use std::sync::{Arc, Weak};

use d3d_shader_translate::effect::{Parameter as Declared, Value};
use d3d_shader_translate::reflection::Type;
use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{self, BaseTexture};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::Effect;
use crate::error::{invalid, require};

/// The value of one parameter. The effects of a pool share it, hence the atomics, which cost what plain words do.
/// As in D3DX, threads that set one parameter must take turns.
pub(super) struct Slot {
    /// Rises with each change, from 1, so that whatever was worked out from the value can tell that it is stale.
    version: AtomicUsize,
    numbers: Box<[AtomicU32]>,
    objects: Mutex<Vec<Object>>,
}

#[derive(Clone)]
pub(super) enum Object {
    Null,
    String(Arc<CStr>),
    /// With whatever else must live as long, such as a COM reference.
    Texture(BaseTexture, #[allow(dead_code, reason = "it is only held")] Option<Arc<dyn Any + Send + Sync>>),
}

impl Slot {
    pub fn new(parameter: &Declared) -> Self {
        let string = |text: &Vec<u8>| Object::String(CString::new(text.clone()).unwrap_or_default().into());
        let (numbers, objects) = match &parameter.value {
            Value::Numbers(numbers) => (&numbers[..], Vec::new()),
            Value::Strings(strings) => (&[][..], strings.iter().map(string).collect()),
            _ => (&[][..], vec![Object::Null; parameter.ty.count() as usize]),
        };
        Self {
            version: 1.into(),
            numbers: numbers.iter().copied().map(AtomicU32::new).collect(),
            objects: objects.into(),
        }
    }

    pub fn copy(&self, with_textures: bool) -> Self {
        let mut objects = self.objects.lock().clone();
        objects
            .iter_mut()
            .filter(|o| !with_textures && matches!(o, Object::Texture(..)))
            .for_each(|o| *o = Object::Null);
        let numbers = self.numbers.iter().map(|number| number.load(Relaxed).into()).collect();
        Self { version: 1.into(), numbers, objects: objects.into() }
    }

    /// Whether it has changed since `seen`, which is then brought up to date.
    #[inline]
    pub fn has_changed(&self, seen: &mut usize) -> bool {
        let version = self.version.load(Relaxed);
        std::mem::replace(seen, version) != version
    }

    fn touch(&self) {
        self.version.store(self.version.load(Relaxed).wrapping_add(1), Relaxed);
    }

    /// 0 past the end, which a shader can ask for if its constant table disagrees with the effect.
    #[inline]
    pub fn number(&self, position: u32) -> u32 {
        self.numbers.get(position as usize).map_or(0, |number| number.load(Relaxed))
    }

    #[inline]
    pub fn set_numbers(&self, first: u32, words: impl Iterator<Item = u32>) {
        let mut difference = 0;
        for (number, word) in self.numbers[first as usize..].iter().zip(words) {
            difference |= number.load(Relaxed) ^ word;
            number.store(word, Relaxed);
        }
        if difference != 0 {
            self.touch();
        }
    }

    pub fn object(&self, position: u32) -> Object {
        self.objects.lock()[position as usize].clone()
    }

    pub fn texture(&self, position: u32) -> Option<BaseTexture> {
        match &self.objects.lock()[position as usize] {
            Object::Texture(texture, _) => Some(texture.clone()),
            _ => None,
        }
    }

    pub fn holds(&self, position: u32, texture: Option<&BaseTexture>) -> bool {
        match &self.objects.lock()[position as usize] {
            Object::Texture(held, _) => Some(held) == texture,
            _ => texture.is_none(),
        }
    }

    pub fn set_object(&self, position: u32, object: Object) {
        // The former object is dropped after the lock, since that can run the application's code.
        let _former = std::mem::replace(&mut self.objects.lock()[position as usize], object);
        self.touch();
    }

    pub fn drop_default_pool_texture(&self) {
        let count = self.objects.lock().len() as u32;
        for position in (0..count).filter(|at| self.texture(*at).and_then(pool_of) == Some(d3d9::Pool::Default)) {
            self.set_object(position, Object::Null);
        }
    }
}

fn pool_of(texture: BaseTexture) -> Option<d3d9::Pool> {
    let flat = texture.to_texture().map(|flat| flat.get_level_desc(0).map(|desc| desc.pool));
    let cube = || texture.to_cube_texture().map(|cube| cube.get_level_desc(0).map(|desc| desc.pool));
    let volume = || texture.to_volume_texture().map(|volume| volume.get_level_desc(0).map(|desc| desc.pool));
    flat.or_else(cube).or_else(volume)?.ok()
}

/// Gives the `shared` parameters of several effects one value, where their names and types agree. A value lasts as
/// long as one of its effects.
#[derive(Clone, Default)]
#[doc(alias = "ID3DXEffectPool", alias = "D3DXCreateEffectPool")]
pub struct Pool(Arc<Mutex<FxHashMap<String, Vec<Pooled>>>>);

type Pooled = (Type, Weak<Slot>);

impl Pool {
    pub(super) fn slot(&self, parameter: &Declared) -> Arc<Slot> {
        if !parameter.shared {
            return Slot::new(parameter).into();
        }
        let mut pool = self.0.lock();
        let named = pool.entry(parameter.name.clone()).or_default();
        named.retain(|(_, slot)| slot.strong_count() > 0);
        named.iter().filter(|(ty, _)| *ty == parameter.ty).find_map(|(_, slot)| slot.upgrade()).unwrap_or_else(|| {
            let slot = Arc::new(Slot::new(parameter));
            named.push((parameter.ty.clone(), Arc::downgrade(&slot)));
            slot
        })
    }
}

/// Recorded changes to an effect's parameters.
#[derive(Clone, Default)]
pub struct ParameterBlock {
    pub(super) changes: Vec<(Arc<Slot>, u32, Change)>,
}

#[derive(Clone)]
pub(super) enum Change {
    Numbers(Vec<u32>),
    Object(Object),
}

impl ParameterBlock {
    /// Whether nothing was recorded.
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }
}

impl Effect {
    /// From here to [`end_parameter_block`](Self::end_parameter_block), setters are recorded and have no effect.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` while a block is being recorded.
    #[doc(alias = "BeginParameterBlock")]
    pub fn begin_parameter_block(&mut self) -> Result<()> {
        require!(self.recording.is_none(), "a parameter block has already begun");
        self.recording = Some(ParameterBlock::default());
        Ok(())
    }

    /// What was recorded.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if no block has begun.
    #[doc(alias = "EndParameterBlock")]
    pub fn end_parameter_block(&mut self) -> Result<ParameterBlock> {
        self.recording.take().ok_or_else(|| invalid!("no parameter block has begun"))
    }

    /// Makes the recorded changes, to the effect that recorded them.
    #[doc(alias = "ApplyParameterBlock")]
    pub fn apply_parameter_block(&mut self, block: &ParameterBlock) {
        if let Some(recording) = &mut self.recording {
            return recording.changes.extend_from_slice(&block.changes);
        }
        for (slot, first, change) in &block.changes {
            match change {
                Change::Numbers(words) => slot.set_numbers(*first, words.iter().copied()),
                Change::Object(object) => slot.set_object(*first, object.clone()),
            }
        }
    }
}
