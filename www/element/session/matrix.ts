/** The totals of pairs as a square table, of entities or of their categories. */
import type { TotalsArrays } from "../../api/totals.ts";
import type { Summed } from "../data/summed.ts";
import { seriate } from "./seriation.ts";

/** More rows than this would be under two pixels each. */
export const MOST_ROWS = 200;
/** Of no more than this, those with no total that reaches tau keep their rows. */
const FEW = 16;

export interface Cell {
  total: number;
  observed: number;
  meetings: number;
  longest: number;
  /** How many totals went into it, and the greatest `p` of those; NaN if they are untested. */
  parts: number;
  p: number;
}

/** The entities or the categories that may have a row, in their order. No tau changes it. */
export interface Axis<Key> {
  keys: Key[];
  keyOf(row: number): Key;
  /** How many there were to choose from. */
  available: number;
}

export interface Matrix<Key> {
  keys: Key[];
  cellAt(row: number, column: number): Cell | undefined;
}

/** Each of the first totals whose members both have a place. */
function eachPair<Key>(
  summed: Summed,
  length: number,
  { keys, keyOf }: Omit<Axis<Key>, "available">,
  visit: (row: number, column: number, index: number) => void,
): void {
  const places = new Map(keys.map((key, place) => [key, place]));
  for (let index = 0; index < length; index++) {
    const [row, column] = summed.members(index).map((member) => places.get(keyOf(member)));
    if (row === undefined || column === undefined) continue;
    visit(row, column, index);
    if (row !== column) visit(column, row, index);
  }
}

/** If there are too many, it has those of the greatest totals. */
export function axisOf<Key>(summed: Summed, keyOf: (row: number) => Key): Axis<Key> {
  const { length, total } = summed.totals;
  const met = new Set<Key>();
  for (let index = 0; index < length; index++)
    for (const row of summed.members(index)) met.add(keyOf(row));
  const keys = [...met].slice(0, MOST_ROWS);
  const affinities = new Float64Array(keys.length ** 2);
  // By the root, so that many brief ties count for as much as one long one.
  eachPair(summed, length, { keys, keyOf }, (row, column, index) => {
    affinities[row * keys.length + column] += Math.sqrt(total[index]);
  });
  return {
    keys: seriate(keys.length, affinities).map((at) => keys[at]),
    keyOf,
    available: met.size,
  };
}

/** Of the first `length` totals. `tested` are the same totals, after a test against chance. */
export function matrixOf<Key>(
  summed: Summed,
  length: number,
  axis: Axis<Key>,
  tested: TotalsArrays = summed.totals,
): Matrix<Key> {
  const side = axis.keys.length;
  const cells = new Map<number, Cell>();
  const isUsed = new Array<boolean>(side).fill(side <= FEW);
  eachPair(summed, length, axis, (row, column, index) => {
    const sum = cells.get(row * side + column);
    isUsed[row] = true;
    cells.set(row * side + column, {
      total: (sum?.total ?? 0) + tested.total[index],
      observed: (sum?.observed ?? 0) + tested.observed[index],
      meetings: (sum?.meetings ?? 0) + tested.meetings[index],
      longest: Math.max(sum?.longest ?? 0, tested.longest[index]),
      parts: (sum?.parts ?? 0) + 1,
      p: Math.max(sum?.p ?? 0, tested.p?.[index] ?? Number.NaN),
    });
  });
  const places = [...axis.keys.keys()].filter((place) => isUsed[place]);
  return {
    keys: places.map((place) => axis.keys[place]),
    cellAt: (row, column) => cells.get(places[row] * side + places[column]),
  };
}
