//! State blocks, which are tokens.

use crate::d3d8::states::slot;
use crate::d3d8::{Device, PixelShader, StateBlock, StateBlockType, VertexShader};
use crate::d3d9::error::invalid;
use crate::{Result, d3d9};

/// A block that was made by its type has a second part, of the slots that Direct3D 9's types leave out.
pub(super) type Block = Vec<d3d9::StateBlock>;

impl Device {
    forward!(later: Device; "BeginStateBlock" fn begin_state_block(&mut self) -> Result<()>;);

    /// The block of what was recorded.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless a block is being recorded.
    #[doc(alias = "EndStateBlock")]
    pub fn end_state_block(&mut self) -> Result<StateBlock> {
        Ok(StateBlock(self.state_blocks.insert(vec![self.later.end_state_block()?])))
    }

    /// Saves all state, or the vertex or pixel part of it. Targets are no part of it.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for an unknown type, and while a block is being recorded.
    #[doc(alias = "CreateStateBlock")]
    pub fn create_state_block(&mut self, block_type: StateBlockType) -> Result<StateBlock> {
        let shared = self.later.create_state_block(block_type)?;
        let slots = match block_type {
            StateBlockType::VertexState => slot::OF_VERTEX,
            StateBlockType::PixelState => slot::OF_PIXEL,
            _ => &[slot::OF_VERTEX, slot::OF_PIXEL, slot::OF_NEITHER].concat(),
        };
        self.later.begin_state_block()?;
        for &slot in slots {
            self.later.set_render_slot(slot, self.slot(slot));
        }
        Ok(StateBlock(self.state_blocks.insert(vec![shared, self.later.end_state_block()?])))
    }

    /// Gives each setting in the block the device's present value.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` while a block is being recorded, and for a token that names none.
    #[doc(alias = "CaptureStateBlock")]
    pub fn capture_state_block(&mut self, block: StateBlock) -> Result<()> {
        self.check_block(block)?;
        self.state_blocks.get(block.0).into_iter().flatten().try_for_each(|part| part.capture(&self.later))
    }

    /// Gives the device each setting in the block, but a shader that has been deleted since.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` while a block is being recorded, and for a token that names none.
    #[doc(alias = "ApplyStateBlock")]
    pub fn apply_state_block(&mut self, block: StateBlock) -> Result<()> {
        if block == StateBlock::None {
            return Ok(());
        }
        self.check_block(block)?;
        let former = self.shaders();
        self.state_blocks.get(block.0).into_iter().flatten().try_for_each(|part| part.apply(&mut self.later))?;
        // A block holds handles, which may have come to stand for another shader or for none.
        let (vertex, pixel) = self.shaders();
        self.bind_vertex_shader(vertex).or_else(|_| self.bind_vertex_shader(former.0))?;
        self.bind_pixel_shader(pixel).or_else(|_| self.bind_pixel_shader(former.1))
    }

    /// Deletes a block.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` while a block is being recorded, and for a token that names none.
    #[doc(alias = "DeleteStateBlock")]
    pub fn delete_state_block(&mut self, block: StateBlock) -> Result<()> {
        self.check_block(block)?;
        self.state_blocks.remove(block.0);
        Ok(())
    }

    fn check_block(&self, block: StateBlock) -> Result<()> {
        self.later.require_not_recording()?;
        self.state_blocks
            .get(block.0)
            .map(drop)
            .ok_or_else(|| invalid!("{block:?} was never made, or has been deleted"))
    }

    fn shaders(&self) -> (VertexShader, PixelShader) {
        (VertexShader(self.slot(slot::VERTEX_SHADER)), PixelShader(self.slot(slot::PIXEL_SHADER)))
    }

    /// Has setters take effect even while a block is being recorded.
    pub(super) fn unrecorded<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let recording = self.later.recording.take();
        let result = change(self);
        self.later.recording = recording;
        result
    }
}
