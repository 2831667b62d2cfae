/** The printed sheet's questions, which need only a pencil. */
import { html } from "lit-html";
import { type Dot, dot, letter } from "../../app/link.ts";
import { nameOf, namesOf, results, timeless } from "../engine.ts";
import { edges } from "../kit/edges.ts";
import { bar, lane, lives, timeline } from "../kit/lives.ts";
import { plane } from "../kit/plane.ts";
import { during } from "../kit/tracks.ts";
import { FRIENDS, NAMES, scoreOf } from "../steps/witnesses.ts";

export interface Question {
  text: string;
  answer: string;
}

/** Some questions about one picture. */
export interface Part {
  title: string;
  picture?: unknown;
  questions: Question[];
}

/** No step has this scene, so the sheet cannot be copied from the screen. */
const DOTS: Dot[] = [
  dot(14, 40, 0, 14),
  dot(18, 12, 2, 9),
  dot(40, 28, 4, 19),
  dot(66, 44, 1, 17),
  dot(66, 12, 7, 20),
  dot(90, 28, 13, 20),
];
const RADIUS = 33;
const TAU = 6;

function triangles(): Part {
  const all = results(DOTS, { radius: RADIUS, tau: 0 });
  const brief = all.filter(({ durability }) => durability < TAU);
  const [next] = brief;
  const anchor = 4;
  const elders = results(DOTS, { pattern: "edge", radius: RADIUS, tau: TAU })
    .filter(({ members }) => members[0] === anchor)
    .map(({ members }) => members[1]);
  return {
    title: "Points that stand still",
    picture: html`<div class="pair even">${plane(DOTS, edges(timeless(DOTS), { radius: RADIUS, tau: 0 }))}${lives(DOTS)}</div>`,
    questions: [
      {
        text: "The edges join the points that are near. List the triangles, with the anchor and the durability of each.",
        answer: all
          .map(
            ({ members, durability }) =>
              `${nameOf(members)}: anchor ${letter(members[0])}, durability ${durability}.`,
          )
          .sort()
          .join(" "),
      },
      {
        text: `Let τ be ${TAU}. Which triangles are τ-durable? Cross out each edge that is too brief.`,
        answer: `${namesOf(results(DOTS, { radius: RADIUS, tau: TAU })).join(", ")}. Too brief: ${namesOf(results(DOTS, { pattern: "edge", radius: RADIUS, tau: 0 }).filter(({ durability }) => durability < TAU)).join(", ")}.`,
      },
      {
        text: `At that τ, who are the elders of ${letter(anchor)}? Why is its other neighbour not one?`,
        answer: `${[...nameOf(elders)].join(" and ")}. F starts after it.`,
      },
      {
        text: `τ now falls from ${TAU}. Which anchor wakes first, and at what τ?`,
        answer: `${letter(next.members[0])}, at ${next.durability}, to report ${nameOf(next.members)}.`,
      },
      {
        text: "The same points arrive in a live feed, with τ = 5. When does each triangle mature?",
        answer: all
          .map(
            ({ members, start, durability }) =>
              `${nameOf(members)} ${durability >= 5 ? `at ${start + 5}` : "never"}${durability === 5 ? ", just as it ends" : ""}.`,
          )
          .sort()
          .join(" "),
      },
    ],
  };
}

const WORK: Part = {
  title: "Work and leeway",
  questions: [
    {
      text: "Trying every three of 1,000 points takes a second. About how long will 4,000 take?",
      answer: "About 64 seconds: two doublings, at eight times each.",
    },
    {
      text: "Let r be 20 and ε be 0.5. For pairs that are 18, 26 and 31 apart, say whether each must, may or must not be joined.",
      answer: "Must, may, and must not. The band runs from 20 to 30.",
    },
  ],
};

function company(): Part {
  const dots = FRIENDS.with(2, { ...FRIENDS[2], start: 0, end: 9 })
    .with(3, { ...FRIENDS[3], start: 11, end: 20 })
    .with(4, { ...FRIENDS[4], start: 5, end: 15 });
  const scores = (["sum", "union", "union-greedy:2", "union:2"] as const).map((pattern) =>
    scoreOf(dots, pattern),
  );
  return {
    title: "A pair and its witnesses",
    picture: lives(dots, { name: (row) => NAMES[row] }),
    questions: [
      {
        text: "X, Y and Z are the witnesses of P and Q. Score the pair by sum, by union, by the greedy two and by the best two.",
        answer: `In that order: ${scores.join(", ")}.`,
      },
    ],
  };
}

const CONTACTS = {
  AB: [
    { start: 0, end: 9 },
    { start: 12, end: 20 },
  ],
  AC: [{ start: 3, end: 16 }],
  BC: [{ start: 6, end: 20 }],
};

const movement = (): Part => ({
  title: "Things that move, and whole groups",
  picture: timeline(
    Object.entries(CONTACTS).map(([name, spans]) =>
      lane(
        name,
        `together ${spans.map(during).join(", and ")}`,
        spans.map((span) => bar(span)),
      ),
    ),
    {},
  ),
  questions: [
    {
      text: "The bars are the contacts of three ships. When are all three together? At τ = 8, which pairs are kept, and is the trio?",
      answer: "From 6 to 9, and from 12 to 16. All three pairs are kept, and the trio is not.",
    },
    {
      text: "One ship moves straight to and from a still one. At five fixes they are 8, 14, 8, 17 and 8 apart, and r is 10. How many contacts have they at ε = 0, and at ε = 0.5?",
      answer: "Three, and two. The peak of 14 is within 15, and that of 17 is not.",
    },
    {
      text: "Six points are all near each other, and share one lifespan. How many triangles do they make, and how many groups?",
      answer: "Twenty triangles, and one group.",
    },
  ],
});

export const parts = (): Part[] => [triangles(), WORK, company(), movement()];
