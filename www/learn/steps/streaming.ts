/** Step 10: a triangle matures. The stream is fed only what has happened so far. */
import { html } from "lit-html";
import { createStream } from "../../api/stream.ts";
import type { StreamEvent } from "../../api/types.ts";
import { type Dot, dot, letter } from "../../app/link.ts";
import { nameOf } from "../engine.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { figure, reading } from "../kit/figure.ts";
import { LAST, lives } from "../kit/lives.ts";
import { plane, shape } from "../kit/plane.ts";
import { Player } from "../kit/player.ts";

export const DOTS: Dot[] = [
  dot(20, 26, 1, 15),
  dot(48, 44, 3, 19),
  dot(50, 12, 5, 18),
  dot(78, 30, 11, 14),
];
export const RADIUS = 38;
export const TAU = 5;
/** At this time one triangle has matured, and another is waiting. */
const FIRST_TIME = 12;

/** For each whole time: the triangles that have lasted `tau` and not ended, and what was just reported. */
async function play(
  tau: number,
): Promise<{ held: StreamEvent<number>[]; matured: string[]; ended: string[] }[]> {
  const stream = await createStream<number>({ dim: 2, radius: RADIUS, tau });
  const held = new Map<string, StreamEvent<number>>();
  const history = Array.from({ length: LAST + 1 }, (_, now) => {
    const news = DOTS.flatMap(({ x, y, start, end }, row) =>
      start === now ? stream.open(row, [x, y], now) : end === now ? stream.close(row, now) : [],
    );
    news.push(stream.advance(now));
    const matured = news.flatMap(({ matured }) => matured);
    const ended = news.flatMap(({ ended }) => ended);
    for (const event of matured) held.set(nameOf(event.ids), event);
    for (const event of ended) held.delete(nameOf(event.ids));
    const names = (events: StreamEvent<number>[]) => events.map(({ ids }) => nameOf(ids));
    return { held: [...held.values()], matured: names(matured), ended: names(ended) };
  });
  stream.free();
  return history;
}

export async function streaming(): Promise<void> {
  const formed = await play(0);
  const mature = await play(TAU);
  const player = new Player({ label: "Time", step: 1, rest: 900 });
  figure("streaming", { now: FIRST_TIME }, ({ now }, update) => {
    const { held, matured, ended } = mature[now];
    const young = formed[now].held.filter(
      ({ ids }) => !held.some((other) => nameOf(other.ids) === nameOf(ids)),
    );
    const soFar = DOTS.map(({ x, y, start, end }) =>
      dot(x, y, start, Math.max(start, Math.min(end, now))),
    );
    const isAlive = (row: number) => DOTS[row].start <= now && now < DOTS[row].end;
    const drawing = [
      young.map(({ ids }) => shape(DOTS, ids, "waiting")),
      edges(soFar, { radius: RADIUS, tau: TAU }, isAlive),
      held.map(({ ids }) => shape(DOTS, ids, matured.length > 0 ? "strong" : "")),
    ];
    const className = (row: number) =>
      isAlive(row) ? "on" : DOTS[row].start > now ? "absent" : "faint";
    const news = [
      ...DOTS.flatMap(({ start, end }, row) =>
        start === now ? `${letter(row)} arrives.` : end === now ? `${letter(row)} leaves.` : [],
      ),
      ...matured.map((name) => `${name} has lasted ${TAU}, and is reported.`),
      ...ended.map((name) => `${name} has ended, and is reported again.`),
      ...formed[now].ended
        .filter((name) => !ended.includes(name))
        .map((name) => `${name} ends too young, and is never reported.`),
      ...held
        .filter(({ ids }) => !matured.includes(nameOf(ids)))
        .map(({ ids, start }) => `${nameOf(ids)} was reported at ${start + TAU}.`),
      ...young.map(({ ids, start }) => `${nameOf(ids)} has lasted ${now - start} of ${TAU}.`),
    ];
    return html`<div class="pair">${plane(DOTS, drawing, { className })}${lives(soFar, { className, now })}</div>
      ${edgeKey()}
      ${player.render({ at: now, last: LAST, seek: (now) => update({ now }) })}
      ${reading(news.join(" ") || (now === 0 ? "Nobody has come yet." : "Nothing new."))}`;
  });
}
