/** The messages between a thread and its worker. */
import type { ErrorFields } from "../error.ts";

export type Request =
  | { assets: Record<string, string> }
  | { id: number; method: string; args: unknown[]; graph: number }
  | { cancel: number };

export type Reply =
  | { id: number; progress: number }
  | { id: number; value: unknown }
  | { id: number; error: ErrorFields };

/** What a method in the worker knows of the call that it serves. */
export interface Context {
  /** The number of the graph that the call is about. */
  graph: number;
  isCancelled: boolean;
  report(share: number): void;
}
