/** Many strings cross into and out of WebAssembly far faster as a few long ones. */

export function joinTexts(texts: readonly string[]): string[] {
  const RUN = 16_384;
  return Array.from({ length: Math.ceil(texts.length / RUN) }, (_, at) =>
    texts
      .slice(at * RUN, (at + 1) * RUN)
      .map((text) => text.replaceAll("\0", "\ufffd"))
      .join("\0"),
  );
}

export const splitTexts = (runs: string[]): string[] => runs.flatMap((run) => run.split("\0"));
