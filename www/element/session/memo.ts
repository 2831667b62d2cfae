/** Remembers the last result, and gives it again while what it `dependsOn` is the very same. */
export function memo<Args extends unknown[], T>(
  derive: (...args: Args) => T,
  dependsOn: (...args: Args) => unknown[] = (...args) => args,
): (...args: Args) => T {
  let last: { inputs: unknown[]; value: T } | undefined;
  return (...args) => {
    const inputs = dependsOn(...args);
    if (!last || last.inputs.some((input, at) => input !== inputs[at])) {
      last = { inputs, value: derive(...args) };
    }
    return last.value;
  };
}
