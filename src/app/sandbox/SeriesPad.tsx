import { type ReactElement, useRef, useState } from "react";
import { clamp, range } from "../../numeric/summary.ts";
import { Plot } from "../charts/Plot.tsx";
import { SliderField } from "../ui/fields.tsx";
import { DRAWN_ROWS, drawnSeries } from "./made.ts";
import { useOpening } from "./use-opening.ts";

const UNIT: [number, number] = [-1, 1];

export function SeriesPad(): ReactElement {
  const [heights, setHeights] = useState(() => range(DRAWN_ROWS).map((row) => (1.6 * row) / DRAWN_ROWS - 0.8));
  const [noise, setNoise] = useState(0.1);
  const last = useRef({ row: 0, height: 0 });
  useOpening(drawnSeries(heights, noise));
  const draw = (x: number, height: number, pressed: boolean): void => {
    const row = clamp(Math.round(x), 0, DRAWN_ROWS - 1);
    const from = pressed ? { row, height } : last.current;
    last.current = { row, height };
    // A quick hand skips rows, so the stroke is a line from where it last was.
    const along = (at: number): number =>
      row === from.row ? (at === row ? 1 : -1) : (at - from.row) / (row - from.row);
    setHeights((old) =>
      old.map((own, at) => (along(at) >= 0 && along(at) <= 1 ? from.height + along(at) * (height - from.height) : own)),
    );
  };
  return (
    <>
      <div className="pad">
        <Plot
          name="Drawing pad"
          height={150}
          x={{ hidden: true }}
          y={{ hidden: true, domain: UNIT }}
          onPick={draw}
          marks={[{ type: "line", x: range(DRAWN_ROWS), y: heights, ink: "observed", width: 2 }]}
        />
      </div>
      <p className="muted small">Draw one cycle. It is repeated, with noise.</p>
      <SliderField label="Noise" value={noise} text={String(noise)} min={0} max={1} step={0.05} onChange={setNoise} />
    </>
  );
}
