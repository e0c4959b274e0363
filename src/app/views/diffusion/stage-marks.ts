/** What the stage shows at each point of the round: the data, its dissolving, the draws' return, and the answer. */
import { formatPercent } from "../../../chart/format.ts";
import type { ChartSpec, Mark, Note } from "../../../chart/spec.ts";
import type { Bands } from "../../../engine/lab/bands.ts";
import { clamp, mean, range } from "../../../numeric/summary.ts";
import { spansOf } from "../../charts/data-axes.ts";
import { acrossGaps, whereKnown } from "./frames.ts";
import { answerMarks, unlessEmpty } from "./marks.ts";
import type { StageWindow } from "./stage-window.ts";

type Layers = Required<Pick<ChartSpec, "marks" | "notes">>;

/** Earlier states of each draw, as a share of all steps back, and how strongly each shows. */
const TRAILS = [
  { behind: 0.015, opacity: 0.3 },
  { behind: 0.035, opacity: 0.2 },
  { behind: 0.06, opacity: 0.12 },
];
/** The answer fades in over this share of the steps. */
const REVEAL = 0.04;

const faded = (marks: Mark[], by: number): Mark[] =>
  by > 0 ? marks.map((mark) => ({ ...mark, opacity: by * (mark.opacity ?? 1) })) : [];

/** Names a line at its peak, or under its trough, within a stretch of rows. There nothing of its own is in the way. */
function noteAtEdge(x: Float64Array, y: ArrayLike<number>, rows: number[], note: Omit<Note, "x" | "y">): Note[] {
  const sign = note.side === "below" ? -1 : 1;
  const finite = rows.filter((row) => Number.isFinite(y[row]));
  if (finite.length === 0 || note.opacity === 0) return [];
  const row = finite.reduce((best, own) => (sign * y[own] > sign * y[best] ? own : best));
  return [{ ...note, x: x[row], y: y[row] }];
}

const stretch = ([first, last]: [number, number], from: number, to: number): number[] =>
  range(last - first + 1)
    .map((at) => first + at)
    .slice(Math.floor(from * (last - first)), Math.ceil(to * (last - first)) + 1);

/** The rows where the data's own label goes: near the start of those that have a value. */
function firstRows(values: Float64Array): number[] {
  const rows = range(values.length).filter((row) => Number.isFinite(values[row]));
  return rows.slice(Math.floor(0.06 * rows.length), Math.ceil(0.3 * rows.length));
}

function gapWash(x: Float64Array, values: Float64Array): Mark[] {
  if (values.every(Number.isNaN)) return [];
  return [{ type: "spans", ...spansOf(x, (row) => Number.isNaN(values[row])), ink: "imputed", opacity: 0.055 }];
}

export function forwardLayers(window: StageWindow, x: Float64Array, step: number): Layers {
  const { start, noised, steps } = window;
  const y = window.forwardAt(step);
  const noise = Math.sqrt(1 - window.signalAt(step));
  const begun = clamp(step / (REVEAL * steps), 0, 1);
  const real = y.map((value, row) => (noised[row] && Number.isFinite(start[row]) ? value : Number.NaN));
  const dissolves = real.some(Number.isFinite);
  const inGaps = acrossGaps(dissolves ? whereKnown(y, start) : start, y);
  const moving = { type: "line", x, ink: "noise", width: 2.2, label: "Noised" } as const;
  const clean = { type: "line", x, y: start, ink: "observed", width: 2.4, label: "Data" } as const;
  const trails = TRAILS.flatMap(({ behind, opacity }): Mark[] => {
    const earlier = whereKnown(window.forwardAt(step - 2 * behind * steps), real);
    return [{ type: "line", x, y: earlier, ink: "noise", width: 1, opacity }];
  });
  const marks: Mark[] = [
    ...gapWash(x, start),
    { ...clean, opacity: dissolves ? 1 - 0.72 * begun : 1 },
    // A gap has no data to start from, so beside real values it shows only once noise covers it.
    ...faded(unlessEmpty({ ...moving, y: inGaps, silent: true }), dissolves ? noise ** 8 : begun),
    ...faded(dissolves ? [...trails, { ...moving, y: real }] : [], begun),
  ];
  const late = dissolves ? firstRows(real.toReversed()).map((row) => x.length - 1 - row) : range(x.length);
  const named = late[Math.floor(late.length / 2)];
  const level = dissolves ? y[named] : mean(inGaps.filter(Number.isFinite));
  const notes: Note[] = [
    ...noteAtEdge(x, start, firstRows(start), { text: "Data", ink: "observed" }),
    ...(begun > 0 && (dissolves || window.gap)
      ? [
          {
            x: x[dissolves ? named : (window.gap?.[1] ?? 0)],
            y: level,
            text: "Noised",
            ink: "noise" as const,
            opacity: begun,
          },
        ]
      : []),
  ];
  return { marks, notes };
}

export function reverseLayers(window: StageWindow, x: Float64Array, step: number, bands?: Bands | null): Layers {
  const { known, truth, noised, gap, steps } = window;
  const shown = clamp(1 - step / (REVEAL * steps), 0, 1);
  const answered = bands ? shown : 0;
  const draws = window.drawsAt(step);
  const strength = clamp(2.2 / Math.sqrt(draws.length), 0, 1) * (1 - 0.55 * answered);
  const everywhere = noised.every(Boolean);
  const inGaps = (y: Float64Array): Float64Array => acrossGaps(everywhere ? whereKnown(y, known) : known, y);
  const strand = { type: "line", x, ink: "imputed", width: draws.length === 1 ? 2 : 1 } as const;
  const trails = TRAILS.flatMap(({ behind, opacity }) =>
    faded(
      window.drawsAt(step + behind * steps).map((y) => ({ ...strand, y: inGaps(y) })),
      0.6 * opacity * strength * (1 - shown),
    ),
  );
  const around = everywhere ? draws.map((y) => ({ ...strand, y: whereKnown(y, known) })) : [];
  const marks: Mark[] = [
    ...gapWash(x, known),
    ...faded(around, 0.36 * strength * (1 - shown)),
    ...trails,
    ...draws.map(
      (y): Mark => ({ ...strand, y: inGaps(y), opacity: strength, label: "Draws", silent: answered > 0, lifts: true }),
    ),
    ...faded(bands ? answerMarks(x, known, bands) : [], answered),
    ...unlessEmpty({ type: "line", x, y: known, ink: "observed", width: 2.4, label: "Data" }),
    ...faded(unlessEmpty({ type: "dots", x, y: truth, ink: "truth", radius: 3.2, label: "Hidden truth" }), shown),
  ];
  const notes = noteAtEdge(x, known, firstRows(known), { text: "Data", ink: "observed" });
  if (!gap) return { marks, notes };
  const edge = (lines: ArrayLike<number>[], pick: (...values: number[]) => number): Float64Array =>
    x.map((_, row) => pick(...lines.map((line) => line[row]).filter(Number.isFinite)));
  const all = [...draws, ...(bands && answered > 0 ? [bands.low, bands.high] : []), ...(shown > 0 ? [truth] : [])];
  const [above, below] = [edge(all, Math.max), edge(all, Math.min)];
  const count = draws.length === 1 ? "One draw" : `${draws.length} draws`;
  const banded = bands?.low.some(Number.isFinite) ? `Median and ${formatPercent(bands.share)} band` : "Filled";
  if (answered > 0) {
    notes.push(...noteAtEdge(x, above, stretch(gap, 0.2, 0.8), { text: banded, ink: "imputed", opacity: answered }));
  } else notes.push({ x: x[Math.round(mean(gap))], y: Math.max(...above), text: count, ink: "imputed" });
  if (stretch(gap, 0, 1).some((row) => Number.isFinite(truth[row]))) {
    const words = { text: "Hidden truth", ink: "truth", side: "below", opacity: shown } as const;
    notes.push(...noteAtEdge(x, below, stretch(gap, 0.2, 0.8), words));
  }
  return { marks, notes };
}
