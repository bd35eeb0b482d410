//! Shader constants.

use super::Device;
use crate::Result;
use crate::d3d9::state::{Bank, Register};
use crate::d3d9::state_block::Entry;

macro_rules! vectors {
    ($($set:ident $get:ident: $bank:ident $number:ty, $what:literal, $set_alias:literal $get_alias:literal;)*) => {$(
        #[doc = concat!("Sets the ", $what, " from register `start` on.")]
        ///
        /// # Errors
        /// `D3DERR_INVALIDCALL` if they reach past the last register.
        #[doc(alias = $set_alias)]
        #[inline]
        pub fn $set(&mut self, start: u32, values: &[[$number; 4]]) -> Result<()> {
            self.set_constants(Bank::$bank, start, bytemuck::cast_slice(values))
        }

        #[doc = concat!("Reads the ", $what, " from register `start` on.")]
        ///
        /// # Errors
        /// `D3DERR_INVALIDCALL` if they reach past the last register, and on a pure device.
        #[doc(alias = $get_alias)]
        pub fn $get(&self, start: u32, values: &mut [[$number; 4]]) -> Result<()> {
            values.copy_from_slice(bytemuck::cast_slice(self.constants(Bank::$bank, start, values.len())?));
            Ok(())
        }
    )*};
}

macro_rules! booleans {
    ($($set:ident $get:ident: $bank:ident, $what:literal, $set_alias:literal $get_alias:literal;)*) => {$(
        #[doc = concat!("Sets the ", $what, " from register `start` on.")]
        ///
        /// # Errors
        /// `D3DERR_INVALIDCALL` if they reach past the last register.
        #[doc(alias = $set_alias)]
        pub fn $set(&mut self, start: u32, values: &[bool]) -> Result<()> {
            self.state.constants[Bank::$bank as usize].range(start, values.len())?;
            let mut registers = (start..).zip(values);
            registers.try_for_each(|(at, value)| self.set_constants(Bank::$bank, at, &[[u32::from(*value), 0, 0, 0]]))
        }

        #[doc = concat!("Reads the ", $what, " from register `start` on.")]
        ///
        /// # Errors
        /// `D3DERR_INVALIDCALL` if they reach past the last register, and on a pure device.
        #[doc(alias = $get_alias)]
        pub fn $get(&self, start: u32, values: &mut [bool]) -> Result<()> {
            let registers = self.constants(Bank::$bank, start, values.len())?;
            values.iter_mut().zip(registers).for_each(|(value, register)| *value = register[0] != 0);
            Ok(())
        }
    )*};
}

impl Device {
    vectors! {
        set_vertex_shader_constant_f get_vertex_shader_constant_f: VertexFloat f32, "vertex shader's `c#`",
            "SetVertexShaderConstantF" "GetVertexShaderConstantF";
        set_vertex_shader_constant_i get_vertex_shader_constant_i: VertexInt i32, "vertex shader's `i#`",
            "SetVertexShaderConstantI" "GetVertexShaderConstantI";
        set_pixel_shader_constant_f get_pixel_shader_constant_f: PixelFloat f32, "pixel shader's `c#`",
            "SetPixelShaderConstantF" "GetPixelShaderConstantF";
        set_pixel_shader_constant_i get_pixel_shader_constant_i: PixelInt i32, "pixel shader's `i#`",
            "SetPixelShaderConstantI" "GetPixelShaderConstantI";
    }

    booleans! {
        set_vertex_shader_constant_b get_vertex_shader_constant_b: VertexBool, "vertex shader's `b#`",
            "SetVertexShaderConstantB" "GetVertexShaderConstantB";
        set_pixel_shader_constant_b get_pixel_shader_constant_b: PixelBool, "pixel shader's `b#`",
            "SetPixelShaderConstantB" "GetPixelShaderConstantB";
    }

    #[inline]
    pub(crate) fn set_constants(&mut self, bank: Bank, start: u32, values: &[Register]) -> Result<()> {
        let range = self.state.constants[bank as usize].range(start, values.len())?;
        if !self.records(|| Entry::Constants(bank, start, values.into()))
            && self.state.constants[bank as usize].store(range.start, values)
        {
            self.link.dirty_banks |= 1 << bank as u32;
        }
        Ok(())
    }

    fn constants(&self, bank: Bank, start: u32, count: usize) -> Result<&[Register]> {
        let registers = &self.readable("shader constants")?.constants[bank as usize];
        Ok(&registers.values[registers.range(start, count)?])
    }
}
