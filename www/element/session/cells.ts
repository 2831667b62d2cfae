/** The cells of the current cut, each as the box around its points. */
import { checkQuery } from "../../api/checks.ts";
import { connectionOf } from "../../api/remote/graph.ts";
import { cellBoxes } from "../../render/cells.ts";
import { LatestTask } from "./latest-task.ts";
import type { Session } from "./session.ts";

export class Cells {
  isOn = false;
  readonly #session: Session;
  readonly task = new LatestTask<Float32Array>(() => {
    this.#session.scene.setCells(this.task.value);
    this.#session.host.render();
  });

  constructor(session: Session) {
    this.#session = session;
  }

  turn(isOn: boolean): void {
    this.isOn = isOn;
    this.refresh();
  }

  refresh(): void {
    const { graph, picture, dataset } = this.#session;
    if (!graph || !picture) return;
    const { radius, eps } = picture.settings;
    this.task.want(this.isOn && [radius, eps], async (signal) => {
      if (!this.isOn || eps === 0) return undefined;
      const cells = await connectionOf(graph).call("cells", [checkQuery(picture.settings)], {
        signal,
      });
      return cellBoxes(cells, dataset.pointData.layout.positions);
    });
  }
}
