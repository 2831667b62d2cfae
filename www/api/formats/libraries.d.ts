/** Flechette keeps the types of its inner modules in another folder than their code. */
declare module "@uwdata/flechette/src/decode/decode-ipc.js" {
  export * from "@uwdata/flechette/dist/types/decode/decode-ipc.js";
}

declare module "@uwdata/flechette/src/decode/table-from-ipc.js" {
  export * from "@uwdata/flechette/dist/types/decode/table-from-ipc.js";
}

declare module "lz4js/xxh32.js" {
  export function hash(seed: number, bytes: Uint8Array, from: number, length: number): number;
}
