import type { Random } from "../numeric/random.ts";
import type { Dataset, Group } from "../table/dataset.ts";

/** A mask being made. It hides observed cells only, stops at its target, and leaves every column one value. */
export class Canvas {
  readonly hidden: Uint8Array;
  /** 1 where a cell is observed and not yet hidden. */
  readonly open: Uint8Array;
  readonly width: number;
  /** Open cells per feature. */
  readonly left: Int32Array;
  /** Cells still to hide. */
  remaining: number;
  private readonly groupOfRow: Int32Array;

  constructor(
    readonly data: Dataset,
    share: number,
  ) {
    this.width = data.features.length;
    this.hidden = new Uint8Array(data.values.length);
    this.open = new Uint8Array(data.values.length);
    this.left = new Int32Array(this.width);
    for (let cell = 0; cell < this.open.length; cell++) {
      if (Number.isNaN(data.values[cell])) continue;
      this.open[cell] = 1;
      this.left[cell % this.width]++;
    }
    const observed = this.left.reduce((sum, count) => sum + count, 0);
    this.remaining = Math.min(Math.round(share * observed), observed - this.left.filter(Boolean).length);
    this.groupOfRow = new Int32Array(data.rows);
    data.groups.forEach(({ start, end }, group) => {
      this.groupOfRow.fill(group, start, end);
    });
  }

  groupAt(row: number): Group {
    return this.data.groups[this.groupOfRow[row]];
  }

  hide(cell: number): void {
    if (!this.open[cell] || this.left[cell % this.width] <= 1) return;
    this.open[cell] = 0;
    this.hidden[cell] = 1;
    this.left[cell % this.width]--;
    this.remaining--;
  }

  /** Hides rows `start` to `end` - 1 of a feature, as far as the target allows. */
  hideRun(feature: number, start: number, end: number): void {
    for (let row = start; row < end && this.remaining > 0; row++) this.hide(row * this.width + feature);
  }

  /** Whole rows, even if the last one passes the target. */
  hideRow(row: number): void {
    for (let feature = 0; feature < this.width; feature++) this.hide(row * this.width + feature);
  }

  /** A random place for a run, inside one group and shortened if the group is shorter. */
  placeRun(length: number, random: Random): [start: number, end: number] {
    const group = this.groupAt(random.integer(this.data.rows));
    const fitted = Math.max(1, Math.min(length, group.end - group.start - 1));
    const start = group.start + random.integer(group.end - group.start - fitted + 1);
    return [start, start + fitted];
  }

  openCells(): Int32Array {
    const cells = new Int32Array(this.left.reduce((sum, count) => sum + count, 0));
    for (let cell = 0, next = 0; next < cells.length; cell++) if (this.open[cell]) cells[next++] = cell;
    return cells;
  }

  /** Reaches the target with single cells, all equally likely. */
  hidePoints(random: Random): void {
    if (this.remaining <= 0) return;
    const cells = this.openCells();
    for (let size = cells.length; size > 0 && this.remaining > 0; size--) {
      const pick = random.integer(size);
      this.hide(cells[pick]);
      cells[pick] = cells[size - 1];
    }
  }
}
