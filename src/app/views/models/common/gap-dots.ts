import type { Mark } from "../../../../chart/spec.ts";
import type { WindowProbe } from "../../../../models/common/conditional/probe.ts";
import { range } from "../../../../numeric/summary.ts";

/** Marks the gaps on a heat map of columns by rows. */
export function gapDots({ visible, names: { length } }: Pick<WindowProbe, "visible" | "names">): Mark {
  const gaps = range(visible.length).filter((cell) => !visible[cell]);
  const [x, y] = [gaps.map((cell) => Math.floor(cell / length) + 1), gaps.map((cell) => cell % length)];
  return { type: "dots", x, y, ink: "observed", radius: 1.5, opacity: 0.7 };
}
