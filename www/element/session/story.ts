/** Who was with whom, and when: the most durable results of a few entities, none over another. */
import type { Group } from "../../api/batch.ts";
import type { Ranking } from "./ranking.ts";

const MOST_LANES = 8;
/** Only this many results from the top are looked at. */
const MOST_CONSIDERED = 3000;
const MOST_EPISODES = 120;

/** A result, as it is drawn on the storyline. */
export interface Episode {
  result: Group;
  /** The lanes that it is drawn on. */
  lanes: number[];
  /** The number of its colour, from 0. Entities that join an episode take its colour. */
  colour: number;
}

export interface Story {
  /** An entity for each lane, from the top. */
  rows: number[];
  episodes: Episode[];
}

/** A result adds its other members to the episodes that it overlaps, if those are of one colour. */
function episodeOf(result: Group, rows: number[], episodes: Episode[]): Episode | undefined {
  const lanes = result.members.map((row) => rows.indexOf(row)).filter((lane) => lane >= 0);
  if (lanes.length < 2) return undefined;
  const clashing = episodes.filter(
    (other) =>
      other.result.start < result.end &&
      result.start < other.result.end &&
      other.lanes.some((lane) => lanes.includes(lane)),
  );
  const [colour = episodes.length, ...others] = new Set(clashing.map(({ colour }) => colour));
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
  const episodes: Episode[] = [];
  for (const result of selected ? [selected, ...results] : results) {
    const episode = episodes.length < MOST_EPISODES && episodeOf(result, rows, episodes);
    if (episode) episodes.push(episode);
  }
  // A lane that was left with no episode goes, unless it is of the selection.
  const isUsed = (row: number, lane: number) =>
    selection.includes(row) || episodes.some(({ lanes }) => lanes.includes(lane));
  const used = rows.filter(isUsed);
  for (const episode of episodes)
    episode.lanes = episode.lanes.map((lane) => used.indexOf(rows[lane]));
  return { rows: used, episodes };
}
