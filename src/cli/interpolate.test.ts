import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { keepFeatures } from "../engine/run/virtual-sensor.ts";
import { csvOf } from "../synthetic/csv.ts";
import { placesCsvOf, sensorField } from "../synthetic/sensor-field.ts";
import { Folder } from "../testing/command.ts";

const folder = new Folder();
afterAll(() => folder.remove());

const field = sensorField(40, 6);
folder.write("field.csv", csvOf(field));
folder.write("fewer.csv", csvOf(keepFeatures(field, [4, 0, 2])));
folder.write("places.csv", placesCsvOf(field));

const small = "--set trainSteps=5 --set width=8 --set sampleSteps=3";
const here = "--places places.csv --at 45.01,-30.02 --workers 1";
const rowsOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(","));

describe("lacuna interpolate", () => {
  it("writes a series with its band, and a saved model repeats it and serves other sensors", () => {
    const ended = folder.lacuna(
      `interpolate field.csv ${here} ${small} -o out.csv --draws-out all.csv --save m.lacuna`,
    );
    expect(ended).toMatchObject({ status: 0, stdout: "" });
    const [header, ...rows] = rowsOf(folder.read("out.csv"));
    expect(header).toEqual(["time", "value", "value_lower", "value_upper"]);
    expect(rows.map(([time]) => time)).toEqual(
      rowsOf(csvOf(field))
        .map(([time]) => time)
        .slice(1),
    );
    expect(rows.every(([, value, lower, upper]) => +lower < +value && +value < +upper)).toBe(true);
    const draws = rowsOf(folder.read("all.csv"));
    expect([draws[0], draws.length]).toEqual([[".imp", ".id", "time", "value"], 1 + 19 * 40]);

    expect(folder.lacuna(`interpolate field.csv ${here} --load m.lacuna`).stdout).toBe(folder.read("out.csv"));
    const fewer = rowsOf(folder.lacuna(`interpolate fewer.csv ${here} --load m.lacuna --bounds value=:50`).stdout);
    expect(fewer).toHaveLength(41);
    expect(Math.max(...fewer.slice(1).map((row) => +row[3]))).toBe(50);
    expect(folder.lacuna("impute field.csv --load m.lacuna").stderr).toMatch(/--places/);
  }, 60_000);

  it("weighs each channel by distance, and says what it left out and when the place is remote", () => {
    const rows = Array.from(
      { length: 12 },
      (_, day) => `2024-01-${day + 10},${day},${100 + day},${day + 2},${300 + day},${day % 5}.5`,
    );
    folder.write("two.csv", `date,a_rain,a_heat,b_rain,b_heat,other\n${rows.join("\n")}\n`);
    folder.write("two-places.csv", "name,latitude,longitude\na_rain,-1,0\na_heat,-1,0\nb_rain,-1,2\nb_heat,-1,2\n");
    const { stdout, stderr } = folder.lacuna(
      "interpolate two.csv --places two-places.csv --at -20,1 --model inverse-distance",
    );
    expect(rowsOf(stdout).slice(0, 2)).toEqual([
      ["time", "rain", "heat"],
      ["2024-01-10", "1", "200"],
    ]);
    expect(stderr).toMatch(/Left out "other".*nearest sensor is 2,120 km away.*one value per cell/s);
  });

  it.each([
    ["--at 45,-30", /Say where the sensors are with --places/],
    ["--places places.csv --at 95,-30", /latitude from -90 to 90/],
    [`${here} --model linear`, /knows nothing of places; use the model .*dynasti/],
    [`${here} --bounds site01=0:`, /no number column "site01"/],
  ])("refuses %s, and writes nothing", (flags, message) => {
    const { status, stderr } = folder.lacuna(`interpolate field.csv ${flags} -o refused.csv`);
    expect([status, existsSync(join(folder.path, "refused.csv"))]).toEqual([1, false]);
    expect(stderr).toMatch(message);
  });
});
