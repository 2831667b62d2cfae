// Runs the built lesson in Node, on a document with no layout, and reads its drawings as a student would.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setImmediate as nextTask } from "node:timers/promises";
import { Window } from "happy-dom";

const LESSON = new URL("../../dist/site/learn/", import.meta.url);
const [BODY] = /(?<=<body>).*(?=<\/body>)/s.exec(
  readFileSync(new URL("index.html", LESSON), "utf8"),
);
const PLANE = { left: 0, top: 0, width: 100, height: 56 };

const window = new Window({ url: "http://127.0.0.1/learn/" });
const { document, history, location, sessionStorage } = window;
// Each opening has listeners of its own, as a new page would.
let listeners = [];
Object.assign(globalThis, { document, history, location, sessionStorage });
globalThis.addEventListener = (type, listener) => listeners.push({ type, listener });
globalThis.navigator ??= {};

const words = (element) => element.textContent.replaceAll(/\s+/g, " ").trim();
const numbersIn = (text) => text.match(/-?[\d.]+(e-?\d+)?/g).map(Number);
const percent = (element, side) => Number.parseFloat(element.style[side]) / 100;

/** What the plane shows, in its own units, taken from the marks alone. */
function drawingIn(part) {
  const all = (selector) => [...part.querySelectorAll(`.plane ${selector}`)];
  const [ruler] = all(".ruler");
  const [reach] = all(".reach").map((rect) => {
    const [x, y, width, height, round] = ["x", "y", "width", "height", "rx"].map((name) =>
      Number(rect.getAttribute(name)),
    );
    const core = {
      left: x + round,
      bottom: y + round,
      right: x + width - round,
      top: y + height - round,
    };
    return { core, round };
  });
  return {
    radius: ruler && percent(ruler, "width") * PLANE.width,
    reach,
    points: all(".dot").map((dot) => ({
      name: words(dot),
      x: percent(dot, "left") * PLANE.width,
      y: percent(dot, "bottom") * PLANE.height,
    })),
    cells: all(".cell").map((cell) => {
      const [left, bottom, right, top] = numbersIn(cell.getAttribute("d"));
      return { left, bottom, right, top };
    }),
    discs: all(".disc").map((disc) => Number(disc.getAttribute("r"))),
    /** The two ends of each single line of a class. */
    lines: (selector) =>
      all(`.shape${selector} .lines`).map((line) => {
        const [x, y, toX, toY] = numbersIn(line.getAttribute("d"));
        return [
          { x, y },
          { x: toX, y: toY },
        ];
      }),
  };
}

export function operate(id) {
  const part = document.getElementById(`figure-${id}`);
  const all = (selector) => [...part.querySelectorAll(selector)];
  const control = (selector, name) => {
    const labelOf = (element) => element.getAttribute("aria-label") ?? words(element);
    const found = [(label) => label === name, (label) => label.startsWith(name)]
      .map((fits) => all(selector).find((element) => fits(labelOf(element))))
      .find(Boolean);
    assert.ok(found && !found.disabled, `step ${id} has no “${name}” to use`);
    return found;
  };
  const reading = () => words(part.querySelector(".reading"));
  const verdict = () => words(part.querySelector(".exercise [role=status]"));
  const click = (name) => control("button", name).click();
  const dragTo = (handle, clientX, clientY) => {
    handle.hasPointerCapture = () => true;
    handle.parentElement.getBoundingClientRect = () => PLANE;
    handle.dispatchEvent(new window.PointerEvent("pointermove", { clientX, clientY }));
  };
  const judge = () => {
    click("Check");
    return verdict();
  };
  return {
    all,
    click,
    reading,
    verdict,
    judge,
    texts: (selector) => all(selector).map(words),
    reads: (pattern) => assert.match(reading(), pattern),
    drawing: () => drawingIn(part),
    move: (name, x, y) => dragTo(control(".dot.handle", name), x, PLANE.height - y),
    /** Drags an end of a bar to a time. */
    stretch: (name, time) => dragTo(control("[role=slider]", name), (PLANE.width * time) / 20, 0),
    slide(name, value) {
      const slider = control("input", name);
      assert.ok(Number(slider.min) <= value && value <= Number(slider.max));
      slider.value = String(value);
      slider.dispatchEvent(new window.Event("input"));
    },
    /** How many edges of the graph are drawn as lasting, and how many as too brief. */
    edges: () => ({ durable: all(".edge:not(.brief)").length, brief: all(".edge.brief").length }),
    /** Something must have changed since the last check, and so have wiped its verdict. */
    check(isRight, why = /./) {
      assert.equal(verdict(), "");
      assert.match(judge(), isRight ? /^Right/ : /^Not yet/);
      assert.match(verdict(), why);
    },
  };
}

let openings = 0;

/** Loads the page again in the same tab. */
export async function reload(id) {
  listeners = [];
  document.body.innerHTML = BODY;
  await import(new URL(`lesson.js?${++openings}`, LESSON));
  while (!document.body.hasAttribute("data-ready")) {
    assert.equal(words(document.getElementById("problem")), "");
    await nextTask();
  }
  return operate(id);
}

/** Opens a step in a new tab. */
export function openStep(id, fragment = "") {
  sessionStorage.clear();
  history.replaceState(null, "", `?only=${id}${fragment}`);
  return reload(id);
}

/** Follows a link within the page. As in some browsers, nothing happens if the address stays. */
export function followLink(fragment) {
  if (location.hash === fragment) return;
  history.replaceState(null, "", fragment);
  for (const { type, listener } of listeners) if (type === "hashchange") listener();
}
