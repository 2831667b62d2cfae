/** Step 13: three pairs that each last tau, and a trio that does not. */
import { html } from "lit-html";
import type { Group } from "../../api/batch.ts";
import { type Fix, meetings, nameOf } from "../engine.ts";
import { edgeKey } from "../kit/edges.ts";
import { type Exercise, exercise, type Verdict } from "../kit/exercise.ts";
import { figure, reading, slider } from "../kit/figure.ts";
import { LAST, timeline } from "../kit/lives.ts";
import { disc, plane, shape } from "../kit/plane.ts";
import { clock, contactLane, holds, placeAt, trail } from "../kit/tracks.ts";
import { roundedBeside } from "../words.ts";

const RADIUS = 31;
const TAU = 6;
const TRACKS = [0, 1, 2];
const PAIRS = ["AB", "AC", "BC"];
/** How long each move takes. */
const MOVE = 2;
/** How far back in time a walker's tail goes. */
const TAIL = 2;

export const EXERCISE: Exercise = {
  task: `Set when B and C close in, and when they leave A, so that every pair lasts ${TAU} or more, and yet the three are never together.`,
  answer:
    "Have B and C leave at 8 and close in at 11. Both have been with A for long enough, and they meet only when A is out of reach.",
};

/** When B and C begin to close in on each other, and when they begin to leave A. */
interface Plan {
  closing: number;
  leaving: number;
}

/** A stands still. B waits to its left, and C comes to wait on its right, out of B's reach. */
function fixesOf({ closing, leaving }: Plan): Fix[] {
  const times = Array.from({ length: LAST + 1 }, (_, time) => time);
  return TRACKS.flatMap((track) =>
    times.map((time) => {
      const done = (start: number) => Math.min(1, Math.max(0, (time - start) / MOVE));
      const aside = 22 - 10 * done(closing);
      const y = 16 + 35 * done(leaving);
      const places = [
        { x: 50, y: 6 },
        { x: 50 - aside, y },
        { x: 50 + aside + 24 * (1 - done(0)), y },
      ];
      return { track, time, ...places[track] };
    }),
  );
}

const longest = (all: Group[]) => Math.max(0, ...all.map(({ durability }) => durability));

function judge(pairs: Group[][], trios: Group[]): Verdict {
  const brief = pairs.findIndex((contacts) => longest(contacts) < TAU);
  if (brief >= 0)
    return {
      isRight: false,
      why: `${PAIRS[brief]} lasts only ${roundedBeside(longest(pairs[brief]), TAU)}.`,
    };
  return trios.length > 0
    ? {
        isRight: false,
        why: `The three bars still overlap, for ${roundedBeside(longest(trios), 0)}.`,
      }
    : {
        isRight: true,
        why: "Each pair has its own time, and the three times have nothing in common.",
      };
}

export function trio(): void {
  const player = clock();
  figure("trio", { closing: 6, leaving: 10, now: 4 }, ({ closing, leaving, now }, update) => {
    const fixes = fixesOf({ closing, leaving });
    const [contacts, trios] = (["edge", "triangle"] as const).map((pattern) =>
      meetings(fixes, { pattern, radius: RADIUS, tau: 0 }),
    );
    const pairs = PAIRS.map((name) => contacts.filter(({ members }) => nameOf(members) === name));
    const walkers = TRACKS.map((track) => placeAt(fixes, track, now));
    const present = (all: Group[], lasting: string, brief: string) =>
      all
        .filter((result) => holds(result, now))
        .map(({ members, durability }) =>
          shape(walkers, members, durability >= TAU ? lasting : brief),
        );
    const drawing = [
      disc(walkers[0], RADIUS),
      TRACKS.map((track) => {
        const passed = fixes.filter(
          (fix) => fix.track === track && now - TAIL < fix.time && fix.time < now,
        );
        return trail(
          [placeAt(fixes, track, Math.max(0, now - TAIL)), ...passed, walkers[track]],
          track,
        );
      }),
      present(contacts, "edge", "edge brief"),
      present(trios, "", "waiting"),
    ];
    const lanes = [
      pairs.map((contacts, at) => contactLane(PAIRS[at], contacts, TAU)),
      contactLane("ABC", trios, TAU),
    ];
    const lengths = pairs.map((contacts) => roundedBeside(longest(contacts), TAU));
    const together = longest(trios);
    const outcome =
      trios.length === 0
        ? html`The three are <b>never together</b>.`
        : html`The trio lasts <b>${roundedBeside(together, together < 1 ? 0 : TAU)}</b>, so at τ = ${TAU} it is <b>${together >= TAU ? "kept" : "dropped"}</b>.`;
    const range = { min: MOVE, max: LAST - MOVE };
    const check = () => {
      player.hold();
      return judge(pairs, trios);
    };
    return html`<div class="pair">${plane(walkers, drawing, { className: () => "on", radius: RADIUS })}${timeline(lanes, { now, common: trios.at(0) }, "roomy")}</div>
      ${edgeKey({ mark: "patch pending", label: "a trio, but too brief" })}
      ${player.render({ at: now, last: LAST, text: now.toFixed(1), seek: (now) => update({ now }) })}
      <div class="sliders">${slider("Close in at", closing, range, (closing) => update({ closing }))}
        ${slider("Leave A at", leaving, range, (leaving) => update({ leaving }))}</div>
      ${reading(html`The pairs last ${lengths[0]}, ${lengths[1]} and ${lengths[2]}. ${outcome}`)}
      ${exercise(EXERCISE, check)}`;
  });
}
