/** One graph's share of a worker. A graph and those that are restricted from it live in one. */
import { freed } from "../error.ts";
import type { Args, CallOptions, Connection } from "./connection.ts";
import type { Service } from "./service.ts";

export class Line {
  readonly #connection: Connection;
  /** The number that the worker knows the graph by. */
  readonly #key: number;
  /** The lines to that worker that are open. */
  readonly #open: Set<Line>;

  constructor(connection: Connection, key: number, open = new Set<Line>()) {
    this.#connection = connection;
    this.#key = key;
    this.#open = open.add(this);
  }

  /** The line to another graph in the same worker. */
  beside(key: number): Line {
    return new Line(this.#connection, key, this.#open);
  }

  async call<Name extends keyof Service>(
    method: Name,
    args: Args<Name>,
    options: CallOptions = {},
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    if (!this.#open.has(this)) throw freed("graph");
    return this.#connection.call(method, args, options, this.#key);
  }

  /** As `Connection.callOrClose`: cancelling it ends every graph in the worker. */
  callOrClose<Name extends keyof Service>(method: Name, args: Args<Name>, options?: CallOptions) {
    return this.#connection.callOrClose(method, args, options, this.#key);
  }

  /** Frees the graph, which ends its views and its calls. The last one ends the worker. */
  async close(): Promise<void> {
    if (!this.#open.delete(this)) return;
    if (this.#open.size === 0) return this.#connection.close(freed("graph"));
    // If the worker is gone, so is what it held.
    await this.#connection.call("release", [this.#key]).catch(() => {});
  }
}
