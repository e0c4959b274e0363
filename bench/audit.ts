/** `npm run bench:audit -- [contests] [sound] [walks]`: how often the audit's own verdict is wrong. */
import { type AuditOptions, audit } from "../src/index.ts";
import { parseMask } from "../src/mask/spec.ts";
import { createRandom, type Random } from "../src/numeric/random.ts";
import { mean, range } from "../src/numeric/summary.ts";
import type { AuditSummary } from "../src/report/record.ts";
import { type Contest, wander, winnersOf } from "../src/testing/contests.ts";
import { csvOf, gappy, hourAt } from "../src/testing/everyday.ts";
import { cpuClock } from "./cpu-clock.ts";

const [CONTESTS, FILES] = [500, 40];
const CASES: [Contest["kind"], rows: number, question: string | number][] = [
  ["table", 60, "point:0.2"],
  ["table", 1000, "point:0.2"],
  ["series", 100, "point:0.2"],
  ["series", 100, "block:0.2"],
  ["series", 1000, "point:0.2"],
  ["series", 1000, "block:0.2"],
  ["series", 1000, "blackout:0.2"],
  ["series", 5000, "block:0.2"],
  ["series", 365, 7],
  ["series", 365, 28],
  ["series", 1000, 1],
  ["series", 1000, 7],
  ["series", 1000, 28],
  ["series", 5000, 28],
];

const share = (hits: boolean[]): string => `${(100 * mean(hits.map(Number))).toFixed(1)}%`;

function contests(): void {
  console.log("| File | Rows | Question | Equal models get a winner | 20% worse is caught |");
  for (const [kind, rows, asked] of CASES) {
    const contest = { kind, rows, columns: 3, question: typeof asked === "number" ? asked : parseMask(asked) };
    const { equal, worse } = winnersOf(contest, CONTESTS, createRandom(1).fork(`${kind} ${rows} ${asked}`));
    const figures = [equal.map((winner) => winner !== "tie"), worse.map((winner) => winner === "baseline")].map(share);
    console.log(`| ${[kind, rows, asked, ...figures].join(" | ")} |`);
  }
}

/** Normal columns that share a factor and, in a series, a daily cycle. The Gaussian is the right model for them. */
function soundFile(timed: boolean, rows: number, columns: number, random: Random): string {
  const factor = wander("series", rows, 1, timed ? 0.6 : 0, random).values;
  const names = range(columns).map((column) => `x${column}`);
  return csvOf([...(timed ? ["time"] : []), ...names].join(), rows, (row) => {
    const common = 20 + factor[row] + (timed ? 2 * Math.sin((Math.PI * row) / 12) : 0);
    const cells = names.map(() => (common + 0.5 * random.normal()).toFixed(3));
    return [...(timed ? [hourAt(row)] : []), ...gappy(random, 0.05, ...cells)];
  });
}

async function auditsOf(fileOf: (random: Random) => string, options: AuditOptions): Promise<AuditSummary["runs"]> {
  const runs = [];
  for (const seed of range(FILES)) runs.push(...(await audit(fileOf(createRandom(seed)), { ...options, seed })).runs);
  return runs;
}

async function sound(): Promise<void> {
  const cases = [
    ["Table of 300 by 4", false, 300, 4, {}],
    ["Table of 400 by 10", false, 400, 10, {}],
    ["Series of 600 by 3", true, 600, 3, {}],
    ["The same, forecast 6 rows", true, 600, 3, { horizon: 6 }],
  ] as const;
  for (const [title, timed, rows, columns, options] of cases) {
    const runs = await auditsOf((random) => soundFile(timed, rows, columns, random), { model: "gaussian", ...options });
    const causes = runs.flatMap(({ grade, headline, warnings }) =>
      grade === "good" ? [] : [warnings.map(({ kind }) => kind).join("+") || headline],
    );
    console.log(`${title}: green ${share(runs.map(({ grade }) => grade === "good"))}. ${causes.join(", ")}`);
  }
}

async function walks(): Promise<void> {
  const walk = (random: Random): string => {
    const { values } = wander("series", 600, 1, 1, random);
    return csvOf("time,x", 600, (row) => [hourAt(row), values[row].toFixed(3)]);
  };
  const runs = await auditsOf(walk, { horizon: 12 });
  const wins = runs.filter((run) => "winner" in run && run.winner === "model");
  console.log(`The default is the winner on ${wins.length} of ${FILES} random walks.`);
}

const asked = process.argv.slice(2);
for (const [name, part] of Object.entries({ contests, sound, walks })) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  const elapsed = cpuClock();
  await part();
  console.log(`(${elapsed().toFixed(0)} processor seconds)\n`);
}
