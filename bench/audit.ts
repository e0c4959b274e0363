/** `npm run bench:audit -- [contests] [sound] [walks]`: how often the audit's own verdict is wrong. */

import { DEFAULT_EXPERIMENT } from "../src/engine/defaults.ts";
import type { Experiment } from "../src/engine/experiment.ts";
import { assess, scoredAnswer } from "../src/engine/run/assess.ts";
import { runExperiment } from "../src/engine/run/perform.ts";
import { prepareTrial } from "../src/engine/run/trial.ts";
import { hiddenBy } from "../src/engine/setup.ts";
import { audit } from "../src/index.ts";
import { defaultMask } from "../src/mask/hide.ts";
import { parseMask } from "../src/mask/spec.ts";
import { resultOf } from "../src/models/apply.ts";
import { createRandom } from "../src/numeric/random.ts";
import { mean, range } from "../src/numeric/summary.ts";
import { type Assessment, judgementOf } from "../src/report/record.ts";
import { type Dataset, withoutCells } from "../src/table/dataset.ts";
import { type Contest, wander, winnersOf } from "../src/testing/contests.ts";
import { csvOf, hourAt } from "../src/testing/everyday.ts";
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

type Shape = Omit<Contest, "question"> & { horizon?: number };

/**
 * Audits a model that is right: the file is a signal plus noise, and each draw is that signal plus fresh noise. The
 * mask, the baselines and the checks are the product's own.
 */
async function soundAudit({ kind, rows, columns, horizon }: Shape, seed: number): Promise<Assessment> {
  const random = createRandom(seed).fork("sound");
  const signal = wander(kind, rows, columns, kind === "series" ? 0.6 : 0, random);
  const version = (): Dataset => {
    const noise = wander(kind, rows, columns, kind === "series" ? 0.5 : 0, random).values;
    return { ...signal, values: signal.values.map((value, cell) => value + 0.5 * noise[cell]) };
  };
  const gaps = Uint8Array.from(signal.values, () => Number(random.uniform() < 0.05));
  const data = withoutCells(version(), gaps);
  const experiment: Experiment = { ...DEFAULT_EXPERIMENT, seed, ...(horizon && { task: "forecast", horizon }) };
  const hidden = hiddenBy(data, { mask: defaultMask(data), strokes: [], experiment });
  const { trial, truth } = prepareTrial(data, experiment, { hidden, backtest: true });
  const outcome = await resultOf(runExperiment(trial, { ...experiment, model: "mean" }, { backend: "wasm" }));
  const answer = scoredAnswer(outcome);
  const [{ cells }, count] = [answer.draws, experiment.draws];
  const tables = range(count)
    .map(version)
    .map((own) => prepareTrial(own, experiment, { backtest: true }).truth ?? own);
  const values = new Float64Array(cells.length * count).map(
    (_, at) => tables[at % count].values[cells[Math.floor(at / count)]],
  );
  answer.draws = { cells, count, values };
  return assess(trial, { ...outcome, experiment }, truth, "Right");
}

async function sound(): Promise<void> {
  const shapes: Shape[] = [
    { kind: "table", rows: 300, columns: 4 },
    { kind: "table", rows: 300, columns: 12 },
    { kind: "series", rows: 1000, columns: 3 },
    { kind: "series", rows: 1000, columns: 3, horizon: 7 },
  ];
  for (const shape of shapes) {
    const causes: string[] = [];
    for (const seed of range(FILES)) {
      const { grade, headline, checks } = judgementOf(await soundAudit(shape, seed));
      if (grade !== "good") causes.push(checks.find(({ status }) => status === "failed")?.id ?? headline);
    }
    console.log(
      `${Object.values(shape).join(" ")}: ${FILES - causes.length} of ${FILES} are green. ${causes.join(", ")}`,
    );
  }
}

async function walks(): Promise<void> {
  let wins = 0;
  for (const seed of range(FILES)) {
    const { values } = wander("series", 600, 1, 1, createRandom(seed));
    const text = csvOf("time,x", 600, (row) => [hourAt(row), values[row].toFixed(3)]);
    const [run] = (await audit(text, { horizon: 12, seed })).runs;
    wins += Number("winner" in run && run.winner === "model");
  }
  console.log(`The default is the winner on ${wins} of ${FILES} random walks.`);
}

const asked = process.argv.slice(2);
for (const [name, part] of Object.entries({ contests, sound, walks })) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  const elapsed = cpuClock();
  await part();
  console.log(`(${elapsed().toFixed(0)} processor seconds)\n`);
}
