/** The cells of the current cut, each as the box around its points. */
import { checkQuery } from "../../api/checks.ts";
import { connectionOf } from "../../api/remote/graph.ts";
import { cellBoxes } from "../../render/cells.ts";
import { Chore } from "./latest-task.ts";
import type { Show } from "./session.ts";

export class Cells {
  isOn = false;
  readonly #show: Show;
  readonly chore = new Chore<Float32Array>(() => {
    this.#show.scene.setCells(this.chore.value);
    this.#show.stage.render();
  });

  constructor(show: Show) {
    this.#show = show;
  }

  turn(isOn: boolean): void {
    this.isOn = isOn;
    this.refresh();
  }

  refresh(): void {
    const { graph, picture, dataset } = this.#show;
    if (!graph || !picture) return;
    const { radius, eps } = picture.settings;
    this.chore.want(this.isOn && [radius, eps], async (signal) => {
      if (!this.isOn || eps === 0) return undefined;
      const cells = await connectionOf(graph).call("cells", [checkQuery(picture.settings)], {
        signal,
      });
      return cellBoxes(cells, dataset.ground.layout.positions);
    });
  }
}
