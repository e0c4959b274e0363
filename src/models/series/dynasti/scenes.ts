/** A scene is one place in one window, with the sensors that it may ask. */
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { kilometresBetween, type Sensor } from "../../../table/sensors.ts";
import type { Window } from "../../../table/windows.ts";
import { coordinatesOf } from "./geometry.ts";
import { cutSeries, type Tokeniser } from "./series.ts";
import type { DynastiSettings, MapFrame } from "./types.ts";

export interface Station {
  coordinates: number[];
  /** [tokens, channels], with NaN where nothing is given. */
  tokens: Float32Array;
}

export interface Scene {
  target: Station;
  context: (Station & { sensor: number })[];
}

const MOST_KEPT_CODES = 200_000;

export function hasValue(tokens: Float32Array): boolean {
  return tokens.some((value) => !Number.isNaN(value));
}

export class Field {
  private readonly codes = new Map<number, Float32Array>();
  private readonly nearest: number[][] = [];

  constructor(
    readonly data: Dataset,
    readonly sensors: Sensor[],
    readonly tokeniser: Tokeniser,
    private readonly frame: MapFrame,
    private readonly settings: DynastiSettings,
  ) {}

  /** The caller must not change what it gets. */
  tokensOf(sensor: number, window: Window): Float32Array {
    const key = window.start * this.sensors.length + sensor;
    const tokens =
      this.codes.get(key) ??
      this.tokeniser.encode(cutSeries(this.data, this.sensors[sensor], window, this.tokeniser.rows));
    if (this.settings.fourier && this.codes.size < MOST_KEPT_CODES) this.codes.set(key, tokens);
    return tokens;
  }

  /** The target is never in its own context. Coefficients cannot hold part of a series, so FDynaSTI gives it nothing. */
  scene(target: number, window: Window, present: () => boolean = () => true): Scene {
    const { neighbours, relative, fourier } = this.settings;
    const here = this.sensors[target].place;
    const station = (sensor: number): Station => ({
      coordinates: coordinatesOf(this.sensors[sensor].place, here, this.frame, relative),
      tokens: this.tokensOf(sensor, window),
    });
    const context: Scene["context"] = [];
    for (const sensor of this.othersByDistance(target)) {
      if (context.length === neighbours) break;
      const other = present() && station(sensor);
      if (other && hasValue(other.tokens)) context.push({ ...other, sensor });
    }
    const own = station(target);
    return { target: fourier ? { ...own, tokens: own.tokens.map(() => Number.NaN) } : own, context };
  }

  private othersByDistance(target: number): number[] {
    if (!this.nearest[target]) {
      const distances = this.sensors.map(({ place }) => kilometresBetween(place, this.sensors[target].place));
      const others = range(this.sensors.length).filter((sensor) => sensor !== target);
      this.nearest[target] = others.sort((a, b) => distances[a] - distances[b]);
    }
    return this.nearest[target];
  }
}
