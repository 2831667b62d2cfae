/** The figures that a user or a maintainer would act on. Each sums up the rows that it matches. */
import type { Row } from "./measure.ts";

export interface Section {
  title: string;
  /** What its figures are. */
  unit: string;
  /** By name, a pattern for the `what` of the rows. */
  figures: Record<string, RegExp>;
}

const MILLION_POINTS = /^Count `(uniform|towns)` .*: kdbush/;
const BUSY_PLACE = /^Count `station` .*: kdbush/;
const NATIVELY = /^Count .* natively: fastest peer/;
const TRACKS = /^Count `\w+` .*: flatbush/;
const SMALL_STEP = /^`towns`: list afresh \/ (τ|ε|radius)/;

export const SECTIONS: Section[] = [
  {
    title: "Against peers",
    unit: "Times faster",
    figures: {
      "Count the triangles of a million points, against kdbush": MILLION_POINTS,
      "List them, against kdbush": /^List `\w+` .*: kdbush/,
      "Count those of one busy place, against kdbush": BUSY_PLACE,
      "Count 50,000 points of 64 dimensions, against SciPy": /^Count `embedding` .*: SciPy/,
      "Count natively on one thread, against the fastest peer": NATIVELY,
      "Count the triangles of a million fixes, against flatbush": TRACKS,
      "List the contacts of tracks, against MEOS": /MEOS \/ Perdure/,
      "List the groups of a contact list, against NetworkX": /NetworkX on each/,
      "Count herds, against snapshots at every fix": /^Herds of .*: snapshots 1 apart/,
      "Read and count visits, against DuckDB": /^Read .* visits/,
      "Follow a feed of a million fixes, against one pass of flatbush": /^Follow `/,
      "Shuffle the caribou 199 times, against flatbush": /shuffles of the caribou/,
      "Read and total a school's contacts, against pandas": /^Read a school's/,
      "Count from a pandas frame, against SciPy": /pandas frame: SciPy/,
      "Read a million rows, against pandas": /^Read 1,000,000 rows .*: pandas/,
    },
  },
  {
    title: "What saves time",
    unit: "Times faster",
    figures: {
      "A small step of τ, ε or the radius on points, against listing afresh": SMALL_STEP,
      "The same for scored pairs": /^`towns` \(200,000\), `(sum|union:3)`: list afresh/,
      "A small step of τ, ε or the bridge on tracks, against a fresh count":
        /^`herds`: the whole count \//,
      "Counting a crowd at ε = 0.5, against ε = 0": /^`crowd` \(20,000\), count: ε = 0/,
      "Two threads, against one": /one thread \/ two/,
    },
  },
  {
    title: "What costs time",
    unit: "Times as long",
    figures: {
      "The first step of ε or the radius on points, against listing afresh": /: the first step of /,
      "A jump of ε or the radius on points, against listing afresh":
        /: (ε 0.1 ↔ 0.5|radius by 10%) \/ list afresh/,
      "A jump of any slider on tracks or groups, against listing afresh": /, a jump of .* \/ list/,
      "Totals of pairs, against counting them": /\): totals \/ count/,
      "Herds, against counting all pairs": /herds \/ count all pairs/,
      "Restricting tracks, against indexing them": /^Restrict /,
      "A count from a pandas frame, against the command line": /pandas frame \/ on the command/,
      "Ten times the points": /^`\w+`, [\d,]+ \/ [\d,]+: time/,
      "Ten times the points, in shapes that are unkind to trees": /^Count, /,
      "Ten times the tracks, or their fixes": /ten times the \w+: time/,
      "Ten times the partners of a hub, from its file: natively, or on the page":
        /^`hub`( natively|, opened)/,
      "The same from arrays, where the smaller fits the processor's cache": /^`hub` from arrays/,
      "Ten times the fixes at uneven rates": /^`uneven`/,
      "Ten times the things on unrelated long legs": /^`airways`/,
      "The few groups of a crowd, against its pairs": /^`stadium`/,
      "A convoy on long legs at 1 m, against 10 km": /^`flights`/,
      "A step of τ in the page with 100 times the points": /in the page.*main-thread script/,
    },
  },
  {
    title: "Memory and waiting",
    unit: "Amount",
    figures: {
      "Bytes for a point, input included": /bytes a point/,
      "Memory of a view of tracks, against 120 bytes a fix and 64 a contact": /120 bytes a fix/,
      "Memory after ten times the moves or events": /^Memory after/,
      "Memory of a feed after ten times the fixes": /^A feed whose ids/,
      "The larger of two Dask workers, on 100,000,000 fixes": /with Dask/,
      "The median and the longest wait to cancel a job in a worker": /waits to cancel/,
      "The page's longest task, with 2,000,000 fixes": /^The page's longest task/,
    },
  },
];

export const matching = (rows: Row[], pattern: RegExp) =>
  rows.filter(({ what }) => pattern.test(what));

/** The least value and the greatest, to two digits. */
export function rangeOf(rows: Row[]): string {
  const values = rows.map(({ value }) => Number(value.toPrecision(2)));
  const ends = new Set([Math.min(...values), Math.max(...values)]);
  return [...ends].map((value) => value.toLocaleString("en")).join(" to ");
}

/** The README's list. */
export function headlines(rows: Row[]): string[] {
  const times = (pattern: RegExp) => `${rangeOf(matching(rows, pattern))} times`;
  return [
    `- Triangles of a million points are counted ${times(MILLION_POINTS)} faster than with kdbush, in WebAssembly,`,
    `  and those of one busy place ${times(BUSY_PLACE)} faster.`,
    `- Natively, on one thread, counting is ${times(NATIVELY)} faster than the fastest peer on each task.`,
    `- Triangles of tracks with a million fixes are counted ${times(TRACKS)} faster than with flatbush.`,
    `- A step of τ, ε or the radius that changes 0.1% of 2.5 million triangles is ${times(SMALL_STEP)} faster`,
    "  than listing afresh.",
  ];
}
