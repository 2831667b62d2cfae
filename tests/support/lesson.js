// Opens the lesson, and operates a figure as a student would.
import assert from "node:assert/strict";
import { open, still } from "./page.js";

export async function openLesson(t, path, options = still) {
  const page = await open(t, path, options);
  await page.locator("body[data-ready]").waitFor();
  return page;
}

export function operate(page, id) {
  const part = page.locator(`#figure-${id}`);
  const button = (name) => part.getByRole("button", { name });
  const verdict = () => part.locator(".exercise [role=status]").innerText();
  const reading = async () => (await part.locator(".reading").innerText()).replaceAll(/\s+/g, " ");
  return {
    page,
    part,
    button,
    verdict,
    reading,
    slide: (name, value) => part.getByRole("slider", { name }).fill(String(value)),
    reads: async (pattern) => assert.match(await reading(), pattern),
    async press(name, key, times) {
      for (let presses = 0; presses < times; presses++) await part.getByLabel(name).press(key);
    },
    /** Drags a point to a place in the plane. */
    async move(name, x, y) {
      await button(name).hover();
      const plane = await part.locator(".plane").boundingBox();
      await page.mouse.down();
      await page.mouse.move(
        plane.x + (x / 100) * plane.width,
        plane.y + (1 - y / 56) * plane.height,
        { steps: 2 },
      );
      await page.mouse.up();
    },
    /** Something must have changed since the last check, and so have wiped its verdict. */
    async check(isRight, why = /./) {
      assert.equal(await verdict(), "");
      await button("Check").click();
      assert.match(await verdict(), isRight ? /^Right/ : /^Not yet/);
      assert.match(await verdict(), why);
    },
  };
}

export async function figure(t, id, path = `site/learn/?only=${id}`, options = still) {
  return operate(await openLesson(t, path, options), id);
}
