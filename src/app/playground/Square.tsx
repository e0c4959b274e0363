import type { ReactElement } from "react";
import type { Layout } from "../../chart/layout.ts";
import type { Axis, Mark } from "../../chart/spec.ts";
import { clamp, range } from "../../numeric/summary.ts";
import { type Cloud, REACH } from "../../plane/cloud.ts";
import type { Film, Journey } from "../../plane/film.ts";
import { mixAt } from "../../plane/process.ts";
import { Plot, type PlotProps } from "../charts/Plot.tsx";
import type { Colours } from "../charts/use-canvas.ts";
import { useNoising } from "../state/playback.ts";
import { useStore } from "../state/store.ts";
import type { Layer } from "./choices.ts";
import { type Brush, dip, paintArrows, paintData, paintDensity, paintDots } from "./paint-field.ts";
import { dissolving, paintJourney, paintSlit, paintTrails, returning, strokeThrough } from "./paint-particles.ts";

/** "Paths" are the whole ways of a few particles, and "Estimate" is a dropped particle's aim. */
export type SquareLayer = Layer | "Particles" | "Paths" | "Estimate";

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

function paint(
  { cloud, film, journeys = [], layers, behind }: SquareContents,
  level: number,
  noising: boolean,
  brushFor: (layer: SquareLayer | "Data") => Brush,
): void {
  const { left, right } = brushFor("Data").layout;
  const radius = clamp((right - left) / 260, 1.3, 2.6);
  const has = (layer: SquareLayer): boolean => layers.includes(layer);
  const { method = "ddim", steps = 1, fixedX = null } = film?.sampling ?? {};
  if (has("Density") && cloud.length > 0)
    paintDensity(brushFor("Density"), cloud, mixAt(method, level), fixedX !== null);
  if (has("Score") && behind) paintArrows(brushFor("Score"), behind, level, "noise", 0.75);
  if (has("Score") && film) paintArrows(brushFor("Score"), film, level, "observed", behind ? 0.7 : 0.42);
  paintData(
    brushFor("Data"),
    cloud,
    cloud.length < 50 ? 2.6 * radius : radius,
    has("Density") ? 1 - 0.7 * Math.min(6 * level, 1) : 0.55,
  );
  if (!film || cloud.length === 0) return;
  const [placesAt, ink] = noising ? [dissolving(film, cloud), "noise" as const] : [returning(film), "imputed" as const];
  if (has("Paths")) {
    const brush = brushFor("Paths");
    const behindIt = range(steps + 1)
      .map((step) => step / steps)
      .filter((own) => (noising ? own < level : own > level));
    dip(brush, ink, method === "ddpm" && !noising ? 0.5 : 0.75, 1.3);
    const count = method === "ddpm" && !noising ? PATHS / 4 : PATHS;
    strokeThrough(brush, [level, ...(noising ? behindIt.reverse() : behindIt)].map(placesAt), count);
    dip(brush, ink, 1);
    paintDots(brush, placesAt(level).subarray(0, 2 * count), 1.7 * radius);
  }
  if (has("Particles") && (level > 0 || !noising)) {
    const brush = brushFor("Particles");
    const reach = noising ? -TRAIL_LEVELS.noising : TRAIL_LEVELS[method] * Math.min(0.15 + 8 * level, 1);
    if (has("Trails") && fixedX === null) paintTrails(brush, placesAt, level, reach, ink);
    if (fixedX !== null) paintSlit(brush, fixedX, noising ? null : placesAt(level));
    dip(brush, ink, 0.8);
    paintDots(brush, placesAt(level), radius);
  }
  for (const journey of noising ? [] : journeys)
    paintJourney(brushFor("Paths"), journey, level * steps, has("Estimate") ? brushFor("Estimate") : null);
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
    Object.assign(context, { lineJoin: "round" });
    const strength = (layer: string): number => (lit && labels.includes(lit) && lit !== layer ? DIMMED : 1);
    paint(contents, level, noising, (layer) => ({ context, layout, colours, strength: strength(layer) }));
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
