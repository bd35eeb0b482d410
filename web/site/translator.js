// @ts-check
// Shows what a dropped file translates to. Whatever comes from the file is set as text, never as markup.

import init, { Bytecode } from "./wasm/translator.js";

const PANES = /** @type {const} */ (["disassembly", "reflection", "wgsl"]);
/** Far more than any shader has: a larger file would only stall the page. */
const MOST_BYTES = 16 << 20;

const ready = init();

/** @type {(id: string) => HTMLElement} */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {File | undefined} file */
async function show(file) {
  if (!file) return;
  const status = element("status");
  /** @type {Bytecode | undefined} */
  let bytecode;
  for (const pane of PANES) element(pane).textContent = "";
  try {
    if (file.size > MOST_BYTES) throw new Error(`${file.size} bytes are too many for a shader`);
    await ready;
    bytecode = new Bytecode(new Uint8Array(await file.arrayBuffer()));
    for (const pane of PANES) element(pane).textContent = bytecode[pane]();
    status.textContent = `${file.name}: ${file.size} bytes`;
    status.className = "";
  } catch (error) {
    status.textContent = `${file.name}: ${error instanceof Error ? error.message : error}`;
    status.className = "error";
  } finally {
    bytecode?.free();
  }
}

// A file that misses the box must not replace the page.
addEventListener("dragover", (event) => {
  event.preventDefault();
  element("drop").classList.add("over");
});
addEventListener("dragleave", () => element("drop").classList.remove("over"));
addEventListener("drop", (event) => {
  event.preventDefault();
  element("drop").classList.remove("over");
  show(event.dataTransfer?.files[0]);
});

const input = /** @type {HTMLInputElement} */ (element("file"));
input.addEventListener("change", () => show(input.files?.[0]));
