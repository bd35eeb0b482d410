//! The end of the process.

/// Whether Windows has stopped every other thread, wherever it was, and is telling the libraries that the process ends.
pub(crate) fn other_threads_are_dead() -> bool {
    cfg_select! {
        windows => {
            #[link(name = "ntdll")]
            unsafe extern "system" {
                // It takes nothing and reads a flag.
                safe fn RtlDllShutdownInProgress() -> u8;
            }
            RtlDllShutdownInProgress() != 0
        }
        _ => { false }
    }
}
