/** Remembers the last result, and gives it again while the arguments are the very same. */
export function memo<Args extends unknown[], T>(
  derive: (...args: Args) => T,
): (...args: Args) => T {
  let last: { args: Args; value: T } | undefined;
  return (...args) => {
    if (!last || last.args.some((arg, at) => arg !== args[at])) {
      last = { args, value: derive(...args) };
    }
    return last.value;
  };
}
