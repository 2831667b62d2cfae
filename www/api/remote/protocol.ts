/** The messages between a thread and its worker. */
import type { ErrorCode } from "../error.ts";

export type Request =
  | { assets: Record<string, string> }
  | { id: number; method: string; args: unknown[] }
  | { cancel: number };

export type Reply =
  | { id: number; progress: number }
  | { id: number; value: unknown }
  | { id: number; error: { code: ErrorCode; message: string } };

/** What a method in the worker knows of the call that it serves. */
export interface Context {
  isCancelled: boolean;
  report(share: number): void;
}
