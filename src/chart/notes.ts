/** Places words beside the marks they name: inside the plot, and clear of each other. */
import { clamp } from "../numeric/summary.ts";
import type { Layout } from "./layout.ts";
import type { Mark, Note } from "./spec.ts";

export interface PlacedNote extends Note {
  /** The point that is named, and the box of the words, in pixels. */
  at: { x: number; y: number };
  box: { left: number; top: number; width: number; height: number };
}

const SIZES = {
  label: { character: 6.3, padding: 6, height: 15, distance: 4 },
  callout: { character: 7, padding: 20, height: 24, distance: 30 },
};

function overlap(a: PlacedNote["box"], b: PlacedNote["box"]): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

/** Earlier notes get the better places. One whose point is unknown is left out. */
export function placeNotes(notes: Note[], { x, y, left, right, top, bottom }: Layout): PlacedNote[] {
  const placed: PlacedNote[] = [];
  for (const note of notes) {
    const at = { x: clamp(x.toPixel(note.x), left, right), y: clamp(y.toPixel(note.y), top, bottom) };
    if (Number.isNaN(at.x + at.y)) continue;
    const { character, padding, height, distance } = SIZES[note.callout ? "callout" : "label"];
    const width = note.text.length * character + padding;
    const [above, below] = [at.y - distance - height, at.y + distance];
    const aside = { left: -1, right: 1, above: 0, below: 0 }[note.side ?? "above"];
    const tops = aside ? [at.y - height / 2] : note.side === "below" ? [below, above] : [above, below];
    const further = [1, -1, 2, -2, 3, -3].map((lines) => tops[0] + lines * height);
    // A callout would hide its own point if it were pushed back into the plot.
    const roomy = note.callout ? tops.filter((own) => own >= top - 8 && own + height <= bottom) : tops;
    const boxes = [...roomy, ...further].map((wanted) => ({
      left: clamp(at.x - width / 2 + aside * (width / 2 + distance), left + 2, Math.max(right - width, 0)),
      top: clamp(wanted, Math.max(top - 8, 0), bottom - height),
      width,
      height,
    }));
    placed.push({
      ...note,
      at,
      box: boxes.find((box) => !placed.some((other) => overlap(box, other.box))) ?? boxes[0],
    });
  }
  return placed;
}

/** Names a line by its label, at a share of the way along it. */
export function noteOn(line: Extract<Mark, { type: "line" }>, along: number, side?: Note["side"]): Note {
  const at = Math.round(along * (line.x.length - 1));
  return { x: line.x[at], y: line.y[at], text: line.label ?? "", ink: line.ink, side };
}
