/** Dragging by pointer or by arrow keys. Only a handle takes a touch, so the page still scrolls. */

export interface Drag {
  /** Where the handle is dragged to, as shares of the width and the height of the handle's parent. */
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

/** How far from its place the handle in hand was taken hold of, so that it does not jump. */
let heldAt = { x: 0, y: 0 };

export function listeners({ to, by }: Drag) {
  return {
    grab({ currentTarget, pointerId, clientX, clientY }: PointerEvent) {
      const handle = currentTarget as HTMLElement;
      const { left, top } = (handle.parentElement as Element).getBoundingClientRect();
      // A handle is placed by its lower left corner, and then shifted, which its offsets ignore.
      heldAt = {
        x: clientX - left - handle.offsetLeft,
        y: clientY - top - handle.offsetTop - handle.offsetHeight,
      };
      handle.setPointerCapture(pointerId);
    },
    drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent) {
      const handle = currentTarget as HTMLElement;
      if (!handle.hasPointerCapture(pointerId)) return;
      const { left, top, width, height } = (
        handle.parentElement as Element
      ).getBoundingClientRect();
      to((clientX - heldAt.x - left) / width, (clientY - heldAt.y - top) / height);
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
