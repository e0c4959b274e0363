import { readdirSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { csvOf } from "../synthetic/csv.ts";
import { Folder } from "../testing/command.ts";
import { mixedRows, waves, withGaps } from "../testing/data.ts";

const folder = new Folder();
afterAll(() => folder.remove());

const hourly = (data) => ({
  ...data,
  time: {
    stamps: data.time.stamps.map((row) => Date.UTC(2024, 0, 1, row)),
    step: { unit: "millisecond", size: 3_600_000 },
  },
});
const series = csvOf(hourly(withGaps(waves(300), 0.1)));
folder.write("series.csv", series);
folder.write("rows.csv", csvOf(withGaps(mixedRows(200), 0.1)));

const cellsOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(","));

describe("the command", () => {
  it("lists the models", () => {
    expect(JSON.parse(folder.lacuna("models --json").stdout)).toContainEqual({
      id: "stats",
      title: "StaTS",
      data: ["series"],
      tasks: ["forecast"],
      diffusion: true,
    });
  });

  it("suggests the nearest to a mistyped command or flag", () => {
    expect(folder.lacuna("imptue series.csv").stderr).toContain('did you mean "impute"?');
    expect(folder.lacuna("impute series.csv --modle csdi").stderr).toContain("Did you mean --model?");
  });

  it("fills only the gaps, and writes every draw", () => {
    const { stdout } = folder.lacuna("impute series.csv --model gaussian --draws 5 --draws-out draws.csv");
    expect(cellsOf(stdout)).toEqual(
      cellsOf(series).map((row) => row.map((cell) => cell || expect.stringMatching(/\d/))),
    );
    const [header, ...draws] = cellsOf(folder.read("draws.csv"));
    expect(header).toEqual([".imp", ".id", "time", "x0", "x1", "x2"]);
    expect(draws).toHaveLength(5 * 300);
    expect(draws.at(-1).slice(0, 2)).toEqual(["5", "300"]);
  });

  it("continues the dates, and forecasts alike from a saved model", () => {
    const fitted = folder.lacuna(
      "forecast series.csv --horizon 3 --model stats --set trainSteps=8 --set rounds=1 --save m.lacuna",
    );
    expect(cellsOf(fitted.stdout).map(([time]) => time)).toEqual([
      "time",
      "2024-01-13 12:00",
      "2024-01-13 13:00",
      "2024-01-13 14:00",
    ]);
    expect(folder.lacuna("forecast series.csv --load m.lacuna").stdout).toBe(fitted.stdout);
  });

  it("generates rows with categories that exist", () => {
    const [header, ...rows] = cellsOf(folder.lacuna("generate rows.csv --rows 40 --model gaussian").stdout);
    expect(header).toEqual(["weight", "length", "count", "kind"]);
    expect(rows).toHaveLength(40);
    expect(new Set(rows.map((row) => row[3]))).toEqual(new Set(["small", "large"]));
  });

  it("audits models on one mask, and records how", () => {
    const { stdout } = folder.lacuna(
      "audit series.csv --mask block:0.2 --models gaussian,mean --seed 4 --json --html r.html",
    );
    const { seed, mask, leaderboard, runs } = JSON.parse(stdout);
    expect([seed, mask.spec]).toEqual([4, "block:0.2"]);
    expect(leaderboard.standings.map(({ title }) => title).sort()).toEqual(
      [...new Set(["Column mean", "Gaussian diffusion", runs[0].baseline.title])].sort(),
    );
    expect(runs[0].scores.overall.cells).toBe(mask.hiddenCells);
    expect(folder.read("r.html")).toContain(`block:0.2: ${mask.hiddenCells} cells hidden`);
  });

  it.each([
    ["impute none.csv", /none\.csv/],
    ["impute series.csv --model csdj", /no model "csdj".*csdi/],
    ["impute series.csv --model csdi --set widht=8", /no setting "widht".*width/],
    ["impute series.csv --model stats", /cannot fill gaps/],
    ["forecast series.csv", /--horizon/],
    ["impute series.csv --model csdi --set learningRate=10", /learning rate/],
  ])("fails with one sentence and touches no file: %s", (line, cause) => {
    folder.write("kept.csv", "kept");
    const before = readdirSync(folder.path);
    const { status, stdout, stderr } = folder.lacuna(`${line} -o kept.csv --quiet`);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^lacuna: .*\n$/);
    expect(stderr).toMatch(cause);
    expect([folder.read("kept.csv"), readdirSync(folder.path)]).toEqual(["kept", before]);
  });
});
