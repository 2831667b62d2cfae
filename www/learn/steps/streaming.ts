/** Step 10: a triangle matures. The stream is fed only what has happened so far. */
import { html } from "lit-html";
import { createStream } from "../../api/stream.ts";
import type { StreamEvent } from "../../api/types.ts";
import { type Dot, dot, letter } from "../../app/link.ts";
import { nameOf } from "../engine.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { figure, options, reading } from "../kit/figure.ts";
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
/** At the second τ, BCD matures at the very time that D leaves. */
const TAUS = [5, 3];
/** At this time one triangle has matured, and another is waiting. */
const FIRST_TIME = 12;

type Triangle = StreamEvent<number>;

/** The triangles that have lasted τ and not ended, and those that were just reported. */
type Moment = Record<"held" | "matured" | "ended", Triangle[]>;

const isAmong = (all: Triangle[], { ids }: Triangle) =>
  all.some((other) => nameOf(other.ids) === nameOf(ids));

/** A moment for each whole time. */
async function play(tau: number): Promise<Moment[]> {
  const stream = await createStream<number>({ dim: 2, radius: RADIUS, tau });
  const held = new Map<string, Triangle>();
  const history = Array.from({ length: LAST + 1 }, (_, now) => {
    const news = DOTS.flatMap(({ x, y, start, end }, row) =>
      start === now ? stream.open(row, [x, y], now) : end === now ? stream.close(row, now) : [],
    );
    news.push(stream.advance(now));
    const matured = news.flatMap(({ matured }) => matured);
    const ended = news.flatMap(({ ended }) => ended);
    for (const event of matured) held.set(nameOf(event.ids), event);
    for (const event of ended) held.delete(nameOf(event.ids));
    return { held: [...held.values()], matured, ended };
  });
  stream.free();
  return history;
}

export async function streaming(): Promise<void> {
  const formed = await play(0);
  const mature = await Promise.all(TAUS.map(play));
  const player = new Player({ label: "Time", step: 1, rest: 900 });
  figure("streaming", { now: FIRST_TIME, tau: TAUS[0] }, ({ now, tau }, update) => {
    const { held, matured, ended } = mature[TAUS.indexOf(tau)][now];
    const young = formed[now].held.filter((event) => !isAmong(held, event));
    const unripe = formed[now].ended.filter((event) => !isAmong(ended, event));
    const soFar = DOTS.map(({ x, y, start, end }) =>
      dot(x, y, start, Math.max(start, Math.min(end, now))),
    );
    const isAlive = (row: number) => DOTS[row].start <= now && now <= DOTS[row].end;
    const isOpen = (row: number) => now < DOTS[row].end;
    const drawing = [
      [...young, ...unripe].map(({ ids }) => shape(DOTS, ids, "waiting")),
      edges(soFar, { radius: RADIUS, tau }, isAlive),
      [...held, ...ended].map((event) =>
        shape(DOTS, event.ids, isAmong(matured, event) ? "strong" : ""),
      ),
    ];
    const className = (row: number) =>
      isAlive(row) ? "on" : DOTS[row].start > now ? "absent" : "faint";
    const news = [
      ...DOTS.flatMap(({ start, end }, row) =>
        start === now ? `${letter(row)} arrives.` : end === now ? `${letter(row)} leaves.` : [],
      ),
      ...matured.map(({ ids }) => `${nameOf(ids)} has lasted ${tau}, and is reported.`),
      ...ended.map(
        ({ ids, start }) =>
          `${nameOf(ids)} ends, and a second report gives its whole time: ${start} to ${now}.`,
      ),
      ...unripe.map(({ ids }) => `${nameOf(ids)} ends too young, and is never reported.`),
      ...held
        .filter((event) => !isAmong(matured, event))
        .map(({ ids, start }) => `${nameOf(ids)} was reported at ${start + tau}.`),
      ...young.map(({ ids, start }) => `${nameOf(ids)} has lasted ${now - start} of ${tau}.`),
    ];
    return html`<div class="pair">${plane(DOTS, drawing, { className })}${lives(soFar, { className, isOpen, now })}</div>
      ${edgeKey({ mark: "patch pending", label: "waiting" })}
      <div class="player">${player.render({ at: now, last: LAST, seek: (now) => update({ now }) })}
        ${options(
          "τ",
          TAUS.map((key) => ({ key, text: String(key) })),
          tau,
          (tau) => update({ tau }),
        )}</div>
      ${reading(news.join(" ") || (now === 0 ? "Nobody has come yet." : "Nothing new."))}`;
  });
}
