/** A lesson's scenes, worked out in this thread on the built samples. */
import { readFileSync } from "node:fs";
import type { Bench } from "../app/lessons/perform.ts";
import { demonstrations } from "../engine/lab/demonstrations.ts";
import type { Dataset } from "../table/dataset.ts";
import { labInThread } from "./lab.ts";

/** Asks once for each question, as many pages share their runs. */
function remembered<Values extends unknown[], Result>(
  work: (...values: Values) => Result,
): (...values: Values) => Result {
  const known = new Map<string, Result>();
  return (...values) => {
    const key = JSON.stringify(values);
    if (!known.has(key)) known.set(key, work(...values));
    return known.get(key) as Result;
  };
}

function benchFor(name: string | undefined): Omit<Bench, "demonstrations"> {
  const lab = labInThread();
  let lastId = 0;
  return {
    lab,
    open: remembered(async (): Promise<Dataset> => {
      const bytes = readFileSync(`dist/app/samples/${name}`);
      return (await lab.open({ name: name ?? "", bytes, options: {} })).data;
    }),
    run: remembered(async (setup) => {
      const [id, probes] = [++lastId, {} as Record<string, unknown[]>];
      const assessment = await lab.run(
        { id, title: "Model", setup, backend: "wasm", sendsCheckpoints: false },
        (events) => {
          for (const event of events)
            if (event.type === "probe") probes[event.name] = [...(probes[event.name] ?? []), event.data];
        },
      );
      return { id, assessment, probes };
    }),
  };
}

const shared = { plane: remembered(demonstrations.plane), slowStep: remembered(demonstrations.slowStep) };

export const benchOn: (sample: string | undefined) => Bench = remembered((sample) => ({
  ...benchFor(sample),
  demonstrations: shared,
}));
