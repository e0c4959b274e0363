import { afterAll, describe, expect, it } from "vitest";
import { csvOf } from "../synthetic/csv.ts";
import { wardRounds } from "../synthetic/ward-rounds.ts";
import { withoutLabels } from "../table/labels.ts";
import { Folder } from "../testing/command.ts";

const folder = new Folder();
afterAll(() => folder.remove());

const ward = wardRounds(31);
folder.write(
  "ward.csv",
  csvOf(withoutLabels(ward, new Set([30])))
    .replace("label", "fate")
    .replaceAll("s1,", "=s1,"),
);
folder.write("new.csv", csvOf(withoutLabels(ward)));
folder.write("calm.csv", csvOf(ward).replaceAll("worsens", "stable"));

const rowsOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(","));

describe("lacuna classify", () => {
  it("writes probabilities and held-out scores, and a saved model serves a file without labels", () => {
    const ended = folder.lacuna(
      "classify ward.csv --label fate --set trainSteps=5 --set width=8 -o out.csv --save m.lacuna",
    );
    expect(ended).toMatchObject({ status: 0, stdout: "" });
    expect(ended.stderr).toMatch(/On 6 series whose labels it never saw.*logistic regression/);
    const [header, ...rows] = rowsOf(folder.read("out.csv"));
    expect(header).toEqual(["series", "label", "split", "predicted", "p_stable", "p_worsens"]);
    expect(rows[0][0]).toBe("'=s1");
    const counts = ["training", "held-out", "unlabelled"].map((split) => rows.filter((row) => row[2] === split).length);
    expect(counts).toEqual([24, 6, 1]);
    for (const row of rows) expect(Number(row[4]) + Number(row[5])).toBeCloseTo(1, 4);

    const loaded = folder.lacuna("classify new.csv --load m.lacuna");
    expect(loaded.stderr).toMatch(/no score/);
    expect(
      rowsOf(loaded.stdout)
        .slice(1)
        .map((row) => row.slice(3)),
    ).toEqual(rows.map((row) => row.slice(3)));
  });

  it.each([
    ["new.csv", /--label/],
    ["ward.csv --label pulse", /"pulse" changes within the series/],
    ["calm.csv", /at least two classes/],
    ["ward.csv --label fate --model gaussian", /cannot classify; use the model supnotmiwae/],
  ])("refuses %s", (line, cause) => {
    expect(folder.lacuna(`classify ${line}`)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(cause),
    });
  });

  it("is listed among its model's tasks", () => {
    expect(JSON.parse(folder.lacuna("models supnotmiwae --json").stdout).tasks).toEqual(["impute", "classify"]);
  });
});
