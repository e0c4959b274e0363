/** Opening files, samples and projects. One that cannot be read leaves the open one as it was. */

import type { OpenedFile } from "../../engine/lab/reading.ts";
import type { BrowserProject } from "../../engine/saved/browser-store.ts";
import type { NamedBytes, Source } from "../../engine/source.ts";
import { isWorkerStopped } from "../../engine/threads/watched-worker.ts";
import { LacunaError, messageOf } from "../../errors.ts";
import { type Choices, fitsColumns } from "../../prepare/choices.ts";
import type { Dataset } from "../../table/dataset.ts";
import { checkBytes } from "../../table/limits.ts";
import type { ReadOptions } from "../../table/options.ts";
import { type Sample, sampleOf } from "../samples.ts";
import { usualRow } from "./first-row.ts";
import { borrowFit, offerFor } from "./fits.ts";
import { lab } from "./lab.ts";
import type { ViewName } from "./names.ts";
import { isTraining } from "./selectors.ts";
import { getState, type State, setState } from "./store.ts";
import { inTurn, type Turn } from "./turns.ts";

/** Options that name columns, and those that decide what the columns are. */
const BY_COLUMN = [
  "timeColumns",
  "timeFormat",
  "idColumns",
  "labelColumn",
  "long",
  "kinds",
  "columns",
  "ignore",
  "timeAcross",
  "rename",
  "missingIn",
  "notMissingIn",
  "fill",
];
const NAMING_COLUMNS = ["sheet", "encoding", "separator", "headerLine"];

function selectionFor({ data }: OpenedFile, column: string | undefined): Partial<State> {
  const numbers = [...data.features.keys()].filter((feature) => data.features[feature].kind !== "category");
  const feature = numbers.find((index) => data.features[index].name === column) ?? numbers[0] ?? 0;
  const otherFeature = numbers[(numbers.indexOf(feature) + 1) % numbers.length] ?? 0;
  return { feature, otherFeature, row: usualRow(data) };
}

/** What became of a run that is training on the file that is being closed. Lessons keep no project. */
function noticeOfStopping({ runs, source, project, keeping }: State): string | null {
  const run = runs.find(isTraining);
  if (!run || !project.id) return null;
  const stopped = `The run of ${run.title} on ${source?.name} was stopped.`;
  return keeping === "failed" ? stopped : `${stopped} To go on with it, open that project under Projects.`;
}

/** They go with one file. Read in another way, it may lack a column that was switched off. */
function rulesFor({ bytes }: Source, { data }: OpenedFile): Choices | undefined {
  const { experiment, source } = getState();
  const names = data.features.map(({ name }) => name);
  const { rules } = experiment;
  return rules && source?.bytes === bytes
    ? { ...rules, off: rules.off.filter((id) => fitsColumns(id, names)) }
    : undefined;
}

function show(source: Source, file: OpenedFile, column: string | undefined, kept: Partial<State>): true {
  const { experiment } = getState();
  const bounds = experiment.bounds.filter((own) => file.data.features.some(({ name }) => name === own.column));
  setState({
    source,
    file,
    unread: null,
    mask: file.defaultMask,
    strokes: [],
    experiment: { ...experiment, bounds, rules: rulesFor(source, file), known: undefined },
    hidden: null,
    runs: [],
    fits: [],
    rulings: [],
    projectName: "",
    unfinished: null,
    offer: offerFor(file, source),
    shownRun: null,
    picture: null,
    problem: null,
    notice: noticeOfStopping(getState()),
    project: { id: null },
    ...(!source.sample && { guide: null }),
    ...selectionFor(file, column),
    ...kept,
  });
  return true;
}

/** A file that other options might make readable goes to the Data view, as does one that raises a question. */
async function read(
  turn: Turn,
  source: Source,
  column?: string,
  keep?: (file: OpenedFile) => Partial<State>,
): Promise<boolean> {
  let file: OpenedFile;
  turn.beforeReading(source.bytes.length);
  try {
    file = await lab.open(source);
    file.defaultMask = sampleOf(source)?.mask ?? file.defaultMask;
  } catch (error) {
    if (isWorkerStopped(error)) throw error;
    const unread = await lab.examine(source);
    if (!unread.container) throw error;
    setState({ unread: { ...unread, source, cause: messageOf(error) }, view: "data", problem: null });
    return false;
  }
  return show(source, file, column, { ...(file.summary.questions.length > 0 && { view: "data" }), ...keep?.(file) });
}

/** The opening view is for watching a sample. One that the user chose stays. */
function landingOn(view: ViewName): Partial<State> {
  const { view: now, leftOut } = getState();
  return (now === "diffusion" || now === "data" || now === "result") && !leftOut ? { view } : {};
}

async function contentsOf(file: File): Promise<NamedBytes> {
  checkBytes(file.size, file.name);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** `id` is where the browser keeps the project, if it does. */
export async function showProject(turn: Turn, project: BrowserProject, id: string | null): Promise<boolean> {
  const { name = "", source, setup, fits, rulings, unfinished = null } = project;
  turn.beforeReading(source.bytes.length);
  const kept = {
    ...setup,
    fits,
    rulings,
    unfinished,
    offer: null,
    project: { id },
    projectName: name,
    ...(fits.length > 0 && !source.sample && landingOn("result")),
  };
  return show(source, await lab.open(source), undefined, kept);
}

/** A table, a saved project, or a fitted model to use on the open table. */
export function openFile(file: File): Promise<boolean> {
  return inTurn(file.name, async (turn) => {
    const contents = await contentsOf(file);
    turn.beforeReading(file.size);
    // Only a zip, or a file named like one of ours, is worth the trip to the lab.
    const saved = contents.bytes[0] === 0x50 || /\.lacuna$/i.test(file.name) ? await lab.load(contents) : null;
    if (!saved) return read(turn, { ...contents, options: {} }, undefined, () => landingOn("data"));
    if (saved.kind === "project") return showProject(turn, saved, null);
    borrowFit(saved.fit, file.name);
    return true;
  });
}

export function openPasted(text: string): Promise<boolean> {
  return openFile(new File([text], "pasted.tsv"));
}

async function fetchSample(name: string): Promise<NamedBytes> {
  const response = await fetch(`samples/${name}`);
  if (!response.ok) throw new LacunaError(`The sample ${name} could not be loaded (status ${response.status}).`);
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
}

export function openSample({ file, column, places }: Sample, options: ReadOptions = {}): Promise<boolean> {
  return inTurn(file, async (turn) => {
    const located = places ? { places: await fetchSample(places) } : {};
    return read(turn, { ...(await fetchSample(file)), ...located, options, sample: true }, column);
  });
}

/** Data made in the sandbox. Like a sample, it is kept for good only once it has been worked on. */
export function openMade(name: string, text: string): Promise<boolean> {
  const source = { name, bytes: new TextEncoder().encode(text), options: {}, sample: true };
  const keep = ({ data }: OpenedFile): Partial<State> => {
    const { source: open, file, mask } = getState();
    return open?.name === name && file?.data.kind === data.kind ? { mask } : {};
  };
  return inTurn(name, (turn) => read(turn, source, undefined, keep));
}

function sameRows(now: Dataset, before: Dataset | undefined): boolean {
  const isAlike = (stamp: number, row: number): boolean => stamp === before?.time?.stamps[row];
  const sameTimes = now.time ? now.time.stamps.every(isAlike) : !before?.time;
  return now.rows === before?.rows && now.groups.length === before.groups.length && sameTimes;
}

/** Strokes and rulings go by position, so they follow their columns, and only while the rows stay as they were. */
function choicesAfterRereading({ data }: OpenedFile, renamed = (name: string): string => name): Partial<State> {
  const { file, strokes, fits, unfinished, project, experiment, mask: earlier } = getState();
  const mask = earlier.column ? { ...earlier, column: renamed(earlier.column) } : earlier;
  const bounds = experiment.bounds
    .map((own) => ({ ...own, column: renamed(own.column) }))
    .filter(({ column }) => data.features.some(({ name }) => name === column));
  const now = (file?.data.features ?? []).map(({ name }) =>
    data.features.findIndex((other) => other.name === renamed(name)),
  );
  const moved = strokes
    .map((stroke) => ({ ...stroke, features: stroke.features.map((old) => now[old]).filter((at) => at >= 0) }))
    .filter(({ features }) => features.length > 0 && data.rows === file?.data.rows);
  const { rulings, projectName } = getState();
  const ruled = rulings
    .map((ruling) => (ruling.column === undefined ? ruling : { ...ruling, column: renamed(ruling.column) }))
    .filter(({ column }) => column === undefined || data.features.some(({ name }) => name === column))
    .filter(({ row }) => row === undefined || sameRows(data, file?.data));
  const driven = data.features.some(({ name, kind }) => kind !== "category" && name === (mask.column ?? name));
  const untouched = JSON.stringify(mask) === JSON.stringify(file?.defaultMask);
  return {
    strokes: moved,
    rulings: ruled,
    projectName,
    experiment: { ...experiment, bounds },
    ...(!untouched && (mask.kind !== "mar" || driven) && { mask }),
    ...(fits.length === 0 && !unfinished && ruled.length === rulings.length
      ? { project }
      : {
          notice: `The ${fits.length > 0 || unfinished ? "models run so far" : "rulings on single rows"} belong to the earlier reading of this file, which stays under Projects.`,
        }),
  };
}

/** Reads the file in the Data view again with some guesses overridden. An undefined value gives a guess back. */
export function changeReading(changes: ReadOptions | null, renamed = (name: string): string => name): Promise<boolean> {
  const shown = (): Source | null => getState().unread?.source ?? getState().source;
  return inTurn(shown()?.name ?? "", async (turn) => {
    const [source, open] = [shown(), getState()];
    if (!source) return false;
    const renames = NAMING_COLUMNS.some((key) => changes && key in changes);
    const earlier = Object.entries(changes ? source.options : {}).filter(
      ([key]) => !(renames && BY_COLUMN.includes(key)),
    );
    const merged = Object.entries({ ...Object.fromEntries(earlier), ...changes });
    const options = Object.fromEntries(merged.filter(([, value]) => value !== undefined));
    const keep =
      source.bytes === open.source?.bytes
        ? (file: OpenedFile): Partial<State> => choicesAfterRereading(file, renamed)
        : undefined;
    return read(turn, { ...source, options }, renamed(open.file?.data.features[open.feature].name ?? ""), keep);
  });
}

/** Gives the open file its sensors' coordinates, or takes them away. */
export function changePlaces(places: File | null): Promise<boolean> {
  return inTurn(places?.name ?? "the file", async (turn) => {
    const { source, file, feature } = getState();
    if (!source) return false;
    const placed = { ...source, places: places ? await contentsOf(places) : undefined };
    turn.beforeReading(source.bytes.length);
    const opened = await lab.open(placed);
    return show(placed, opened, file?.data.features[feature].name, choicesAfterRereading(opened));
  });
}
