/** Things that move: where they are between fixes, their trails, and their contacts as lanes. */
import { svg, type TemplateResult } from "lit-html";
import type { Group } from "../../api/batch.ts";
import type { Fix, Place } from "../engine.ts";
import { rounded } from "../words.ts";
import { bar, lane, type Span } from "./lives.ts";
import { Player } from "./player.ts";

/** Where a track is at a time. Its fixes must be in order of time, and cover the whole axis. */
export function placeAt(fixes: Fix[], track: number, time: number): Place {
  const own = fixes.filter((fix) => fix.track === track);
  const next = Math.max(
    1,
    own.findIndex((fix) => fix.time >= time),
  );
  const [from, to] = [own[next - 1], own[next]];
  const share = (time - from.time) / (to.time - from.time);
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}

export function trail(places: Place[], track: number): TemplateResult {
  const corners = places.map(({ x, y }) => `${x},${y}`);
  return svg`<polyline class="trail track-${track}" points=${corners.join(" ")} />`;
}

export const holds = ({ start, end }: Span, time: number): boolean => start <= time && time <= end;

export const during = ({ start, end }: Span): string => `from ${rounded(start)} to ${rounded(end)}`;

/** A bar for each time together, grey if it is too brief. `over` is drawn on top of them. */
export function contactLane(
  name: string,
  contacts: Group[],
  tau: number,
  over?: unknown,
): TemplateResult {
  const words =
    contacts.length > 0 ? `together ${contacts.map(during).join(", and ")}` : "never together";
  const all = contacts.map((contact) =>
    bar(contact, "", contact.durability >= tau ? "lasting" : ""),
  );
  return lane(name, words, [all, over]);
}

/** A player of time, whose steps are short enough to look smooth, and add up exactly. */
export const clock = (): Player => new Player({ label: "Time", step: 0.125, rest: 50 });
