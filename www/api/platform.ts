/** The few things that differ between Node and browsers. */
import { messageOf, PerdureError } from "./error.ts";

/** False in a browser, and in a bundle that only mimics Node's globals. */
export const isNode = Object.prototype.toString.call(globalThis.process) === "[object process]";

/** Imports a module of Node's in a way that bundlers for the browser leave alone. */
export function importFromNode<T>(name: string): Promise<T> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ `node:${name}`);
}

async function compile(url: URL): Promise<WebAssembly.Module> {
  if (url.protocol === "file:" && isNode) {
    const fs = await importFromNode<typeof import("node:fs/promises")>("fs/promises");
    return WebAssembly.compile(await fs.readFile(url));
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Returns a function that loads a WebAssembly module once, and tries again after a failure. */
export function loader(
  url: () => URL,
  init: (options: { module_or_path: WebAssembly.Module }) => Promise<unknown>,
): () => Promise<unknown> {
  let loading: Promise<unknown> | undefined;
  return () => {
    loading ??= compile(url())
      .then((module) => init({ module_or_path: module }))
      .catch((cause) => {
        loading = undefined;
        const message =
          `could not load ${url()}: ${messageOf(cause)}. Perdure needs WebAssembly with SIMD, ` +
          "and 'wasm-unsafe-eval' in the script-src of any Content-Security-Policy";
        throw new PerdureError("load_failed", message, { cause });
      });
    return loading;
  };
}

/** Lets waiting messages be handled, without the delay that browsers add to timers. */
export function breathe(): Promise<void> {
  if (isNode) return new Promise((resolve) => setImmediate(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
