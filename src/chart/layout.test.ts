import fc from "fast-check";
import { expect, it } from "vitest";
import { layOut } from "./layout.ts";
import { placeNotes } from "./notes.ts";

it("gives every axis two ticks or more, however small the chart", () => {
  const size = fc.double({ min: 1e-3, max: 1e4, noNaN: true });
  const ratio = fc.double({ min: 1.1, max: 500, noNaN: true });
  const property = fc.property(size, ratio, fc.constantFrom("linear", "log"), (low, times, scale) => {
    const axis = { scale, domain: [low, low * times] };
    const { x, y } = layOut({ x: axis, y: axis, marks: [] }, 220, 100);
    expect(Math.min(x.ticks.length, y.ticks.length)).toBeGreaterThan(1);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("keeps labels of one corner inside the chart and off each other", () => {
  const unit = { domain: [0, 1] };
  const notes = ["Data", "Draws", "Hidden truth"].map((text) => ({ x: 1, y: 1, text, ink: "guide" }));
  const boxes = placeNotes(notes, layOut({ x: unit, y: unit, marks: [] }, 300, 200)).map(({ box }) => box);
  for (const { left, top, width } of boxes) expect([top >= 0, left + width <= 300]).toEqual([true, true]);
  const tops = boxes.map(({ top }) => top).sort((a, b) => a - b);
  expect(Math.min(tops[1] - tops[0], tops[2] - tops[1])).toBeGreaterThanOrEqual(boxes[0].height);
});
