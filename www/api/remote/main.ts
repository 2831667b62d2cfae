/** The script that a worker runs: it answers requests from the service. */
import { moved } from "../assets.ts";
import { messageOf, PerdureError } from "../error.ts";
import { importAsIs, isNode } from "../platform.ts";
import type { Context, Reply, Request } from "./protocol.ts";
import { service } from "./service.ts";

interface Port {
  postMessage(reply: Reply, transfer: ArrayBuffer[]): void;
  addEventListener(type: "message", listener: (event: { data: Request }) => void): void;
}

/** The buffers in an answer, which can move to the other thread without a copy. */
function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  const isRecord = typeof value === "object" && value && !Array.isArray(value);
  return isRecord ? Object.values(value).flatMap(buffersIn) : [];
}

function serve(port: Port): void {
  const running = new Map<number, Context>();
  port.addEventListener("message", async ({ data }) => {
    if ("assets" in data) return void Object.assign(moved, data.assets);
    if ("cancel" in data) {
      const context = running.get(data.cancel);
      if (context) context.isCancelled = true;
      return;
    }
    const { id, method, args, graph } = data;
    const report = (progress: number) => port.postMessage({ id, progress }, []);
    const context = { graph, isCancelled: false, report };
    running.set(id, context);
    try {
      const value = await Reflect.get(service, method)(context, ...args);
      // A table of tracks has one array under several names.
      port.postMessage({ id, value }, [...new Set(buffersIn(value))]);
    } catch (thrown) {
      const { code, message, option, plain } =
        thrown instanceof PerdureError
          ? thrown
          : new PerdureError("worker_failed", messageOf(thrown));
      port.postMessage({ id, error: { code, message, option, plain } }, []);
    } finally {
      running.delete(id);
    }
  });
}

if (isNode) {
  importAsIs<{ parentPort: Port }>("node:worker_threads").then(({ parentPort }) =>
    serve(parentPort),
  );
} else {
  serve(globalThis as unknown as Port);
}
