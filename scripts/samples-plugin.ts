/** Puts the samples, from vega-datasets or made up, into the build as CSV files, so that none is kept in the repository. */
import { readFileSync } from "node:fs";
import { csvFormat } from "d3";
import type { Plugin } from "vite";
import { bayesianNetwork, meaningfulGaps } from "../src/synthetic/bayesian-network.ts";
import { csvOf } from "../src/synthetic/csv.ts";
import { flame } from "../src/synthetic/flame.ts";
import { glyphs } from "../src/synthetic/glyphs.ts";
import { patternMixture } from "../src/synthetic/pattern-mixture.ts";
import * as processes from "../src/synthetic/processes.ts";
import { relatedPair } from "../src/synthetic/related-pair.ts";
import { ring } from "../src/synthetic/ring.ts";
import { placesCsvOf, sensorField } from "../src/synthetic/sensor-field.ts";
import { shiftedGaps } from "../src/synthetic/shifted-mask.ts";
import { sines } from "../src/synthetic/sines.ts";
import { threeTones } from "../src/synthetic/three-tones.ts";
import { twoFactors } from "../src/synthetic/two-factors.ts";
import { twoMoons } from "../src/synthetic/two-moons.ts";
import { vanDerPol } from "../src/synthetic/van-der-pol.ts";
import { wardRounds } from "../src/synthetic/ward-rounds.ts";

type Row = Record<string, string | number | null>;

const read = (name: string): string => readFileSync(`node_modules/vega-datasets/data/${name}`, "utf8");
const records = (name: string): Row[] => JSON.parse(read(name));

const SAMPLES: Record<string, () => string> = {
  "seattle-weather.csv": () => read("seattle-weather.csv"),
  "seattle-weather-hourly-normals.csv": () => read("seattle-weather-hourly-normals.csv"),
  "weather.csv": () => read("weather.csv"),
  "co2-concentration.csv": () => read("co2-concentration.csv"),
  "penguins.csv": () =>
    csvFormat(records("penguins.json").map((row) => ({ ...row, Sex: row.Sex === "." ? null : row.Sex }))),
  "unemployment-across-industries.csv": () => {
    const months = new Map<string, Row>();
    for (const { date, series, rate } of records("unemployment-across-industries.json")) {
      const month = String(date).slice(0, 10);
      months.set(month, { date: month, ...months.get(month), [String(series)]: rate });
    }
    return csvFormat([...months.values()]);
  },
  "related-pair.csv": () => csvOf(relatedPair()),
  "sines.csv": () => csvOf(sines()),
  "cir.csv": () => csvOf(processes.cir()),
  "ornstein-uhlenbeck.csv": () => csvOf(processes.ornsteinUhlenbeck()),
  "lorenz.csv": () => csvOf(processes.lorenz()),
  "predator-prey.csv": () => csvOf(processes.predatorPrey(100, 1, true)),
  "sine-sums.csv": () => csvOf(processes.sineSums()),
  "sink.csv": () => csvOf(processes.sink()),
  "irregular-curves.csv": () => csvOf(processes.irregularCurves()),
  "three-tones.csv": () => csvOf(threeTones()),
  "two-factors.csv": () => csvOf(twoFactors()),
  "van-der-pol.csv": () => csvOf(vanDerPol()),
  "ward-rounds.csv": () => csvOf(wardRounds()),
  "pattern-mixture.csv": () => csvOf(patternMixture()),
  "ring.csv": () => csvOf(ring()),
  "shifted-gaps.csv": () => csvOf(shiftedGaps()),
  "flame.csv": () => csvOf(flame()),
  "two-moons.csv": () => csvOf(twoMoons()),
  "glyphs.csv": () => csvOf(glyphs()),
  "bayesian-network.csv": () => csvOf(bayesianNetwork()),
  "meaningful-gaps.csv": () => csvOf(meaningfulGaps()),
  "sensor-field.csv": () => csvOf(sensorField()),
  "sensor-places.csv": () => placesCsvOf(sensorField()),
};

export function samples(): Plugin {
  return {
    name: "lacuna-samples",
    generateBundle(): void {
      for (const [name, text] of Object.entries(SAMPLES))
        this.emitFile({ type: "asset", fileName: `samples/${name}`, source: text() });
    },
    configureServer(server): void {
      for (const [name, text] of Object.entries(SAMPLES))
        server.middlewares.use(`/samples/${name}`, (_, response) => response.end(text()));
    },
  };
}
