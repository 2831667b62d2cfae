/** The compressions within Parquet and Arrow. Each throws on damage that its format can reveal. */
import { snappyUncompress } from "hyparquet";
import {
  decompressBrotli,
  decompressGzip,
  decompressLz4,
  decompressZstd,
} from "hyparquet-compressors";
import { hash as xxh32 } from "lz4js/xxh32.js";
import { crc32, damaged, verify, viewOf, xxh64 } from "./checksums.ts";

const WORD = 4;

const LZ4_MAGIC = 0x184d2204;
const LZ4_FLAGS = { blockChecksums: 0x10, contentSize: 0x08, contentChecksum: 0x04, dictionary: 1 };
/** Set in the size of a block that is not compressed. */
const LZ4_STORED = 0x8000_0000;
const LZ4_LEAST_MATCH = 4;

function checkSize(found: number, stated: number): void {
  if (found !== stated) throw new Error(`a part unpacks to ${found} bytes, and not ${stated}`);
}

/**
 * Unpacks one block after the `filled` bytes of `output`, which it may refer back to, and returns
 * how many are then filled. The libraries either cannot refer back, or make up what is out of range.
 */
function lz4Block(block: Uint8Array, output: Uint8Array, filled: number): number {
  let at = 0;
  let end = filled;
  const extended = (nibble: number) => {
    let length = nibble;
    for (let more = nibble === 0xf; more; more = block[at++] === 0xff) length += block[at];
    return length;
  };
  for (;;) {
    const token = block[at++];
    const literalsEnd = end + extended(token >> 4);
    if (!(literalsEnd <= output.length)) break;
    while (end < literalsEnd) output[end++] = block[at++];
    if (at === block.length) return end;
    const offset = block[at] + 256 * block[at + 1];
    at += 2;
    const matchEnd = end + extended(token & 0xf) + LZ4_LEAST_MATCH;
    if (!(offset > 0 && offset <= end && matchEnd <= output.length)) break;
    for (; end < matchEnd; end++) output[end] = output[end - offset];
  }
  throw new Error("an LZ4 block is damaged");
}

function lz4Frames(packed: Uint8Array, size: number): Uint8Array {
  const view = viewOf(packed);
  const output = new Uint8Array(size);
  let at = 0;
  let filled = 0;
  const word = () => {
    at += WORD;
    return view.getUint32(at - WORD, true);
  };
  while (filled < size && at < packed.length) {
    if (word() !== LZ4_MAGIC) throw new Error("an LZ4 frame lacks its mark");
    const flags = packed[at];
    if (flags & LZ4_FLAGS.dictionary) throw new Error("an LZ4 frame needs a dictionary");
    const descriptorSize = flags & LZ4_FLAGS.contentSize ? 2 + 2 * WORD : 2;
    verify((xxh32(0, packed, at, descriptorSize) >> 8) & 0xff, packed[at + descriptorSize]);
    at += descriptorSize + 1;
    const first = filled;
    for (let header = word(); header !== 0; header = word()) {
      const block = packed.subarray(at, at + (header % LZ4_STORED));
      at += block.length;
      if (flags & LZ4_FLAGS.blockChecksums) verify(xxh32(0, block, 0, block.length), word());
      if (header < LZ4_STORED) {
        filled = lz4Block(block, output, filled);
      } else {
        output.set(block, filled);
        filled += block.length;
      }
    }
    if (flags & LZ4_FLAGS.contentChecksum) verify(xxh32(0, output, first, filled - first), word());
  }
  checkSize(filled, size);
  return output;
}

/** One block with no frame, as Parquet has it. */
function lz4Raw(packed: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  checkSize(lz4Block(packed, output, 0), size);
  return output;
}

/** A member ends with its checksum and its size. That of several is only of the last one's bytes. */
function gzip(packed: Uint8Array, size: number): Uint8Array {
  const output = decompressGzip(packed, size);
  const trailer = viewOf(packed.subarray(-2 * WORD));
  const last = output.subarray(Math.max(0, output.length - trailer.getUint32(WORD, true)));
  verify(crc32(last), trailer.getUint32(0, true));
  return output;
}

const ZSTD_HAS_CHECKSUM = 0x04;

function zstd(packed: Uint8Array, size: number): Uint8Array {
  const output = decompressZstd(packed);
  checkSize(output.length, size);
  // Both formats give each part one frame.
  if (packed[WORD] & ZSTD_HAS_CHECKSUM)
    verify(xxh64(output), viewOf(packed).getUint32(packed.length - WORD, true));
  return output;
}

function snappy(packed: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  snappyUncompress(packed, output);
  return output;
}

type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

const guarded =
  (unpack: Unpack): Unpack =>
  (packed, size) => {
    try {
      return unpack(packed, size);
    } catch (cause) {
      throw damaged(Object(cause).message);
    }
  };

export const compressors = {
  SNAPPY: guarded(snappy),
  GZIP: guarded(gzip),
  BROTLI: guarded(decompressBrotli),
  ZSTD: guarded(zstd),
  LZ4: guarded(decompressLz4),
  LZ4_RAW: guarded(lz4Raw),
  LZ4_FRAME: guarded(lz4Frames),
};
