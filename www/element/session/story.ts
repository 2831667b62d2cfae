/** Who was with whom, and when: the most durable results of a few entities, none over another. */
import type { Group } from "../../api/batch.ts";
import type { Ranking } from "./ranking.ts";

const MOST_LANES = 8;
/** Only this many results from the top are looked at. */
const MOST_CONSIDERED = 3000;
const MOST_SCENES = 120;

export interface Scene {
  result: Group;
  /** Those that it is drawn on. */
  lanes: number[];
  /** From 0. Newcomers to a scene have its colour. */
  colour: number;
}

export interface Story {
  /** An entity for each lane, from the top. */
  rows: number[];
  scenes: Scene[];
}

/** A result that overlaps one scene adds its other members to that. One that overlaps more is left out. */
function sceneOf(result: Group, rows: number[], scenes: Scene[]): Scene | undefined {
  const lanes = result.members.map((row) => rows.indexOf(row)).filter((lane) => lane >= 0);
  if (lanes.length < 2) return undefined;
  const clashing = scenes.filter(
    (other) =>
      other.result.start < result.end &&
      result.start < other.result.end &&
      other.lanes.some((lane) => lanes.includes(lane)),
  );
  const [colour = scenes.length, ...others] = new Set(clashing.map(({ colour }) => colour));
  const free = lanes.filter((lane) => !clashing.some((other) => other.lanes.includes(lane)));
  return others.length === 0 && free.length > 0 ? { result, lanes: free, colour } : undefined;
}

/** The selection has the first lanes. The others go to the top results, whole where they fit. */
export function storyOf(
  ranking: Pick<Ranking, "length" | "at" | "version">,
  selection: readonly number[],
  selected: Group | undefined,
): Story {
  const length = Math.min(ranking.length, MOST_CONSIDERED);
  const results = Array.from({ length }, (_, index) => ranking.at(index) as Group);
  const cast = new Set(selection.slice(0, MOST_LANES));
  const related = results.filter(({ members }) => members.some((row) => cast.has(row)));
  for (const { members } of selection.length > 0 ? related : results) {
    const joining = members.filter((row) => !cast.has(row));
    if (cast.size > 0 && cast.size + joining.length > MOST_LANES) continue;
    for (const row of joining.slice(0, MOST_LANES)) cast.add(row);
  }
  const rows = [...cast];
  const scenes: Scene[] = [];
  for (const result of selected ? [selected, ...results] : results) {
    const scene = scenes.length < MOST_SCENES && sceneOf(result, rows, scenes);
    if (scene) scenes.push(scene);
  }
  // A lane that was left with no scene goes, unless it is of the selection.
  const isUsed = (row: number, lane: number) =>
    selection.includes(row) || scenes.some(({ lanes }) => lanes.includes(lane));
  const used = rows.filter(isUsed);
  for (const scene of scenes) scene.lanes = scene.lanes.map((lane) => used.indexOf(rows[lane]));
  return { rows: used, scenes };
}
