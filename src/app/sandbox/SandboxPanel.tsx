import { type ReactElement, useEffect, useRef, useState } from "react";
import { createRandom } from "../../numeric/random.ts";
import { clamp, range } from "../../numeric/summary.ts";
import { csvOf } from "../../synthetic/csv.ts";
import type { Dataset } from "../../table/dataset.ts";
import { Plot } from "../charts/Plot.tsx";
import { Step } from "../panels/Step.tsx";
import { openMade } from "../state/files.ts";
import { setState, useStore } from "../state/store.ts";
import { download } from "../ui/download.ts";
import { Segmented, SliderField } from "../ui/fields.tsx";
import { knotsOf, moveKnot } from "../views/diffusion/ScheduleChart.tsx";
import { builtSeries, DRAWN_ROWS, drawnCloud, drawnSeries, type Recipe } from "./made.ts";

const NAME = "sandbox.csv";
const SETTLE_MILLISECONDS = 300;
const POINTS = { fewest: 30, most: 1500, perTouch: 4, spread: 0.035 };
const UNIT: [number, number] = [-1, 1];

/** Opens the data once the hand has rested. With `unasked`, even the first data; else only after a change. */
function useOpening(data: Dataset | null, unasked = true): void {
  const text = data && csvOf(data);
  const first = useRef(unasked ? null : text);
  useEffect(() => {
    if (!text || text === first.current) return;
    first.current = null;
    const timer = setTimeout(() => openMade(NAME, text), SETTLE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text]);
}

const KNOBS: { name: keyof Recipe; label: string; min: number; max: number; step: number }[] = [
  { name: "trend", label: "Trend", min: -3, max: 3, step: 0.1 },
  { name: "slow", label: "Slow season", min: 0, max: 2, step: 0.1 },
  { name: "period", label: "Its period", min: 8, max: 48, step: 1 },
  { name: "fast", label: "Fast season", min: 0, max: 2, step: 0.1 },
  { name: "noise", label: "Noise", min: 0, max: 2, step: 0.05 },
];

function Builder({ unasked }: { unasked: boolean }): ReactElement {
  const [recipe, setRecipe] = useState<Recipe>({ trend: 0.5, slow: 1, period: 24, fast: 0.3, noise: 0.1 });
  useOpening(builtSeries(recipe), unasked);
  return (
    <div className="sliders">
      {KNOBS.map(({ name, ...knob }) => (
        <SliderField
          key={name}
          {...knob}
          value={recipe[name]}
          text={String(recipe[name])}
          onChange={(value) => setRecipe({ ...recipe, [name]: value })}
        />
      ))}
    </div>
  );
}

function SeriesPad(): ReactElement {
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

function CloudPad(): ReactElement {
  const [points, setPoints] = useState<[number, number][]>([]);
  useOpening(points.length >= POINTS.fewest ? drawnCloud(points) : null);
  const spray = (x: number, y: number): void =>
    setPoints((old) => {
      const random = createRandom(old.length);
      const near = (centre: number): number => centre + POINTS.spread * random.normal();
      return [...old, ...range(POINTS.perTouch).map((): [number, number] => [near(x), near(y)])].slice(-POINTS.most);
    });
  return (
    <>
      <div className="pad">
        <Plot
          name="Drawing pad"
          height={220}
          x={{ hidden: true, domain: UNIT }}
          y={{ hidden: true, domain: UNIT }}
          onPick={spray}
          marks={[
            { type: "dots", x: points.map(([x]) => x), y: points.map(([, y]) => y), ink: "observed", opacity: 0.6 },
          ]}
        />
      </div>
      <p className="row muted small">
        <span className="grow">
          {points.length < POINTS.fewest
            ? `Drag to spray at least ${POINTS.fewest} points.`
            : `${points.length} points. Try Anchored diffusion on a curve.`}
        </span>
        <button type="button" className="link" onClick={() => setPoints([])}>
          Clear
        </button>
      </p>
    </>
  );
}

/** The schedule's handles again, for the keyboard. */
function ScheduleSliders(): ReactElement | null {
  const betas = useStore((state) => state.picture?.trace?.betas);
  const asked = useStore((state) => state.schedule);
  if (!betas) return null;
  const knots = Array.isArray(asked) ? asked : knotsOf(betas);
  return (
    <details className="more">
      <summary>Shape the schedule, or drag its rings</summary>
      <div className="sliders">
        {knots.map((knot, index) => {
          const label = `Signal at step ${Math.round(((index + 1) * betas.length) / knots.length)}`;
          return (
            <SliderField
              key={label}
              label={label}
              value={knot}
              text={knot.toFixed(2)}
              min={0}
              max={1}
              step={0.02}
              onChange={(to) => moveKnot(knots, index, to)}
            />
          );
        })}
      </div>
    </details>
  );
}

const MODES = ["Build a signal", "Draw a series", "Draw a cloud"].map((label) => ({ value: label, label }));

export default function SandboxPanel(): ReactElement {
  const [mode, setMode] = useState(MODES[0].value);
  const source = useStore((state) => (state.source?.name === NAME ? state.source : null));
  // After a reload, what was made before is open already.
  const [resumed, setResumed] = useState(source !== null);
  const leave = (
    <button type="button" className="link small" onClick={() => setState({ guide: null })}>
      Leave
    </button>
  );
  const choose = (chosen: string): void => {
    setMode(chosen);
    setResumed(false);
  };
  return (
    <Step number={1} title="Sandbox" action={leave}>
      <Segmented label="Make data" value={mode} options={MODES} onChange={choose} />
      {mode === MODES[0].value && <Builder unasked={!resumed} />}
      {mode === MODES[1].value && <SeriesPad />}
      {mode === MODES[2].value && <CloudPad />}
      <ScheduleSliders />
      {source && (
        <button type="button" className="link small start" onClick={() => download(NAME, source.bytes)}>
          Download this data
        </button>
      )}
    </Step>
  );
}
