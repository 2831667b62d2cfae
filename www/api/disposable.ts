/// <reference lib="esnext.disposable" preserve="true" />

/** The two ways to release something: `free()` and `using`. */
export function disposable<T>(free: () => T): { free(): T } & Disposable {
  return { free, [Symbol.dispose]: () => void free() };
}
