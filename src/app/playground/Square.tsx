import type { ReactElement } from "react";
import type { Layout } from "../../chart/layout.ts";
import type { Axis, Mark } from "../../chart/spec.ts";
import { clamp, range } from "../../numeric/summary.ts";
import { type Cloud, REACH } from "../../plane/cloud.ts";
import type { Film, Journey } from "../../plane/film.ts";
import { Plot, type PlotProps } from "../charts/Plot.tsx";
import type { Colours } from "../charts/use-canvas.ts";
import { useNoising } from "../state/playback.ts";
import { useStore } from "../state/store.ts";
import type { SquareLayer } from "./choices.ts";
import { type Brush, dip, dipSketch, paintArrows, paintData, paintDensity, sketchDots } from "./paint-field.ts";
import {
  dissolving,
  paintDots,
  paintJourney,
  paintSlit,
  paintTrails,
  returning,
  strokeThrough,
} from "./paint-particles.ts";
import { Sketch } from "./sketch.ts";

export interface SquareContents {
  cloud: Cloud;
  film?: Film;
  journeys?: Journey[];
  layers: readonly SquareLayer[];
  /** A film whose score stands faintly behind this one's. */
  behind?: Film;
}

const SIDE: Axis = { hidden: true, domain: [-REACH, REACH] };
const DIMMED = 0.15;
const PATHS = 40;
/** DDPM's trails are a tangle, so they are kept short. */
const TRAIL_LEVELS = { ddpm: 0.025, ddim: 0.2, flow: 0.16, noising: 0.07 };

interface Moment {
  level: number;
  noising: boolean;
  brushFor(layer: SquareLayer | "Data"): Brush;
}

const radiusOn = ({ layout }: Brush): number => clamp((layout.right - layout.left) / 270, 1.3, 2.4);

function paintField({ cloud, film, layers, behind }: SquareContents, { level, brushFor }: Moment): void {
  const { method = "ddim", fixedX = null } = film?.sampling ?? {};
  const dense = layers.includes("Density") && cloud.length > 0;
  if (dense) paintDensity(brushFor("Density"), cloud, method, level, fixedX !== null);
  if (layers.includes("Score") && behind) paintArrows(brushFor("Score"), behind, level, "noise", 0.55);
  if (layers.includes("Score") && film) paintArrows(brushFor("Score"), film, level, "observed", behind ? 0.6 : 0.4);
  const brush = brushFor("Data");
  paintData(
    brush,
    cloud,
    (cloud.length < 50 ? 2.8 : 1) * radiusOn(brush),
    dense ? 1 - 0.7 * Math.min(6 * level, 1) : 0.75,
  );
}

function paintFilm(
  { cloud, journeys = [], layers }: SquareContents,
  film: Film,
  { level, noising, brushFor }: Moment,
): void {
  const { method, steps, fixedX } = film.sampling;
  const [placesAt, ink] = noising ? [dissolving(film, cloud), "noise" as const] : [returning(film), "imputed" as const];
  const brush = brushFor("Particles");
  if (layers.includes("Particles") && (level > 0 || !noising)) {
    const reach = noising ? -TRAIL_LEVELS.noising : TRAIL_LEVELS[method] * Math.min(0.15 + 8 * level, 1);
    if (layers.includes("Trails") && fixedX === null) paintTrails(brush, placesAt, level, reach, ink);
    if (fixedX !== null) paintSlit(brush, fixedX, noising ? null : placesAt(level));
    dipSketch(brush, ink, 0.85);
    sketchDots(brush, placesAt(level), radiusOn(brush));
  }
  brush.sketch.finish();
  const pen = brushFor("Paths");
  if (layers.includes("Paths")) {
    const passed = range(steps + 1)
      .map((step) => step / steps)
      .filter((own) => (noising ? own < level : own > level));
    const count = method === "ddpm" && !noising ? PATHS / 5 : PATHS;
    dip(pen, ink, 0.65, 1.3);
    strokeThrough(pen, [level, ...(noising ? passed.reverse() : passed)].map(placesAt), count);
    dip(pen, ink, 1);
    paintDots(pen, placesAt(level).subarray(0, 2 * count), 1.8 * radiusOn(pen));
  }
  for (const journey of noising ? [] : journeys)
    paintJourney(pen, journey, level * steps, layers.includes("Estimate") ? brushFor("Estimate") : null);
}

/** The plane on equal axes, at the transport's level of noise. */
export function Square({
  name,
  onPick,
  ...contents
}: SquareContents & Pick<PlotProps, "name" | "onPick">): ReactElement {
  const level = useStore((state) => state.level);
  const lit = useStore((state) => state.lit);
  const noising = useNoising();
  const labels: string[] = ["Data", ...contents.layers, ...(contents.journeys?.length ? ["Paths"] : [])];
  const underlay = (context: CanvasRenderingContext2D, layout: Layout, colours: Colours): void => {
    context.save();
    context.lineJoin = "round";
    const strength = (layer: string): number => (lit && labels.includes(lit) && lit !== layer ? DIMMED : 1);
    const sketch = new Sketch(context);
    const brushFor = (layer: string): Brush => ({ context, sketch, layout, colours, strength: strength(layer) });
    paintField(contents, { level, noising, brushFor });
    if (contents.film) paintFilm(contents, contents.film, { level, noising, brushFor });
    else sketch.finish();
    context.restore();
  };
  // Empty marks tell the plot which terms of an equation can light it up.
  const marks = labels.map((label): Mark => ({ type: "dots", x: [], y: [], ink: "guide", label }));
  return (
    <div className="square-room">
      <Plot
        name={name}
        height={0}
        x={SIDE}
        y={SIDE}
        marks={marks}
        underlay={underlay}
        read={() => null}
        onPick={onPick}
      />
    </div>
  );
}
