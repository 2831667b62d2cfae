/** Step 7: the engine's moves for one anchor, beside pseudo-code. `#algorithm-D-5` names a move. */
import { html, nothing } from "lit-html";
import { letter } from "../../app/link.ts";
import { counted } from "../engine.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { type Exercise, exercise } from "../kit/exercise.ts";
import { figure, reading } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
import { box, disc, plane, shape } from "../kit/plane.ts";
import { Player } from "../kit/player.ts";
import { CODE, type Move, QUERY, replay, VILLAGE } from "./replay.ts";

/** Enough room for a cell's box to go round the letters of its points. */
const CELL_MARGIN = 4.2;
const FIRST_ANCHOR = 3;
const LINK_PREFIX = "#algorithm-";

export const EXERCISE: Exercise = {
  task: "Pick the anchor that has three elders, and yet reports no triangle.",
  answer: "I. Its elders C, H and J are each near it, but no two are near each other.",
};

function picture({ line, rows, pair, output }: Move, anchor: number, cut: number[][]): unknown {
  const lit = pair?.rows ?? (line === "ball" ? rows : []);
  const isLit = ([left, bottom, right, top]: number[]) =>
    lit
      .map((row) => VILLAGE[row])
      .some(({ x, y }) => left <= x && x <= right && bottom <= y && y <= top);
  const newest = line === "report" ? output.at(-1) : undefined;
  return [
    line === "anchor" ? [] : disc(VILLAGE[anchor], QUERY.radius),
    cut.map((corners) => box(corners, CELL_MARGIN, isLit(corners) ? "cell lit" : "cell")),
    edges(VILLAGE, QUERY),
    output.map((triangle) =>
      shape(
        VILLAGE,
        triangle.members,
        `${triangle === newest ? "strong" : ""} ${triangle.exact ? "" : "approximate"}`,
      ),
    ),
    pair && shape(VILLAGE, pair.rows, `strong ${pair.link}`),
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
    const check = () => {
      player.hold();
      return {
        isRight: elders.length === 3 && output.length === 0,
        why: `${letter(anchor)} has ${counted(elders.length, "elder")} and reports ${counted(output.length, "triangle")}.`,
      };
    };
    return html`<div class="stepper">
      <div>${plane(VILLAGE, picture(move, anchor, cut), { className, onPick: (anchor) => go({ anchor, at: 1 }) })}
        ${edgeKey("approximate")}
        ${player.render({ at, last, text: `${at} of ${last}`, seek: (at) => update({ at, notice: "" }) })}
        <div class="options"><button type="button" aria-disabled=${at === 1} @click=${() => go({ at: Math.max(1, at - 1) })}>Back</button>
          <button type="button" class="primary" aria-disabled=${at === last} @click=${() => go({ at: Math.min(last, at + 1) })}>Next</button>
          <a href="${LINK_PREFIX}${letter(anchor)}-${at}">Link to this move</a></div>
        ${reading(move.words)}</div>
      <div><p class="given">r = ${QUERY.radius}, τ = ${QUERY.tau}, ε = ${QUERY.eps}</p>${code(move.line)}${lives(VILLAGE, { className, common })}</div></div>
      <p class="notice" role="status">${notice || nothing}</p>
      ${exercise(EXERCISE, check)}`;
  });
  const follow = () => {
    if (!location.hash.startsWith(LINK_PREFIX)) return;
    const [name, number] = location.hash.slice(LINK_PREFIX.length).split("-");
    const anchor = turns.findIndex((_, row) => letter(row) === name);
    const at = Number(number);
    const isMove = turns[anchor]?.moves[at - 1] !== undefined;
    go(
      isMove ? { anchor, at } : { notice: "This link names a move that the figure does not have." },
    );
  };
  addEventListener("hashchange", follow);
  follow();
}
