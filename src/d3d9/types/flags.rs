//! The flags that calls and structures take.

use super::flag_sets;

flag_sets! {
    /// `D3DCREATE_*`: the options of a device. They name exactly one kind of vertex processing.
    #[doc(alias = "D3DCREATE")]
    CreateFlags {
        FPU_PRESERVE = 0x2, "D3DCREATE_FPU_PRESERVE",
            "Leaves the x87 precision alone. Only the C libraries ever change it.";
        MULTITHREADED = 0x4, "D3DCREATE_MULTITHREADED",
            "Makes the C libraries take a lock in every call. Rust needs none.";
        PUREDEVICE = 0x10, "D3DCREATE_PUREDEVICE", "The getters of states, transforms and constants fail.";
        SOFTWARE_VERTEXPROCESSING = 0x20, "D3DCREATE_SOFTWARE_VERTEXPROCESSING",
            "Allows 8,192 vertex constants. Vertices run on the GPU all the same.";
        HARDWARE_VERTEXPROCESSING = 0x40, "D3DCREATE_HARDWARE_VERTEXPROCESSING",
            "The usual choice among the three kinds of vertex processing.";
        MIXED_VERTEXPROCESSING = 0x80, "D3DCREATE_MIXED_VERTEXPROCESSING",
            "The device can switch between the other two kinds.";
        DISABLE_DRIVER_MANAGEMENT = 0x100, "D3DCREATE_DISABLE_DRIVER_MANAGEMENT",
            "Has the runtime manage resources. It has no effect.";
        ADAPTERGROUP_DEVICE = 0x200, "D3DCREATE_ADAPTERGROUP_DEVICE",
            "One device for all heads of an adapter. Each adapter has one here.";
        DISABLE_DRIVER_MANAGEMENT_EX = 0x400, "D3DCREATE_DISABLE_DRIVER_MANAGEMENT_EX",
            "Has the runtime manage resources, and report a lack of memory. It has no effect.";
        NOWINDOWCHANGES = 0x800, "D3DCREATE_NOWINDOWCHANGES",
            "The C libraries leave the window's size and style alone.";
        DISABLE_PSGP_THREADING = 0x2000, "D3DCREATE_DISABLE_PSGP_THREADING",
            "Keeps software vertex processing on one thread. It has no effect.";
        ENABLE_PRESENTSTATS = 0x4000, "D3DCREATE_ENABLE_PRESENTSTATS",
            "Gathers statistics of presenting. It has no effect.";
        DISABLE_PRINTSCREEN = 0x8000, "D3DCREATE_DISABLE_PRINTSCREEN",
            "Leaves the Print Screen key alone, as always here.";
        SCREENSAVER = 0x1000_0000, "D3DCREATE_SCREENSAVER",
            "Allows screen savers over a full-screen device. It has no effect.";
    }

    /// `D3DUSAGE_*`: what a resource is for.
    #[doc(alias = "D3DUSAGE")]
    Usage {
        RENDERTARGET = 0x1, "D3DUSAGE_RENDERTARGET", "It can be drawn to. It must be in the default pool.";
        DEPTHSTENCIL = 0x2, "D3DUSAGE_DEPTHSTENCIL", "It can be the depth buffer. It must be in the default pool.";
        WRITEONLY = 0x8, "D3DUSAGE_WRITEONLY", "The application never reads the buffer.";
        SOFTWAREPROCESSING = 0x10, "D3DUSAGE_SOFTWAREPROCESSING",
            "The buffer is for software vertex processing. It has no effect.";
        DONOTCLIP = 0x20, "D3DUSAGE_DONOTCLIP", "The vertices never need clipping. It has no effect.";
        POINTS = 0x40, "D3DUSAGE_POINTS", "The buffer is for points. It has no effect.";
        RTPATCHES = 0x80, "D3DUSAGE_RTPATCHES", "The buffer is for rectangle and triangle patches. It has no effect.";
        NPATCHES = 0x100, "D3DUSAGE_NPATCHES", "The buffer is for N-patches. It has no effect.";
        DYNAMIC = 0x200, "D3DUSAGE_DYNAMIC",
            "It is written often. Locks can discard, and a texture in the default pool can be locked.";
        AUTOGENMIPMAP = 0x400, "D3DUSAGE_AUTOGENMIPMAP",
            "The texture shows one level, and the others are made from it.";
        DMAP = 0x4000, "D3DUSAGE_DMAP", "The texture is a displacement map, which no format can be.";
        QUERY_LEGACYBUMPMAP = 0x8000, "D3DUSAGE_QUERY_LEGACYBUMPMAP",
            "Asks `check_device_format` whether the format is for bump mapping.";
        QUERY_SRGBREAD = 0x1_0000, "D3DUSAGE_QUERY_SRGBREAD", "Asks whether the format can be sampled as sRGB.";
        QUERY_FILTER = 0x2_0000, "D3DUSAGE_QUERY_FILTER", "Asks whether the format can be filtered.";
        QUERY_SRGBWRITE = 0x4_0000, "D3DUSAGE_QUERY_SRGBWRITE", "Asks whether the format can be drawn to as sRGB.";
        QUERY_POSTPIXELSHADER_BLENDING = 0x8_0000, "D3DUSAGE_QUERY_POSTPIXELSHADER_BLENDING",
            "Asks whether a target of the format can blend.";
        QUERY_VERTEXTEXTURE = 0x10_0000, "D3DUSAGE_QUERY_VERTEXTEXTURE",
            "Asks whether vertex shaders can sample the format.";
        QUERY_WRAPANDMIP = 0x20_0000, "D3DUSAGE_QUERY_WRAPANDMIP", "Asks whether the format can wrap and have mips.";
    }

    /// `D3DLOCK_*`: what the application promises of a lock.
    #[doc(alias = "D3DLOCK")]
    LockFlags {
        READONLY = 0x10, "D3DLOCK_READONLY", "Nothing is written, so nothing is sent at the unlock.";
        NOSYSLOCK = 0x800, "D3DLOCK_NOSYSLOCK", "Takes no system-wide lock, as always here.";
        NOOVERWRITE = 0x1000, "D3DLOCK_NOOVERWRITE",
            "Promises to leave alone what earlier draws read of a dynamic buffer.";
        DISCARD = 0x2000, "D3DLOCK_DISCARD",
            "Gives up all contents of a dynamic resource. Earlier draws keep the old ones.";
        DONOTWAIT = 0x4000, "D3DLOCK_DONOTWAIT", "Fails with `D3DERR_WASSTILLDRAWING` in place of waiting for the GPU.";
        NO_DIRTY_UPDATE = 0x8000, "D3DLOCK_NO_DIRTY_UPDATE", "Does not mark the locked part of a texture as changed.";
    }

    /// `D3DCLEAR_*`: what a clear reaches.
    #[doc(alias = "D3DCLEAR")]
    ClearFlags {
        TARGET = 0x1, "D3DCLEAR_TARGET", "Every render target.";
        ZBUFFER = 0x2, "D3DCLEAR_ZBUFFER", "The depth.";
        STENCIL = 0x4, "D3DCLEAR_STENCIL", "The stencil.";
    }

    /// `D3DPRESENTFLAG_*`: the options of a swap chain.
    #[doc(alias = "D3DPRESENTFLAG")]
    PresentFlags {
        LOCKABLE_BACKBUFFER = 0x1, "D3DPRESENTFLAG_LOCKABLE_BACKBUFFER", "Single-sampled back buffers can be locked.";
        DISCARD_DEPTHSTENCIL = 0x2, "D3DPRESENTFLAG_DISCARD_DEPTHSTENCIL",
            "The depth buffer need not outlast a frame. It is kept all the same.";
        DEVICECLIP = 0x4, "D3DPRESENTFLAG_DEVICECLIP", "Clips a window to its monitor. It has no effect.";
        VIDEO = 0x10, "D3DPRESENTFLAG_VIDEO", "The frames are video. It has no effect.";
    }

    /// `D3DISSUE_*`: which end of a query this is.
    #[doc(alias = "D3DISSUE")]
    IssueFlags {
        END = 0x1, "D3DISSUE_END", "Ends the query, and asks for its result.";
        BEGIN = 0x2, "D3DISSUE_BEGIN", "Starts counting.";
    }

    /// `D3DGETDATA_*`: the options of asking for a query's result.
    #[doc(alias = "D3DGETDATA")]
    GetDataFlags {
        FLUSH = 0x1, "D3DGETDATA_FLUSH", "Submits the calls so far, so that the result will come.";
    }

    /// `D3DPV_*`: the options of `process_vertices`.
    #[doc(alias = "D3DPV")]
    ProcessVerticesFlags {
        DONOTCOPYDATA = 0x1, "D3DPV_DONOTCOPYDATA", "Leaves out the elements that processing does not change.";
    }
}
