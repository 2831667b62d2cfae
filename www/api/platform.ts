/** The few things that differ between Node and browsers. */
import { assetUrl } from "./assets.ts";
import { messageOf, PerdureError } from "./error.ts";

/** An address may be a whole file, as a `data:` URL. */
const MOST_URL_SHOWN = 300;

/** False in a browser, and in a bundle that only mimics Node's globals. */
export const isNode = Object.prototype.toString.call(globalThis.process) === "[object process]";

/** Imports a module in a way that bundlers leave alone. */
export function importAsIs<T>(specifier: string): Promise<T> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
}

/** In Node, once a first module has been loaded from a file. */
let fs: typeof import("node:fs") | undefined;

async function compile(url: string): Promise<WebAssembly.Module> {
  if (url.startsWith("file:") && isNode) {
    fs ??= await importAsIs<typeof import("node:fs")>("node:fs");
    return WebAssembly.compile(await fs.promises.readFile(new URL(url)));
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

type ModuleName = "engine" | "contacts" | "whole" | "table" | "sheet";

function loadFailure(name: ModuleName, cause: unknown): PerdureError {
  const message =
    cause instanceof WebAssembly.CompileError && /Content.Security|CSP/.test(cause.message)
      ? "the page's Content-Security-Policy forbids WebAssembly; add 'wasm-unsafe-eval' to its script-src"
      : `could not load ${assetUrl(name).slice(0, MOST_URL_SHOWN)}: ${messageOf(cause)}. Perdure needs that file, and WebAssembly with SIMD`;
  return new PerdureError("load_failed", message, { cause });
}

/** Returns a function that loads a WebAssembly module once, and tries again after a failure. */
export function loader(
  name: ModuleName,
  init: (options: { module_or_path: WebAssembly.Module }) => Promise<unknown>,
): () => Promise<unknown> {
  let loading: Promise<unknown> | undefined;
  return () => {
    loading ??= compile(assetUrl(name))
      .then((module) => init({ module_or_path: module }))
      .catch((cause) => {
        loading = undefined;
        throw loadFailure(name, cause);
      });
    return loading;
  };
}

function readNow(url: string): Uint8Array<ArrayBuffer> {
  if (fs) return fs.readFileSync(new URL(url));
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  // A page's own thread can wait only for text. In this encoding, each letter holds one byte.
  request.overrideMimeType("text/plain; charset=x-user-defined");
  request.send();
  if (request.status !== 200) throw new Error(`the server answered ${request.status}`);
  return Uint8Array.from(request.responseText, (letter) => letter.charCodeAt(0));
}

/** Loads a module without yielding, for a call that gives its answer at once. */
export function loadNow(
  name: ModuleName,
  init: (options: { module: BufferSource }) => unknown,
): void {
  try {
    init({ module: readNow(assetUrl(name)) });
  } catch (cause) {
    throw loadFailure(name, cause);
  }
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
