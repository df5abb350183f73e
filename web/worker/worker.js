/* global importScripts, reportError, wasm_bindgen */

// Starts the engine's wasm. A failure is reported as an error, which the page can hear.

importScripts("./ss7lab-worker.js");
wasm_bindgen({ module_or_path: "./ss7lab-worker_bg.wasm" }).catch((error) => reportError(error));
