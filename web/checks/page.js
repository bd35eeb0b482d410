// @ts-check
// Uses the page as a visitor does.

/**
 * @param {() => unknown} condition
 * @returns {Promise<void>}
 */
async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 50));
}

/** @type {(id: string) => string} */
const text = (id) => document.getElementById(id)?.textContent ?? "";

/**
 * Waits until every example has drawn this many frames or has failed.
 * @param {number} frames
 * @returns {Promise<string[]>} The failures.
 */
export async function examples(frames) {
  const canvases = [...document.querySelectorAll("canvas")];
  await until(() => canvases.every(({ dataset }) => dataset.error || Number(dataset.frames) >= frames));
  return canvases.flatMap(({ id, dataset }) => (dataset.error ? [`${id}: ${dataset.error}`] : []));
}

/**
 * Drops a file on the translator.
 * @param {string} name
 * @param {string} base64
 * @returns {Promise<Record<string, string | number>>} What the translator then shows.
 */
export async function drop(name, base64) {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
  document.getElementById("drop")?.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  await until(() => text("status").startsWith(name));
  const shown = ["status", "disassembly", "reflection", "wgsl"].map((id) => [id, text(id)]);
  return { ...Object.fromEntries(shown), markup: document.querySelectorAll("#status *, #translator pre *").length };
}

/** @returns {Promise<string>} The notice that the page shows in place of the examples. */
export async function notice() {
  await until(() => document.getElementById("no-webgpu")?.hidden === false);
  return text("no-webgpu");
}
