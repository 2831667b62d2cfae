/** Step 10: a triangle matures. The stream is fed only what has happened so far. */
import { html } from "lit-html";
import { createStream } from "../../api/stream.ts";
import type { StreamEvent } from "../../api/types.ts";
import { type Dot, dot, letter } from "../../app/link.ts";
import { nameOf } from "../engine.ts";
import { figure, reading, slider } from "../kit/figure.ts";
import { LAST, lives } from "../kit/lives.ts";
import { plane, shape } from "../kit/plane.ts";

const DOTS: Dot[] = [
  dot(20, 26, 1, 15),
  dot(48, 44, 3, 19),
  dot(50, 12, 5, 18),
  dot(78, 30, 11, 14),
];
const RADIUS = 38;
const TAU = 5;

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
  figure("streaming", { now: 0 }, ({ now }, update) => {
    const { held, matured, ended } = mature[now];
    const young = formed[now].held.filter(
      ({ ids }) => !held.some((other) => nameOf(other.ids) === nameOf(ids)),
    );
    const drawing = [
      young.map(({ ids }) => shape(DOTS, ids, "waiting")),
      held.map(({ ids }) => shape(DOTS, ids, matured.length > 0 ? "fresh" : "strong")),
    ];
    const look = (row: number) =>
      DOTS[row].start > now ? "absent" : DOTS[row].end <= now ? "faint" : "on";
    const news = [
      ...DOTS.flatMap(({ start, end }, row) =>
        start === now ? `${letter(row)} arrives.` : end === now ? `${letter(row)} leaves.` : [],
      ),
      ...matured.map((name) => `${name} has lasted ${TAU}, and is reported.`),
      ...ended.map((name) => `${name} has ended, and is reported again.`),
      ...formed[now].ended
        .filter((name) => !ended.includes(name))
        .map((name) => `${name} ends too young, and is never reported.`),
      ...young.map(({ ids, start }) => `${nameOf(ids)} has lasted ${now - start} of ${TAU}.`),
    ];
    const soFar = DOTS.map(({ x, y, start, end }) =>
      dot(x, y, start, Math.max(start, Math.min(end, now))),
    );
    return html`<div class="pair">${plane(DOTS, drawing, { look })}${lives(soFar, { look, now })}</div>
      ${slider("Time", now, { max: LAST }, (now) => update({ now }))}
      ${reading(news.join(" ") || (now === 0 ? "Move time forward." : "Nothing new."))}`;
  });
}
