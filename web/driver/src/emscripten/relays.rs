//! The module that fills the function table of a program's other threads.

use walrus::{Module, RefType};

use super::{put_in_table, signature, table_slots};

/// A module that puts an import of the same type in each slot that `library` uses. The import's name is the slot.
pub fn module_for(library: &Module) -> Vec<u8> {
    let mut relays = Module::default();
    let (table, _) = relays.add_import_table("env", "table", false, 0, None, RefType::FUNCREF);
    for (slot, function) in table_slots(library) {
        let (parameters, results) = signature(library, function);
        let of = relays.types.add(&parameters, &results);
        let (relay, _) = relays.add_import_func("slots", &slot.to_string(), of);
        put_in_table(&mut relays, table, slot, relay);
    }
    relays.emit_wasm()
}
