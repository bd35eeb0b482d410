// @ts-check
// Has the browser compile what the translator writes.

import init, { Bytecode } from "../wasm/translator.js";

await init();
const adapter = await navigator.gpu.requestAdapter();
if (!adapter) throw new Error("the browser has no WebGPU adapter");
const device = await adapter.requestDevice({ requiredFeatures: /** @type {GPUFeatureName[]} */ ([...adapter.features]) });

/**
 * @param {string} base64 Bytecode.
 * @returns {Promise<{untranslated?: string, rejected?: string, lacking?: boolean}>} Why the translator or the browser
 *   refused it, or whether it needs a feature that the browser lacks.
 */
export async function compile(base64) {
  let code;
  try {
    const bytecode = new Bytecode(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    code = bytecode.wgsl();
    bytecode.free();
  } catch (error) {
    // A trap is a panic, not a refusal.
    if (error instanceof WebAssembly.RuntimeError) throw error;
    return { untranslated: String(error) };
  }
  // The devices ask for another variant where the browser lacks this.
  if (code.includes("enable clip_distances") && !device.features.has("clip-distances")) return { lacking: true };
  device.pushErrorScope("validation");
  device.createShaderModule({ code });
  return { rejected: (await device.popErrorScope())?.message };
}
