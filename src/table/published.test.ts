/** Made-up files in the layouts of agencies, loggers and survey tools: how they are read, filled and continued. */
import { describe, expect, it } from "vitest";
import { range } from "../numeric/summary.ts";
import { describeTable } from "./describe.ts";
import type { ReadOptions } from "./options.ts";
import { drawsFor, oneLine, read, table } from "./testing.ts";
import { toDataset } from "./to-dataset.ts";
import { writeDraws, writeFilled, writeForecast, writeGenerated } from "./write.ts";

const summary = async (...input: Parameters<typeof read>) => describeTable(await read(...input));
const text = ({ bytes }) => oneLine(new TextDecoder().decode(bytes));
const modelled = async (...input: Parameters<typeof read>) =>
  (await read(...input)).features.map(({ feature }) => feature.name);
const lines = (rows: number, line: (row: number) => string) => range(rows).map(line).join("\n");
const x = (row: number) => ((row * 7) % 11) + 0.5;

/** The time `row` steps of some minutes after 28 December 2023, in a pattern of Y, y, M, D, j (day of the year), h and m. */
function at(row: number, minutes: number, pattern: string) {
  const stamp = Date.UTC(2023, 11, 28) + row * minutes * 60_000;
  const [Y, M, D, h, m] = new Date(stamp).toISOString().split(/\D/);
  const j = String(Math.floor((stamp - Date.UTC(+Y, 0, 0)) / 864e5)).padStart(3, "0");
  return pattern.replace(/[YyMDjhm]/g, (letter) => ({ Y, y: Y.slice(2), M, D, j, h, m })[letter]);
}

async function filled(input: string, options?: ReadOptions, value = 0) {
  const file = await read(input, options);
  const data = toDataset(file);
  return text(writeFilled(file, data, drawsFor(data, value)));
}

/** Every new value is 1. */
async function forecast(input: string, horizon: number, withHistory = false) {
  const file = await read(input);
  const data = toDataset(file);
  const width = data.features.length;
  const values = data.groups.flatMap(({ start, end }) => [
    ...data.values.subarray(start * width, end * width),
    ...Array(horizon * width).fill(Number.NaN),
  ]);
  const groups = data.groups.map((group, index) => ({
    ...group,
    start: group.start + index * horizon,
    end: group.end + (index + 1) * horizon,
  }));
  const extended = { ...data, groups, rows: values.length / width, values: Float64Array.from(values) };
  return text(writeForecast(file, extended, drawsFor(extended, 1), horizon, { withHistory }));
}

describe("a time is found from the values, and continued", () => {
  it.each([
    ["#YY MM DD hh mm", 10, "Y M D h m", 48],
    ["YY,MM,DD,hh", 60, "y,M,D,h", 120],
    ["Anno;Mese;Giorno;Ora", 60, "Y;M;D;h", 120],
    ["a,b,c,d", 60, "Y,M,D,h", 120],
    ["YEAR,DOY", 1440, "Y,j", 20],
    ["Jahr,Tag,Zeit", 30, "Y,j,hm", 200],
    ["estacion,F_OBS", 1440, "3195,YMD", 40],
    ["k,MESS", 60, "7,YMDh", 40],
    ["k,dia", 1440, "7,yMD", 40],
    ["k,quando", 1440, "7,DMY", 40],
    ["k,scene", 1440, "7,Yj", 40],
    ["START,END", 30, "YMDhm", 40],
  ])("under %s", async (names, minutes, pattern, rows) => {
    const separator = /[ ;,]/.exec(names)[0];
    const stamp = (row: number) =>
      at(row, minutes, pattern) + (names === "START,END" ? `,${at(row + 1, minutes, pattern)}` : "");
    const input = `${names}${separator}x\n${lines(rows, (row) => stamp(row) + separator + x(row))}`;
    expect((await summary(input)).time.first).toMatch(/^2023-12-28/);
    const next = (await forecast(input, 1)).split(" / ")[1].replace(/ +/g, " ");
    const constant = /^(?:k|estacion),/.test(names);
    expect(next).toBe(`${constant ? stamp(rows).replace(/^\d+/, "1") : stamp(rows)}${separator}1.0`);
  });

  it("with no header, past a day of the year", async () => {
    const input = lines(60, (row) => `${at(row, 60, "Y,j,M,D,h")},${x(row)}`);
    expect(await forecast(input, 1)).toBe("2023,364,12,30,12,1.0");
  });

  it("with decimal hours", async () => {
    const input = table(60, {
      Year: () => 2020,
      DoY: (row) => 59 + Math.floor(row / 48),
      Hour: (row) => (row % 48) / 2,
      x,
    });
    expect((await summary(input)).time).toMatchObject({ last: "2020-02-29T05:30:00", step: "30 minutes" });
    expect(await forecast(input, 2)).toBe("Year,DoY,Hour,x / 2020,60,6.0,1.0 / 2020,60,6.5,1.0");
  });

  it("with hours 1 to 24, under names in a comment below prose", async () => {
    const input = `HH = time (hour, UT, 1 to 24)\n\n# STN,YYYYMMDD,HH,T,RH\n\n${lines(47, (row) => `1,${at(row, 60, "YMD")},${(row % 24) + 1},${x(row)},1`)}`;
    expect(await forecast(input, 2)).toBe("# STN,YYYYMMDD,HH,T,RH / 1,20231229,24,1.0,1 / 1,20231230,1,1.0,1");
  });

  it("in aligned text below a title with numbers in it", async () => {
    const head =
      "Oxbury\nLocation: Lat 51.7 Lon -1.2, 63 metres up\n   yyyy  mm   tmax    rain\n              degC      mm";
    const line = (row: number) =>
      `   ${2000 + Math.floor(row / 12)}  ${String((row % 12) + 1).padStart(2)}   1${row % 9}.5${row % 5 ? " " : "*"}   2${row % 7}.0${row > 27 ? "  Provisional" : ""}`;
    const { time, columns } = await summary(`${head}\n${lines(30, line)}`);
    expect(time).toMatchObject({ columns: ["yyyy", "mm"], step: "month" });
    expect(columns.slice(2)).toMatchObject([
      { kind: "number", unit: "degC", missing: 0 },
      { unit: "mm", missing: 0 },
    ]);
  });

  it("with month ends and decimal years carried along", async () => {
    const month = (row: number, date: number) =>
      new Date(Date.UTC(2022, row, date)).toISOString().slice(0, 10).replaceAll("-", "");
    const input = table(25, {
      von: (row) => month(row, 1),
      bis: (row) => month(row + 1, 0),
      dec: (row) => (2022 + (row + 0.5) / 12).toFixed(4),
      x,
    });
    expect(await forecast(input, 1)).toBe("von,bis,dec,x / 20240201,20240229,2024.1250,1.0");
  });

  it.each([
    ["invoices that count on like dates", { x, invoice: (row) => 20240101 + row }],
    ["participants numbered like years", { participant: (row) => 2001 + row, x }],
    ["students numbered within a year", { x, student: (row) => 2023001 + row }],
    [
      "years of birth beside small counts",
      { born: (row) => 1950 + ((row * 13) % 29), children: (row) => 1 + (row % 4), rooms: (row) => 1 + (row % 7) },
    ],
  ])("but not in %s", async (_, columns) => expect((await summary(table(28, columns))).time).toBeNull());

  it("but not in shops numbered like hours, or in the time of a day's minimum", async () => {
    const shops = table(96, {
      date: (row) => at(Math.floor(row / 24), 1440, "Y-M-D"),
      outlet: (row) => (row % 24) + 1,
      x,
    });
    expect(await summary(shops)).toMatchObject({ series: 24, time: { step: "day" } });
    const minima = table(30, { fecha: (row) => at(row, 1440, "Y-M-D"), horatmin: (row) => `0${(row * 5) % 9}:10`, x });
    expect((await summary(minima)).time).toMatchObject({ columns: ["fecha"], regular: true });
  });
});

it("names a stray stamp, and adds no rows to reach it", async () => {
  const input = table(50, { time: (row) => (row === 20 ? "1970-01-01 00:00" : at(row, 1, "Y-M-D h:m")), x });
  const { notes, absentRows } = await summary(input, { addAbsentRows: true });
  expect([absentRows, notes]).toEqual([0, [expect.stringContaining("1970-01-01 on line 22")]]);
});

it("does not recommend the rows between a reset clock and the rest", async () => {
  const { notes } = await summary(table(50, { time: (row) => at(row - (row < 20 ? 1e7 : 0), 1, "Y-M-D h:m"), x }));
  expect(notes).toEqual([expect.stringMatching(/^The times jump from 2004.* check/)]);
});

describe("rows under the names", () => {
  const days = (line: (row: number) => string) => lines(5, (row) => line(row).replace("@", at(row, 1440, "Y-M-D")));

  it("RDB's widths, for each site", async () => {
    const site = (id: number) =>
      `# site\nagency\tsite\tdatetime\t${id}_00060\n5s\t15s\t20d\t14n\n${days((row) => `GS\t0${id}\t@\t${x(row)}`)}`;
    expect(await summary(`${site(1)}\n${site(2)}`)).toMatchObject({ headerLine: 2, rows: 10, idColumns: ["site"] });
  });

  it("a logger's units and processing, under a line on itself", async () => {
    const head =
      '"TOA5","Hill","CR300","12","Std","met","55","Day"\n"TIMESTAMP","RECORD","AirT"\n"TS","RN","Deg C"\n"","","Avg"';
    const input = `${head}\n${days((row) => `"@",${400 + row},${x(row)}`)}`;
    expect((await read(input)).features).toMatchObject([{ feature: { name: "AirT", unit: "Deg C" } }]);
    expect(await forecast(input, 1)).toContain('"2024-01-02",405,1.0');
  });

  const response = (row: number) => `${at(row * row + 3 * row, 7, "Y-M-D h:m")},R_${row}`;

  it("question texts and import ids, above responses that are no series", async () => {
    const head =
      'StartDate,ResponseId,Q1\nStart Date,Response ID,How old are you?\n"{""ImportId"":""a""}","{""ImportId"":""b""}","{""ImportId"":""c""}"';
    const input = `${head}\n${lines(20, (row) => `${response(row)},${20 + row}`)}`;
    expect(await summary(input)).toMatchObject({ headerLine: 1, rows: 20, dataKind: "table" });
    expect((await summary(input, { dataKind: "series" })).time.columns).toEqual(["StartDate"]);
  });

  it("the options of a question, whose boxes stay as they were ticked", async () => {
    const input = `Start Date,Respondent ID,Age?,Which?,\n,,Response,Bus,Train\n${lines(20, (row) => `${response(row)},${20 + row},${row % 9 ? "Bus" : ""},${row % 2 ? "Train" : ""}`)}`;
    expect((await read(input)).layout.names.at(-1)).toBe("Train");
    expect(await modelled(input)).toEqual(["Age?"]);
  });
});

describe("time across the columns", () => {
  const wide =
    "Title / land,2019,2020,2021,2022,note / A,1.25,: ,2.5 b,-3.5 p,x / B,:,:,:,:,y / C,100,120,,160,z / Source: us";

  it("is a named series for each row with a value", async () => {
    const { groups, values } = toDataset(await read(wide));
    expect(groups.map(({ name }) => name)).toEqual(["A", "C"]);
    expect([...values]).toEqual([1.25, Number.NaN, 2.5, -3.5, 100, 120, Number.NaN, 160]);
  });

  it("is filled in place, in each row's decimals", async () => {
    expect(await filled(wide, {}, 7.126)).toBe(wide.replace(": ,2.5", "7.13,2.5").replace("120,,", "120,7,"));
    expect(await filled(wide, { fill: ["B"] }, 7)).toContain("B,7,7,7,7,y");
  });

  it("is forecast in new columns", async () => {
    expect(await forecast(wide, 2)).toBe("land,2023,2024 / A,1,1 / B,, / C,1,1");
    expect(await forecast(wide, 1, true)).toMatch(
      /^Title \/ land,2019,2020,2021,2022,2023,note \/ .*-3.5 p,1,x .* Source: us$/,
    );
  });

  it("has its draws and generated series in that layout", async () => {
    const file = await read(wide);
    const data = toDataset(file);
    expect([...writeDraws(file, data, drawsFor(data, 5, 6))].join("")).toContain("\n2,3,C,100,120,6,160,z\n");
    const blank = {
      ...data,
      groups: [{ name: "", start: 0, end: 4 }],
      rows: 4,
      values: new Float64Array(4).fill(Number.NaN),
    };
    expect(text(writeGenerated(file, blank, drawsFor(blank, 2)))).toBe("land,2019,2020,2021,2022 / 1,2,2,2,2");
  });

  const headed = (names: string[], cell = (row: number, column: number) => 20 + row * column) =>
    `name,${names}\n${lines(5, (row) => `P${row},${names.map((_, column) => cell(row, column))}`)}`;
  const numbered = (prefix: string, count: number, from = 1) => range(count).map((index) => prefix + (from + index));

  it.each([
    [["1/30/20", "1/31/20", "2/1/20", "2/2/20"], "2/3/20"],
    [["2024M03", "2024M02", "2024M01", "2023M12"], "2024M04"],
    [["2023-Q1", "2023-Q2", "2023-Q3", "2023-Q4"], "2024-Q1"],
    [["2023-10-31", "2023-11-30", "2023-12-31", "2024-01-31"], "2024-02-29"],
    [range(4).map((year) => `${2000 + year} [YR${2000 + year}]`), "2004 [YR2004]"],
    [["Oct", "Nov", "Dec", "Jan", "Feb", "Mar"], "Apr"],
    [numbered("X", 4, 1990), "X1994"],
    [numbered("Week ", 6), "Week 7"],
    [numbered("d_", 20), "d_21"],
  ])("goes on from %j", async (names, next) =>
    expect(await forecast(headed(names), 1)).toContain(`name,${next} / P0,1`),
  );

  it.each([
    ["survey items", headed(numbered("Q", 12))],
    ["variables", headed(numbered("x", 20))],
    ["a scale", headed(numbered("D", 21), (row, column) => (row + column) % 4)],
    [
      "wavelengths",
      headed(
        range(30).map((step) => `${1600 + 20 * step}`),
        (row, column) => row + column + 0.5,
      ),
    ],
    ["two quantities", headed([...numbered("births", 4, 2010), ...numbered("deaths", 4, 2010)])],
    ["the months of each year", `Year,Jan,Feb,Mar,Apr,May,Jun\n${lines(5, (row) => `${2000 + row},1,2,3,4,5,${row}`)}`],
  ])("is not guessed for %s", async (_, input) => expect((await summary(input)).timeAcross).toBeNull());

  it("can be asked for, and turned off", async () => {
    expect(await summary(headed(numbered("x", 5)), { timeAcross: { first: "x2", last: "x5" } })).toMatchObject({
      series: 5,
      time: { first: "2" },
    });
    expect((await summary(wide, { timeAcross: null })).dataKind).toBe("table");
    await expect(read(wide, { timeAcross: { first: "2019", last: "note" } })).rejects.toThrow(/across "note"/);
  });
});

describe("what stays empty", () => {
  const monitor = table(40, {
    time: (row) => (row < 2 ? "" : at(row, 5, "Y-M-D h:m")),
    event: (row) => ({ 0: "Name", 1: "Alarm", 20: "Low", 21: "Low" })[row] ?? "",
    glucose: (row) => ([0, 9, 30].includes(row) ? "" : 100 + row),
    dose: (row) => (row === 30 ? 4 : ""),
  });

  it("is notes, doses and settings, until they are asked for", async () => {
    expect(await filled(monitor)).toBe(oneLine(monitor).replace(/(00:45|02:30),,/g, "$&0"));
    expect((await read(monitor)).notes.join()).toContain('"event", "dose"');
    expect(await modelled(monitor, { fill: ["event"] })).toEqual(["event", "glucose"]);
  });

  it("is a series with no value, until it is asked for", async () => {
    const panel = "site,t,x / a,1,5 / a,2, / a,3,7 / b,1, / b,2, / b,3,";
    expect(await filled(panel, { addAbsentRows: true })).toBe(panel.replace("a,2,", "a,2,0"));
    expect(await forecast(panel, 1)).toBe("site,t,x / a,4,1");
    expect(await filled(panel, { fill: ["x"] })).toContain("b,3,0");
  });

  it("is not a category or a measurement with many gaps", async () => {
    const input = table(40, {
      x,
      deck: (row) => (row % 4 ? "" : "ABC"[row % 3]),
      lab: (row) => (row % 20 ? "" : row + 0.5),
    });
    expect(await modelled(input)).toEqual(["x", "deck", "lab"]);
  });
});

it("renames a column for the options and the output", async () => {
  const input = 'a,"b",b / 1,2,3 / 4,,6 / 7,8,9';
  expect(await filled(input, { rename: { b: "c, d", b_2: "e" }, ignore: ["e"] })).toBe(
    'a,"c, d",e / 1,2,3 / 4,0,6 / 7,8,9',
  );
  await expect(read(input, { rename: { a: "b" } })).rejects.toThrow(/Two columns would be named "b"/);
  await expect(read(input, { rename: { z: "y" } })).rejects.toThrow(/no column "z"/);
});
