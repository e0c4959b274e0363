/** Opening files and samples. One that cannot be read changes nothing but the message. */
import type { OpenedFile } from "../../engine/lab/lab.ts";
import type { Source } from "../../engine/source.ts";
import { LacunaError } from "../../errors.ts";
import type { ReadOptions } from "../../table/options.ts";
import type { Sample } from "../samples.ts";
import { lab } from "./lab.ts";
import { getState, type State, setState, showProblem } from "./store.ts";

let queue: Promise<unknown> = Promise.resolve();

function selectionFor({ data }: OpenedFile, column: string | undefined): Partial<State> {
  const numbers = [...data.features.keys()].filter((feature) => data.features[feature].kind !== "category");
  const feature = numbers.find((index) => data.features[index].name === column) ?? numbers[0] ?? 0;
  const otherFeature = numbers[(numbers.indexOf(feature) + 1) % numbers.length] ?? 0;
  return { feature, otherFeature, row: Math.floor((data.groups[0].end * 3) / 8) };
}

/** Files open in the order they were given, so the page and the lab always hold the same one. */
export function openSource(
  name: string,
  load: () => Promise<Source>,
  column?: string,
  keep: (file: OpenedFile) => Partial<State> = () => ({}),
): Promise<boolean> {
  const open = async (): Promise<boolean> => {
    setState({ opening: name });
    try {
      const source = await load();
      const file = await lab.open(source);
      const { experiment } = getState();
      const bounds = experiment.bounds.filter((own) =>
        file.data.features.some((feature) => feature.name === own.column),
      );
      const fresh = {
        mask: file.defaultMask,
        strokes: [],
        experiment: { ...experiment, bounds },
        hidden: null,
        runs: [],
        shownRun: null,
        picture: null,
        problem: null,
      };
      setState({ source, file, ...fresh, ...selectionFor(file, column), ...keep(file) });
      return true;
    } catch (error) {
      showProblem(error);
      return false;
    } finally {
      setState({ opening: null });
    }
  };
  const opened = queue.then(open);
  queue = opened;
  return opened;
}

export function openFile(file: File): Promise<boolean> {
  return openSource(file.name, async () => ({
    name: file.name,
    bytes: new Uint8Array(await file.arrayBuffer()),
    options: {},
  }));
}

export function openSample({ file, column }: Sample): Promise<boolean> {
  const load = async (): Promise<Source> => {
    const response = await fetch(`samples/${file}`);
    if (!response.ok) throw new LacunaError(`The sample ${file} could not be loaded (status ${response.status}).`);
    return { name: file, bytes: new Uint8Array(await response.arrayBuffer()), options: {} };
  };
  return openSource(file, load, column);
}

/** Reads the open file again with some guesses overridden. */
export async function changeReading(changes: ReadOptions): Promise<boolean> {
  const { source, file, feature, mask } = getState();
  if (!source) return false;
  const changed = { ...source, options: { ...source.options, ...changes } };
  return openSource(
    source.name,
    async () => changed,
    file?.data.features[feature].name,
    () => (mask.kind === "mar" ? {} : { mask }),
  );
}
