import { type ReactElement, useRef } from "react";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import type { SplitSeries } from "../../../../models/forecasters/falda/split.ts";
import type { Cuts } from "../../../../models/forecasters/falda/types.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";

interface CutsProps {
  split: SplitSeries;
  cuts: Cuts;
  trained: Cuts;
  onChange(cuts: Cuts): void;
}

/** The history's spectrum, with the two heights at which it is cut. */
export function AmplitudeCuts({ split, cuts, trained, onChange }: CutsProps): ReactElement {
  const held = useRef<keyof Cuts>("strong");
  const { strongBins, weakBins } = split;
  const floor = 1e-3 * Math.max(...split.amplitudes, 1e-3);
  const heights = split.amplitudes.map((amplitude) => Math.max(amplitude, floor));
  const edges = [1.5 * Math.max(...heights), ...heights.toSorted((a, b) => b - a), floor / 1.5];
  const [upper, lower] = [strongBins.length, heights.length - weakBins.length].map((above) =>
    Math.sqrt(edges[above] * edges[above + 1]),
  );
  const onPick = (_: number, height: number, pressed: boolean): void => {
    if (pressed) held.current = height ** 2 > upper * lower ? "strong" : "weak";
    const above = heights.filter((own) => own > height).length;
    onChange({ ...cuts, [held.current]: held.current === "strong" ? above : heights.length - above });
  };
  const dots = (bins: number[], ink: Ink, name: string): Mark => ({
    type: "dots",
    x: bins.map((bin) => bin / split.noise.length),
    y: bins.map((bin) => heights[bin]),
    ink,
    radius: 3,
    label: `${bins.length} ${name}`,
  });
  const between = range(heights.length).filter((bin) => !strongBins.includes(bin) && !weakBins.includes(bin));
  return (
    <Chart
      title="Cut by size, not by frequency"
      hint={
        cuts.strong === trained.strong && cuts.weak === trained.weak
          ? "The history's spectrum. Drag either line up or down."
          : `For the history's parts only: the networks were trained on ${trained.strong} strong and ${trained.weak} weak.`
      }
      height={130}
      x={{ label: "Cycles per row" }}
      y={{ label: "Amplitude", scale: "log", domain: [floor / 1.5, edges[0]] }}
      onPick={onPick}
      marks={[
        { type: "rule", y: upper, ink: "series2", dashed: true },
        { type: "rule", y: lower, ink: "noise", dashed: true },
        dots(strongBins, "series2", "strong"),
        dots(between, "series4", "in between"),
        dots(weakBins, "noise", "weak"),
      ]}
    />
  );
}
