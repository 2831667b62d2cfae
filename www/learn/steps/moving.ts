/** Step 12: two tracks, their distance over time, and the contacts that eps joins. */
import { html, nothing, svg } from "lit-html";
import type { Group } from "../../api/batch.ts";
import { letter } from "../../app/link.ts";
import { distance, type Fix, meetings, type Place, timeTogether } from "../engine.ts";
import { edgeKey } from "../kit/edges.ts";
import { type Exercise, exercise, type Verdict } from "../kit/exercise.ts";
import { figure, reading, slider } from "../kit/figure.ts";
import { bar, LAST, lane, timeline } from "../kit/lives.ts";
import { disc, plane, shape } from "../kit/plane.ts";
import { clock, contactLane, holds, placeAt, trail } from "../kit/tracks.ts";
import { counted, rounded, roundedBeside } from "../words.ts";

const RADIUS = 16;
const TAU = 8;
const PAIRS = { pattern: "edge", radius: RADIUS, tau: 0 } as const;
/** The slider's top, which is too little to forgive B's second excursion until that is dragged. */
const MOST_EPS = 0.5;
const TRACKS = [0, 1];
const FIX_EVERY = 4;
/** The y of each fix, from left to right. A keeps straight on; B strays a little and then a lot. */
const HEIGHTS = [
  [17, 17, 17, 17, 17, 17],
  [27, 37, 27, 47, 27, 29],
];
const FIXES: Fix[] = HEIGHTS.flatMap((heights, track) =>
  heights.map((y, at) => ({ track, time: FIX_EVERY * at, x: 10 + 16 * at, y })),
);
/** The chart has this many straight pieces, and shows distances up to at least this. */
const CHART = { pieces: 100, leastTop: 32 };

export const EXERCISE: Exercise = {
  task: "Raise ε and drag the fixes until the three contacts are one, though at ε = 0 they would still be three.",
  answer:
    "Raise ε to 0.5, which joins the first two. Then drag B’s fix at 12 down until its peak lies in the orange band, but still above r.",
};

function chart(fixes: Fix[], eps: number): unknown {
  const samples = Array.from({ length: CHART.pieces + 1 }, (_, piece) => {
    const time = (LAST * piece) / CHART.pieces;
    return { time, apart: distance(placeAt(fixes, 0, time), placeAt(fixes, 1, time)) };
  });
  const furthest = Math.max(...samples.map(({ apart }) => apart));
  const top = Math.max(CHART.leastTop, furthest);
  const level = (name: string, height: number, className = "") =>
    html`<span class="level ${className}" .style=${`bottom: ${(100 * height) / top}%`} aria-hidden="true">${name}</span>`;
  const drawing = svg`<rect class="leeway" y=${RADIUS} width=${LAST} height=${RADIUS * eps} />
    <path class="radius" d="M0,${RADIUS}H${LAST}" />
    <polyline points=${samples.map(({ time, apart }) => `${time},${apart}`).join(" ")} />`;
  const content = html`<svg viewBox="0 0 ${LAST} ${top}" preserveAspectRatio="none" aria-hidden="true"><g transform="matrix(1 0 0 -1 0 ${top})">${drawing}</g></svg>
    ${level("r", RADIUS, "outside")}${eps > 0 ? level("r(1 + ε)", RADIUS * (1 + eps)) : nothing}`;
  return lane(
    html`<span>distance</span>`,
    `of A from B is at most ${rounded(furthest)}`,
    content,
    "chart",
  );
}

/** A length of time, as a bar from 0 on the axis, which is blue if it reaches τ. */
const measure = (label: string, length: number) =>
  lane(
    "",
    `${label}: ${rounded(length)}`,
    [
      bar({ start: 0, end: length }, "", length >= TAU ? "lasting" : ""),
      html`<small aria-hidden="true">${label}</small>`,
    ],
    "measure",
  );

function judge(exact: Group[], contacts: Group[]): Verdict {
  const isRight = exact.length === 3 && contacts.length === 1;
  const counts = `They have ${counted(contacts.length, "contact")}, and would have ${exact.length} at ε = 0.`;
  const hint = contacts.length > 1 ? " ε closes a gap only if its peak is under r(1 + ε)." : "";
  return { isRight, why: counts + hint };
}

export function moving(): void {
  const player = clock();
  figure("moving", { fixes: FIXES, eps: 0, now: 6 }, ({ fixes, eps, now }, update) => {
    const [exact, contacts] = [0, eps].map((eps) => meetings(fixes, { ...PAIRS, eps }));
    const forgiven = exact
      .slice(1)
      .map(({ start }, at) => ({ start: exact[at].end, end: start }))
      .filter(({ start, end }) => contacts.some((contact) => holds(contact, (start + end) / 2)));
    const walkers = TRACKS.map((track) => placeAt(fixes, track, now));
    const current = contacts.find((contact) => holds(contact, now));
    const isForgiven = forgiven.some((gap) => holds(gap, now));
    const drawing = [
      disc(walkers[0], RADIUS),
      TRACKS.map((track) =>
        trail(
          fixes.filter((fix) => fix.track === track),
          track,
        ),
      ),
      current &&
        shape(
          walkers,
          TRACKS,
          isForgiven ? "approximate" : current.durability < TAU ? "edge brief" : "",
        ),
    ];
    // The walkers come after the fixes.
    const isFix = (row: number) => row < fixes.length;
    const picture = plane<Place>([...fixes, ...walkers], drawing, {
      className: (row) => (isFix(row) ? `fix track-${fixes[row].track}` : "fixed anchor"),
      name: (row) => (isFix(row) ? String(fixes[row].time) : letter(row - fixes.length)),
      title: (row) => `Fix of ${letter(fixes[row].track)} at time ${fixes[row].time}`,
      radius: RADIUS,
      onMove: (moved) => update({ fixes: fixes.map((fix, row) => ({ ...fix, ...moved[row] })) }),
    });
    const lanes = [
      chart(fixes, eps),
      contactLane(
        "AB",
        contacts,
        TAU,
        forgiven.map((gap) => bar(gap, "", "forgiven")),
      ),
    ];
    const { longest, total } = timeTogether(fixes, { ...PAIRS, eps });
    const judged = (length: number) =>
      html`<b>${roundedBeside(length, TAU)}</b>, which ${length >= TAU ? "reaches" : "is short of"}`;
    const check = () => {
      player.hold();
      return judge(exact, contacts);
    };
    return html`<div class="pair">${picture}<div>${timeline(lanes, { now })}
        ${timeline([measure("in one go", longest), measure("in total", total)], { tau: TAU })}</div></div>
      ${edgeKey({ mark: "line dashed approximate", label: "forgiven by ε" })}
      <div class="sliders">${player.render({ at: now, last: LAST, text: now.toFixed(1), seek: (now) => update({ now }) })}
        ${slider("Leeway ε", eps, { max: MOST_EPS, step: 0.05, text: eps.toFixed(2) }, (eps) => update({ eps }))}</div>
      ${reading(html`A and B have <b>${counted(contacts.length, "contact")}</b>. In one go they are together for ${judged(longest)} τ = ${TAU}; in total for ${judged(total)} it.`)}
      ${exercise(EXERCISE, check)}`;
  });
}
