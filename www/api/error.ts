/** The kind of a failure. Codes are stable; messages may improve. */
export type ErrorCode =
  | "not_finite"
  | "length_mismatch"
  | "end_before_start"
  | "bad_coordinate"
  | "bad_argument"
  | "bad_distance"
  | "unknown_id"
  | "already_open"
  | "time_went_back"
  | "bad_file"
  | "bad_columns"
  | "limit"
  | "overflow"
  | "out_of_memory"
  | "freed"
  | "cancelled"
  | "load_failed"
  | "worker_failed";

/** A failure. The message names the value, the row and the remedy; the object stays usable. */
export class PerdureError extends Error {
  override readonly name = "PerdureError";
  readonly code: ErrorCode;
  /** The option of `readTable` that would mend it, if there is one. */
  option: string | undefined;
  /** The message with no option named, for an interface that offers the option beside it. */
  plain: string;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.plain = message;
  }
}

/** An error as it crosses from WebAssembly or from a worker. */
export type ErrorFields = Pick<PerdureError, "code" | "message" | "option" | "plain">;

export function errorOf(
  { code, message, option, plain }: ErrorFields,
  cause?: unknown,
): PerdureError {
  const options = cause === undefined ? undefined : { cause };
  return Object.assign(new PerdureError(code, message, options), { option, plain });
}

export function hasCode(thrown: unknown, ...codes: ErrorCode[]): boolean {
  return thrown instanceof PerdureError && codes.includes(thrown.code);
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Makes a `PerdureError` of the plain object that WebAssembly throws. */
export function revive(thrown: unknown): unknown {
  if (thrown instanceof RangeError) {
    return new PerdureError("out_of_memory", `${thrown.message}; ask for a smaller answer`);
  }
  if (thrown instanceof Error || typeof thrown !== "object" || !thrown) return thrown;
  return "code" in thrown ? errorOf(thrown as ErrorFields) : thrown;
}

export function freed(what: string): PerdureError {
  return new PerdureError("freed", `this ${what} was freed; create a new one`);
}

export function cancelled(): PerdureError {
  return new PerdureError("cancelled", "the call was cancelled");
}
