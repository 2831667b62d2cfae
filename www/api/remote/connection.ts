/** Starts a worker, and turns calls to its service into promises. */
import { assetUrl, assetUrls } from "../assets.ts";
import { cancelled, errorOf, PerdureError } from "../error.ts";
import { importAsIs, isNode } from "../platform.ts";
import type { Context, Reply, Request } from "./protocol.ts";
import type { Service } from "./service.ts";

/** For any call that may be long. */
export interface CallOptions {
  /** Aborting makes the call fail with the code `cancelled`, unless it has already finished. */
  signal?: AbortSignal;
  /** Told now and then how much is done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

export type Args<Name extends keyof Service> = Service[Name] extends (
  context: Context,
  ...args: infer Rest
) => unknown
  ? Rest
  : never;

interface Thread {
  postMessage(request: Request): void;
  terminate(): unknown;
  /** In Node, whether the worker keeps the process alive. */
  ref?(): void;
  unref?(): void;
}

interface Pending extends CallOptions {
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** A worker's script must be of the page's origin, so one from elsewhere gets a go-between. */
function startInBrowser(url: string): Worker {
  if (url.startsWith(`${location.origin}/`)) return new Worker(url, { type: "module" });
  const script = new Blob([`importScripts(${JSON.stringify(url)})`], { type: "text/javascript" });
  const local = URL.createObjectURL(script);
  try {
    return new Worker(local);
  } finally {
    URL.revokeObjectURL(local);
  }
}

async function spawn(
  receive: (reply: Reply) => void,
  fail: (why: string) => void,
): Promise<Thread> {
  let thread: Thread;
  if (isNode) {
    const threads = await importAsIs<typeof import("node:worker_threads")>("node:worker_threads");
    // Flags such as --input-type suit the main script only.
    thread = new threads.Worker(new URL(assetUrl("thread")), { execArgv: [] })
      .on("message", receive)
      .on("error", (error: Error) => fail(error.message))
      .on("exit", () => fail("it stopped"));
  } else {
    const worker = startInBrowser(assetUrl("thread"));
    worker.onmessage = (event) => receive(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      fail(event.message ?? "its script could not be loaded, or the page's policy forbids workers");
    };
    thread = worker;
  }
  thread.postMessage({ assets: assetUrls() });
  return thread;
}

export class Connection {
  readonly #pending = new Map<number, Pending>();
  readonly #thread = spawn(
    (reply) => this.#receive(reply),
    (why) => this.close(new PerdureError("worker_failed", `the worker failed: ${why}`)),
  );
  #lastId = 0;
  #closedBy: PerdureError | undefined;

  /** `graph` is the number of the graph that the call is about, if it is about one. */
  async call<Name extends keyof Service>(
    method: Name,
    args: Args<Name>,
    options: CallOptions = {},
    graph = 0,
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    const thread = await this.#thread;
    if (this.#closedBy) throw this.#closedBy;
    if (options.signal?.aborted) throw cancelled();
    const id = ++this.#lastId;
    // The worker has the last word, so both sides agree on whether a view has changed.
    const cancel = () => thread.postMessage({ cancel: id });
    options.signal?.addEventListener("abort", cancel);
    thread.ref?.();
    try {
      return await new Promise<never>((resolve, reject) => {
        this.#pending.set(id, { ...options, resolve, reject } as Pending);
        thread.postMessage({ id, method, args, graph });
      });
    } finally {
      options.signal?.removeEventListener("abort", cancel);
      this.#pending.delete(id);
      if (this.#pending.size === 0) thread.unref?.();
    }
  }

  #receive(reply: Reply): void {
    const pending = this.#pending.get(reply.id);
    if ("progress" in reply) pending?.onProgress?.(reply.progress);
    else if ("value" in reply) pending?.resolve(reply.value);
    else pending?.reject(errorOf(reply.error));
  }

  /** Ends the worker. Calls in progress, and later ones, fail with `reason`. */
  close(reason: PerdureError): void {
    this.#closedBy ??= reason;
    for (const pending of this.#pending.values()) pending.reject(this.#closedBy);
    this.#thread.then(
      (thread) => thread.terminate(),
      () => {},
    );
  }

  /** Runs a call that cannot pause, so that cancelling it ends the worker. */
  async callOrClose<Name extends keyof Service>(
    method: Name,
    args: Args<Name>,
    options: CallOptions = {},
    graph = 0,
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    const close = () => this.close(cancelled());
    options.signal?.addEventListener("abort", close);
    try {
      return await this.call(method, args, options, graph);
    } catch (error) {
      close();
      throw error;
    } finally {
      options.signal?.removeEventListener("abort", close);
    }
  }
}
