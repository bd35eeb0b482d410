//! Transforms, the material, lights and clip planes.

use super::Device;
use crate::Result;
use crate::d3d9::error::{invalid, require};
use crate::d3d9::state::{Dirty, MAX_CLIP_PLANES, default_light, transform_slot};
use crate::d3d9::state_block::Entry;
use crate::d3d9::{ClipStatus, Light, LightType, Material, Matrix, Transform};

impl Device {
    /// Sets a matrix. A number that names none is ignored.
    #[doc(alias = "SetTransform")]
    #[inline]
    pub fn set_transform(&mut self, transform: Transform, matrix: &Matrix) {
        self.debug_transform(transform, matrix);
        if !self.records(|| Entry::Transform(transform, *matrix)) {
            self.store_transform(transform, matrix);
        }
    }

    #[inline]
    fn store_transform(&mut self, transform: Transform, matrix: &Matrix) {
        let Some(stored) = transform_slot(transform).map(|slot| &mut self.state.transforms[slot]) else { return };
        if bytemuck::bytes_of(stored) != bytemuck::bytes_of(matrix) {
            *stored = *matrix;
            self.link.dirty |= match transform {
                Transform::View => Dirty::FIXED_CAMERA,
                // The projection chooses between Z and W fog.
                Transform::Projection => Dirty::FIXED_CAMERA | Dirty::LEGACY,
                Transform(256..) => Dirty::FIXED_WORLD,
                _ => Dirty::FIXED_TEXTURE_MATRICES,
            };
        }
    }

    /// A matrix.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetTransform")]
    pub fn get_transform(&self, transform: Transform) -> Result<Matrix> {
        Ok(*self.readable("transforms")?.transform(transform))
    }

    /// Replaces a matrix by `matrix` times it. State blocks do not record this.
    #[doc(alias = "MultiplyTransform")]
    pub fn multiply_transform(&mut self, transform: Transform, matrix: &Matrix) {
        // Read as columns, each is its transpose, so the order turns round.
        let [first, second] = [matrix, self.state.transform(transform)].map(glam::Mat4::from_cols_array_2d);
        self.store_transform(transform, &(second * first).to_cols_array_2d());
    }

    /// Sets the material.
    #[doc(alias = "SetMaterial")]
    #[inline]
    pub fn set_material(&mut self, material: &Material) {
        if !self.records(|| Entry::Material(*material)) && self.state.material != *material {
            self.state.material = *material;
            self.link.dirty |= Dirty::FIXED_LIGHTS;
        }
    }

    /// The material.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetMaterial")]
    pub fn get_material(&self) -> Result<Material> {
        Ok(self.readable("the material")?.material)
    }

    /// Sets a light. Any index will do.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for an unknown type, and for a negative attenuation.
    #[doc(alias = "SetLight")]
    pub fn set_light(&mut self, index: u32, light: &Light) -> Result<()> {
        let attenuation = [light.attenuation0, light.attenuation1, light.attenuation2];
        require!((1..=3).contains(&light.light_type.0), "{:?} is not a type of light", light.light_type);
        require!(
            light.light_type == LightType::Directional || !attenuation.iter().any(|term| *term < 0.0),
            "the attenuation {attenuation:?} is negative"
        );
        if !self.records(|| Entry::Light(index, *light)) {
            self.store_light(index, light);
        }
        Ok(())
    }

    pub(crate) fn store_light(&mut self, index: u32, light: &Light) {
        let former = self.state.lights.insert(index, *light);
        if former.as_ref() != Some(light) && self.state.enabled_lights.contains(&index) {
            self.link.dirty |= Dirty::FIXED_LIGHTS;
            if former.is_none_or(|former| former.light_type != light.light_type) {
                self.link.dirty |= Dirty::FIXED_VERTEX;
            }
        }
    }

    /// A light that has been set or enabled.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a light that was never set or enabled, and on a pure device.
    #[doc(alias = "GetLight")]
    pub fn get_light(&self, index: u32) -> Result<Light> {
        self.readable("lights")?.lights.get(&index).copied().ok_or_else(|| invalid!("there is no light {index}"))
    }

    /// Switches a light. One that was never set is white and shines along z. Only the first eight enabled ones shine.
    #[doc(alias = "LightEnable")]
    pub fn light_enable(&mut self, index: u32, enable: bool) {
        if self.records(|| Entry::LightEnable(index, enable)) {
            return;
        }
        self.state.lights.entry(index).or_insert_with(default_light);
        let enabled = &mut self.state.enabled_lights;
        match (enabled.contains(&index), enable) {
            (false, true) => enabled.push(index),
            (true, false) => enabled.retain(|other| *other != index),
            _ => return,
        }
        self.link.dirty |= Dirty::FIXED_LIGHTS | Dirty::FIXED_VERTEX;
        self.debug_enabled_lights();
    }

    /// Whether a light is enabled.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a light that was never set or enabled, and on a pure device.
    #[doc(alias = "GetLightEnable")]
    pub fn get_light_enable(&self, index: u32) -> Result<bool> {
        self.get_light(index).map(|_| self.state.enabled_lights.contains(&index))
    }

    /// Sets a clip plane: in world space for fixed function, in clip space for a shader. Indices past the last plane
    /// name the last, as on Windows.
    #[doc(alias = "SetClipPlane")]
    pub fn set_clip_plane(&mut self, index: u32, plane: [f32; 4]) {
        self.debug_clip_plane(index);
        let index = plane_index(index);
        if !self.records(|| Entry::ClipPlane(index as u8, plane))
            && std::mem::replace(&mut self.state.clip_planes[index], plane) != plane
        {
            self.link.dirty |= Dirty::CLIP_PLANES;
        }
    }

    /// A clip plane.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetClipPlane")]
    pub fn get_clip_plane(&self, index: u32) -> Result<[f32; 4]> {
        Ok(self.readable("clip planes")?.clip_planes[plane_index(index)])
    }

    /// Sets the clip status. Draws do not update it, as with hardware vertex processing on Windows.
    #[doc(alias = "SetClipStatus")]
    pub fn set_clip_status(&mut self, status: ClipStatus) {
        self.clip_status = status;
    }

    /// The clip status.
    #[doc(alias = "GetClipStatus")]
    pub fn get_clip_status(&self) -> ClipStatus {
        self.clip_status
    }
}

fn plane_index(index: u32) -> usize {
    (index as usize).min(MAX_CLIP_PLANES - 1)
}
