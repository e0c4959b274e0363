/** The default model from start-up to the last byte, with 19 draws on two workers. */
import { execFileSync } from "node:child_process";
import { range } from "../../src/numeric/summary.ts";
import { csvOf } from "../../src/synthetic/csv.ts";
import { waves, withGaps } from "../../src/testing/data.ts";
import { onFile, type Usage } from "./command.ts";
import { etth1Blocks, publicFile, releaseCommand, winePoints } from "./public-files.ts";
import { type Measurement, type Row, rounded } from "./row.ts";

const FLAGS = ["--draws", "19", "--workers", "2"];
const MICE =
  "suppressMessages(library(mice)); invisible(complete(mice(read.csv(file('stdin')), m = 19, seed = 1, printFlag = FALSE), 'long'))";
const SCALED = { rows: 17_400, series: 200, rowsEach: 60 };

function once(measure: () => number): () => number {
  let seconds: number | undefined;
  return () => {
    seconds ??= measure();
    return seconds;
  };
}

const fill = (text: string, command?: string): Usage => onFile(text, ["impute", ...FLAGS], command);
const forecast = (text: string, horizon: number): Usage =>
  onFile(text, ["forecast", "--horizon", String(horizon), ...FLAGS]);
const releaseOnBlocks = once(() => fill(etth1Blocks(), releaseCommand()).seconds);
const oursOnWine = once(() => fill(winePoints()).seconds);

/** Each case is [our seconds, the rival's]. */
function ratios(cases: Record<string, [number, number]>, most: number): Measurement {
  const figures = Object.entries(cases).map(([id, [ours, rival]]) => ({
    id,
    ratio: rounded(ours / rival),
    seconds: rounded(ours),
    rivalSeconds: rounded(rival),
  }));
  return {
    met: figures.every(({ ratio }) => ratio <= most),
    summary: figures
      .map(({ id, ratio, seconds, rivalSeconds }) => `${id} ${seconds} s against ${rivalSeconds} s, ${ratio}`)
      .join("; "),
    figures: Object.fromEntries(figures.map(({ id, ...own }) => [id, own])),
  };
}

export const againstRelease: Row = {
  title: "auto against Lacuna 0.1",
  target: "0.4 of the time",
  measure: async () =>
    ratios(
      {
        etth1: [fill(etth1Blocks()).seconds, releaseOnBlocks()],
        wine: [oursOnWine(), fill(winePoints(), releaseCommand()).seconds],
      },
      0.4,
    ),
};

export const againstMice: Row = {
  title: "auto against R's mice, with its default method",
  target: "1.2 times the time",
  async measure(): Promise<Measurement> {
    const [input, start] = [winePoints(), performance.now()];
    execFileSync("Rscript", ["-e", MICE], { input });
    const seconds = (performance.now() - start) / 1000;
    return ratios({ wine: [oursOnWine(), seconds] }, 1.2);
  },
};

export const onLargeFiles: Row = {
  title: "auto on AQI-36 and M4 hourly, against Lacuna 0.1 on ETTh1's blocks",
  target: "twice the time",
  async measure(): Promise<Measurement> {
    const aqi36 = fill(publicFile("sensors/aqi36_pm25_masked.csv")).seconds;
    const m4 = forecast(publicFile("series/m4_hourly.csv"), 48).seconds;
    return ratios({ aqi36: [aqi36, releaseOnBlocks()], m4: [m4, releaseOnBlocks()] }, 2);
  },
};

function manySeries(count: number): string {
  const { rowsEach } = SCALED;
  const data = waves(count * rowsEach, 1);
  data.time?.stamps.set(data.time.stamps.map((_, row, stamps) => stamps[row % rowsEach]));
  return csvOf({
    ...data,
    groups: range(count).map((at) => ({ name: `s${at}`, start: at * rowsEach, end: (at + 1) * rowsEach })),
  });
}

export const scaling: Row = {
  title: "auto on ten times the rows (174,000 x 7), and the series (2,000)",
  target: "at most 12 times the time; under 1 GB",
  async measure(): Promise<Measurement> {
    const rows = [10, 1].map((times) => fill(csvOf(withGaps(waves(times * SCALED.rows, 7), 0.2))));
    const series = [10, 1].map((times) => forecast(manySeries(times * SCALED.series), 12));
    const { met, summary, figures } = ratios(
      { rows: [rows[0].seconds, rows[1].seconds], series: [series[0].seconds, series[1].seconds] },
      12,
    );
    const megabytes = [rows[0], series[0]].map((usage) => Math.round(usage.megabytes));
    return {
      met: met && Math.max(...megabytes) < 1000,
      summary: `${summary}; ${megabytes.join(" and ")} MB`,
      figures: { ...figures, megabytes },
    };
  },
};
