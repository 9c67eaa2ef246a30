// The entry of the packed player's script. The page and its workers share most of their code, so the one script serves as
// all of them, and a packed show holds that code once. `workersFromOwnScript` in src/build/plugins.ts starts the workers.

/** The entry of each worker, by its file's name, which the worker is given as its own name. */
const WORKERS: Readonly<Record<string, () => Promise<unknown>>> = {
  "cpu-worker": () => import("../cpu/cpu-worker.ts"),
  "reference-worker": () => import("../player/render/reference-worker.ts"),
};

if (typeof document === "undefined") {
  void WORKERS[self.name]?.();
} else {
  const script = new Blob([document.currentScript?.textContent ?? ""], { type: "text/javascript" });
  Object.assign(window, { packedScriptUrl: URL.createObjectURL(script) });
  void import("./packed.ts");
}
