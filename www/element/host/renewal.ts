/** One refresh, from reading the rows to showing them in place of the older ones. It loads on demand. */
import type { CallOptions } from "../../api/worker.ts";
import type { Loaded } from "../data/source.ts";
import { drawOffstage } from "../drivers/offstage.ts";
import { prepareStored } from "../session/prepare.ts";
import type { Session } from "../session/session.ts";
import { canSucceed, Succession } from "../session/succession.ts";
import { CLEARED } from "../session/view-state.ts";
import type { Controller } from "./controller.ts";

export interface RefreshRequest {
  read(call: CallOptions): Promise<Loaded> | Loaded;
  /** Shows rows that cannot follow on from those on screen, as any other data is shown. */
  open(loaded: Loaded): Promise<boolean>;
  /** Told as soon as the rows are on screen. */
  landed?(): void;
}

export interface Turn {
  signal: AbortSignal;
  /** Waits until the data on screen may be replaced, and acts before that can change. */
  whenFree<T>(act: () => T | Promise<T>): Promise<T>;
}

/** Gives false if the session has ended meanwhile, as it does for another filter. */
async function renewSession(
  controller: Controller,
  session: Session,
  loaded: Loaded,
  { landed }: RefreshRequest,
  { signal, whenFree }: Turn,
): Promise<boolean> {
  const { dataset: older, viewState: state } = session;
  const { wording, filter } = older;
  const request = { state, wording, filter, older };
  const { dataset, makeDriver } = await prepareStored(loaded, request, { signal });
  const offstage = await drawOffstage(makeDriver, session.goal, signal);
  let isShown = false;
  try {
    await whenFree(() => {
      if (controller.session !== session) return;
      controller.stage.checkRoomFor(dataset);
      isShown = true;
      landed?.();
      session.renew(dataset, offstage, new Succession(older, dataset));
    });
  } finally {
    if (!isShown) offstage.driver.close();
  }
  return isShown;
}

/** After a spell with no rows, the viewer's place is the one from before it. */
async function openAfresh(
  controller: Controller,
  loaded: Loaded,
  request: RefreshRequest,
): Promise<boolean> {
  const before = controller.lastWithRows;
  if (!(await request.open(loaded))) return false;
  request.landed?.();
  const { session } = controller;
  if (!before || !session || !canSucceed(before.dataset.loaded, loaded)) return true;
  const succession = new Succession(before.dataset, session.dataset);
  const { selection, camera } = before.viewState;
  const place = Object.entries(before.viewState).filter(([name]) => name in CLEARED);
  controller.setEach({
    ...Object.fromEntries(place),
    selection: succession.rows(selection),
    camera: camera && succession.viewpoint(camera),
  });
  return true;
}

/** Gives false if other data was asked for meanwhile. */
export async function renew(
  controller: Controller,
  request: RefreshRequest,
  turn: Turn,
): Promise<boolean> {
  const loaded = await request.read({ signal: turn.signal });
  const attempt = async () => {
    const { session } = controller;
    const older = controller.lastWithRows?.dataset;
    older?.filter?.pinTo(older.data);
    if (!session || !canSucceed(session.dataset.loaded, loaded))
      return openAfresh(controller, loaded, request);
    return (await renewSession(controller, session, loaded, request, turn)) || "again";
  };
  for (;;) {
    const outcome = await turn.whenFree(attempt);
    if (outcome !== "again") return outcome;
  }
}
