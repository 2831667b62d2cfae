/** Left, top, right and bottom of each cell, given the cell of each row, from 1. */
export function cellBoxes(cells: Uint32Array, positions: ArrayLike<number>): Float32Array {
  const count = cells.reduce((most, cell) => Math.max(most, cell), 0);
  const boxes = new Float32Array(4 * count).map((_, at) => (at % 4 < 2 ? Infinity : -Infinity));
  cells.forEach((cell, row) => {
    for (let axis = 0, at = 4 * (cell - 1); axis < 2 && cell > 0; axis++, at++) {
      boxes[at] = Math.min(boxes[at], positions[2 * row + axis]);
      boxes[at + 2] = Math.max(boxes[at + 2], positions[2 * row + axis]);
    }
  });
  return boxes;
}
