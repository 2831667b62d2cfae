/** Dragging by pointer or by arrow keys. Only a handle takes a touch, so the page still scrolls. */

export interface Drag {
  /** Where the pointer is, as shares of the width and the height of the handle's parent. */
  to(across: number, down: number): void;
  /** Moves the handle one step, for an arrow key. */
  by(right: number, up: number): void;
}

const ARROWS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export function listeners({ to, by }: Drag) {
  return {
    grab: (event: PointerEvent) =>
      (event.currentTarget as Element).setPointerCapture(event.pointerId),
    drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent) {
      const handle = currentTarget as HTMLElement;
      if (!handle.hasPointerCapture(pointerId)) return;
      const { left, top, width, height } = (
        handle.parentElement as Element
      ).getBoundingClientRect();
      to((clientX - left) / width, (clientY - top) / height);
    },
    press(event: KeyboardEvent) {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      by(...ARROWS[event.key]);
    },
  };
}

export const within = (value: number, least: number, most: number): number =>
  Math.min(most, Math.max(least, Math.round(value)));
