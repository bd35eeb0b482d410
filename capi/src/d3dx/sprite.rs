//! `ID3DXSprite`, of Direct3D 9 and 8.

use d3d_wgpu::d3d9::Rect;
use d3d_wgpu::{HResult, Result};
use d3dx::glam::{Mat4, Quat, Vec2, Vec3};
use d3dx::math::{Hand, matrix_transformation};
use d3dx::sprite::{Sprite, SpriteFlags};
use parking_lot::Mutex;

use super::device::AnyDevice;
use super::exports;
use crate::com::*;
use crate::d3d8::resource::Texture8;
use crate::d3d9::texture::Texture9;
use crate::d3d9::{INVALID_CALL, invalid};

pub(super) struct Sprite9 {
    pub sprite: Mutex<Sprite>,
    /// The references that waiting sprites hold.
    textures: Mutex<Vec<Ref>>,
    device: AnyDevice,
}

type This = Object<Sprite9>;

impl Class for Sprite9 {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        |this: &This, out: Interface| this.device.give(out),
        |this: &This, out: Out<Mat4>| out.set(this.sprite.lock().transform),
        |this: &This, matrix: In<Mat4>| matrix.get().map(|matrix| this.sprite.lock().transform = matrix),
        |this: &This, world: In<Mat4>, view: In<Mat4>| set_world_view(this, Hand::Right, [world, view]),
        |this: &This, world: In<Mat4>, view: In<Mat4>| set_world_view(this, Hand::Left, [world, view]),
        begin, draw, flush, end, abandon, abandon,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0xba0b762d_7d28_43ec_b9dc_2f84443b0614)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

fn set_world_view(this: &This, hand: Hand, matrices: [In<Mat4>; 2]) {
    let [world, view] = matrices.map(|matrix| matrix.optional().unwrap_or(Mat4::IDENTITY));
    this.sprite.lock().set_world_view(hand, &world, &view);
}

fn begin(this: &This, flags: u32) -> Result<()> {
    let mut sprite = this.sprite.lock();
    this.device.with(|device| sprite.begin(device, SpriteFlags::from_bits_retain(flags)))
}

fn draw(this: &This, texture: Ptr<Texture9>, rect: In<Rect>, center: In<Vec3>, at: In<Vec3>, color: u32) -> Result<()> {
    let [center, at] = [center, at].map(|point| point.optional().unwrap_or(Vec3::ZERO));
    let mut sprite = this.sprite.lock();
    sprite.draw(texture.handle()?, rect.optional(), center, at, color)?;
    if sprite.flags().is_some_and(|flags| !flags.contains(SpriteFlags::DO_NOT_ADDREF_TEXTURE)) {
        this.textures.lock().extend(texture.as_unknown().map(Unknown::new_ref));
    }
    Ok(())
}

fn flush(this: &This) -> Result<()> {
    let (_released, mut sprite) = (std::mem::take(&mut *this.textures.lock()), this.sprite.lock());
    this.device.with(|device| sprite.flush(device))
}

fn end(this: &This) -> Result<()> {
    let (_released, mut sprite) = (std::mem::take(&mut *this.textures.lock()), this.sprite.lock());
    this.device.with(|device| sprite.end(device))
}

fn abandon(this: &This) {
    this.sprite.lock().abandon();
    this.textures.lock().clear();
}

/// It draws each sprite at once, and needs no `Begin`.
struct Sprite8 {
    sprite: Mutex<Sprite>,
    device: AnyDevice,
}

impl Class for Sprite8 {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        |this: &Object<Self>, out: Interface| this.device.give(out),
        Self::begin, Self::draw, Self::draw_transform, Self::end, Self::abandon, Self::abandon,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0x13d69d15_f9b0_4e0f_b39e_c91eb33f6ce7)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl Sprite8 {
    fn begin(this: &Object<Self>) -> Result<()> {
        let mut sprite = this.sprite.lock();
        this.device.with(|device| sprite.begin(device, SpriteFlags::ALPHABLEND))
    }

    fn end(this: &Object<Self>) -> Result<()> {
        let mut sprite = this.sprite.lock();
        this.device.with(|device| sprite.end(device))
    }

    fn abandon(this: &Object<Self>) {
        this.sprite.lock().abandon();
    }

    fn draw(
        this: &Object<Self>,
        texture: Ptr<Texture8>,
        rect: In<Rect>,
        scaling: In<Vec2>,
        center: In<Vec2>,
        rotation: f32,
        translation: In<Vec2>,
        color: u32,
    ) -> Result<()> {
        let [center, translation] = [center, translation].map(|it| it.optional().unwrap_or(Vec2::ZERO).extend(0.0));
        let scaling = scaling.optional().unwrap_or(Vec2::ONE).extend(1.0);
        // The angle is counter-clockwise on the screen, where y points down.
        let rotation = Quat::from_rotation_z(-rotation);
        let transform = matrix_transformation(Vec3::ZERO, Quat::IDENTITY, scaling, center, rotation, translation);
        this.show(texture, rect, transform, color)
    }

    fn draw_transform(
        this: &Object<Self>,
        texture: Ptr<Texture8>,
        rect: In<Rect>,
        transform: In<Mat4>,
        color: u32,
    ) -> Result<()> {
        this.show(texture, rect, transform.optional().unwrap_or(Mat4::IDENTITY), color)
    }

    fn show(&self, texture: Ptr<Texture8>, rect: In<Rect>, transform: Mat4, color: u32) -> Result<()> {
        let texture = texture.handle()?.as_d3d9().to_texture().ok_or_else(|| invalid("a sprite needs a 2D texture"))?;
        let mut sprite = self.sprite.lock();
        sprite.transform = transform;
        self.device.with(|device| {
            let is_alone = sprite.flags().is_none();
            if is_alone {
                sprite.begin(device, SpriteFlags::ALPHABLEND)?;
            }
            let added = sprite.draw(&texture, rect.optional(), Vec3::ZERO, Vec3::ZERO, color);
            added.and(if is_alone { sprite.end(device) } else { sprite.flush(device) })
        })
    }
}

exports! {
    fn D3DXCreateSprite(device: Ptr, out: Interface) {
        let (out, device, sprite) = (out.cleared()?, AnyDevice::new(device)?, Mutex::default());
        match device {
            AnyDevice::Eight(_) => out.give(Object::create(Sprite8 { sprite, device })),
            AnyDevice::Nine(_) => out.give(Object::create(Sprite9 { sprite, textures: Mutex::default(), device })),
        }
    }
}
