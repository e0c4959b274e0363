/** Puts the samples from vega-datasets into the build as CSV files, so that none is kept in the repository. */
import { readFileSync } from "node:fs";
import { csvFormat } from "d3";
import type { Plugin } from "vite";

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
