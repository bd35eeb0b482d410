// @ts-check
// Starts the example that each canvas is named after. An example reports a failure in the canvas's `data-error`.

/** @param {HTMLCanvasElement} canvas */
async function start(canvas) {
  new MutationObserver(() => {
    const caption = /** @type {HTMLElement} */ (canvas.nextElementSibling);
    caption.textContent = `The example stopped: ${canvas.dataset.error}`;
    caption.className = "error";
  }).observe(canvas, { attributeFilter: ["data-error"] });
  try {
    const { default: init } = await import(`./wasm/${canvas.id}.js`);
    await init();
  } catch (error) {
    canvas.dataset.error = String(error);
  }
}

if (await navigator.gpu?.requestAdapter()) {
  document.querySelectorAll("canvas").forEach(start);
  document.querySelector("iframe")?.setAttribute("src", "game/game.html");
} else {
  document.getElementById("examples")?.toggleAttribute("hidden", true);
  document.getElementById("no-webgpu")?.toggleAttribute("hidden", false);
}
