/** Step 7: the engine's moves for one anchor, beside pseudo-code. `#algorithm-D-5` names a move. */
import { html } from "lit-html";
import { letter } from "../../app/link.ts";
import { type Cell, cellOf, gapBetween } from "../engine.ts";
import { copyLink, leaveLink, onAddress } from "../kit/address.ts";
import { edges } from "../kit/edges.ts";
import { type Exercise, exercise } from "../kit/exercise.ts";
import { figure, reading } from "../kit/figure.ts";
import { key } from "../kit/key.ts";
import { lives } from "../kit/lives.ts";
import { box, plane, reach, shape } from "../kit/plane.ts";
import { Player } from "../kit/player.ts";
import { counted } from "../words.ts";
import { CODE, type Move, QUERY, replay, VILLAGE } from "./replay.ts";

/** Where a letter goes, if above its point it would lie on a cell or a line. */
const SIDES: Record<string, string> = {
  A: "left",
  D: "below",
  E: "left",
  F: "below",
  G: "left",
  H: "below",
};
const KEY = [
  { mark: "patch", label: "a cell" },
  { mark: "patch within", label: "within r of a cell" },
  { mark: "line", label: "near, and lasts τ" },
  { mark: "line dashed", label: "too brief" },
  { mark: "line joined", label: "within r" },
  { mark: "line dashed approximate", label: "only by ε" },
  { mark: "line dashed apart", label: "too far" },
];
const FIRST_ANCHOR = 3;
const LINK_PREFIX = "#algorithm-";

export const EXERCISE: Exercise = {
  task: "Pick the point that has three elders, yet reports no triangle.",
  answer: "I. Its elders C, H and J are each near it, but no two are near each other.",
};

const pin = (row: number) => `pin ${SIDES[letter(row)] ?? ""}`;

/** A test is between cells, so it is their reach and their gap that are drawn. */
function picture({ line, rows, pair, output }: Move, anchor: number, cut: Cell[]): unknown {
  const cell = (row: number) => cellOf(cut, VILLAGE[row]);
  const lit = (pair?.rows ?? (line === "ball" ? rows : [])).map(cell);
  const measured = pair ? pair.rows[0] : line === "ball" || line === "elders" ? anchor : undefined;
  const newest = line === "report" ? output.at(-1) : undefined;
  return [
    measured === undefined ? [] : reach(cell(measured), QUERY.radius),
    cut.map((each) => box(each, lit.includes(each) ? "lit" : "")),
    edges(VILLAGE, QUERY),
    output.map((triangle) =>
      shape(
        VILLAGE,
        triangle.members,
        `${triangle === newest ? "strong" : ""} ${triangle.exact ? "" : "approximate"}`,
      ),
    ),
    pair && shape(gapBetween(lit[0], lit[1]), [0, 1], `gap strong ${pair.link}`),
  ];
}

function code(current: Move["line"]): unknown {
  const line = ([key, text]: [string, string]) =>
    html`<li aria-current=${key === current ? "step" : "false"} .style=${`--depth: ${text.search(/\S/)}`}>${text.trim()}</li>`;
  return html`<ol class="code">${Object.entries(CODE).map(line)}</ol>`;
}

export function algorithm(): void {
  const { cut, turns } = replay();
  const player = new Player({ label: "Move", first: 1, step: 1, rest: 1800 });
  // Moves are numbered from 1, as the reader sees them.
  const first = { anchor: FIRST_ANCHOR, at: 1, notice: "" };
  const go = (change: Partial<typeof first>) => {
    player.pause();
    show(change);
  };
  const show = (change: Partial<typeof first>) => {
    leaveLink("algorithm");
    update({ notice: "", ...change });
  };
  const update = figure("algorithm", first, ({ anchor, at, notice }, update) => {
    const { moves, elders, output } = turns[anchor];
    const move = moves[at - 1];
    const isOpening = move.line === "anchor";
    const className = (row: number) =>
      row === anchor ? "anchor" : !move.rows.includes(row) ? "faint" : isOpening ? "" : "on";
    const { start } = VILLAGE[anchor];
    const common =
      isOpening || move.line === "ball" ? undefined : { start, end: start + QUERY.tau };
    const last = moves.length;
    const share = async () => {
      player.pause();
      update({ notice: await copyLink(`${LINK_PREFIX}${letter(anchor)}-${at}`) });
    };
    const check = () => {
      player.hold();
      return {
        isRight: elders.length === 3 && output.length === 0,
        why: `Point ${letter(anchor)} has ${counted(elders.length, "elder")} and reports ${counted(output.length, "triangle")}.`,
      };
    };
    return html`<div class="stepper">
      <div>${plane(VILLAGE, picture(move, anchor, cut), { className: (row) => `${className(row)} ${pin(row)}`, radius: QUERY.radius, onPick: (anchor) => go({ anchor, at: 1 }) })}
        ${key(KEY)}
        ${player.render({ at, last, text: `${at} of ${last}`, seek: (at) => show({ at }) })}
        <div class="options"><button type="button" aria-disabled=${at === 1} @click=${() => go({ at: Math.max(1, at - 1) })}>Back</button>
          <button type="button" class="primary" aria-disabled=${at === last} @click=${() => go({ at: Math.min(last, at + 1) })}>Next</button>
          <button type="button" @click=${share}>Copy a link to this move</button></div>
        ${reading(html`${move.words} <span class="notice">${notice}</span>`)}</div>
      <div><p class="given">r = ${QUERY.radius}, τ = ${QUERY.tau}, ε = ${QUERY.eps}</p>${code(move.line)}${lives(VILLAGE, { className, common })}</div></div>
      ${exercise(EXERCISE, check)}`;
  });
  const follow = () => {
    if (!location.hash.startsWith(LINK_PREFIX)) return;
    const [name, number] = location.hash.slice(LINK_PREFIX.length).split("-");
    const anchor = turns.findIndex((_, row) => letter(row) === name);
    const at = Number(number);
    const isMove = turns[anchor]?.moves[at - 1] !== undefined;
    player.pause();
    update(
      isMove
        ? { anchor, at, notice: "" }
        : { notice: "This link names a move that the figure does not have." },
    );
  };
  onAddress(follow);
}
