/** What a task works on: a table, or a saved project with its own choices and fitted model. */

import { DEFAULT_EXPERIMENT } from "../engine/defaults.ts";
import type { Fit } from "../engine/run/fit.ts";
import { loadDocument, looksSaved } from "../engine/saved/document.ts";
import { type Project, rulingsFor, trainsAlike } from "../engine/saved/project.ts";
import type { Setup } from "../engine/setup.ts";
import { datasetFor, type NamedBytes, type OpenSource, type Source } from "../engine/source.ts";
import { LacunaError } from "../errors.ts";
import { defaultMask } from "../mask/hide.ts";
import { isOff } from "../prepare/choices.ts";
import { readTable, type Table } from "../table/read.ts";
import type { Ruling } from "../table/rulings.ts";
import type { Caller } from "./caller.ts";
import { earlierReading } from "./earlier-reading.ts";
import type { InputFile, InspectOptions, RunOptions } from "./options.ts";
import { choicesOf } from "./options.ts";

export interface Work extends OpenSource {
  source: Source;
  setup: Setup;
  /** A project's fit for the model and settings chosen in it. */
  fit: Fit | null;
  /** A project's rulings, with those that concern that fit alone; and its name. */
  rulings: Ruling[];
  name?: string;
  fromProject: boolean;
  /** How the file was read. */
  notes: string[];
}

export function named(name: string, input: InputFile): NamedBytes {
  if (input instanceof Uint8Array) return { name, bytes: input };
  if (typeof input !== "string") {
    if (typeof input?.name === "string" && input.bytes instanceof Uint8Array)
      return { name: input.name, bytes: input.bytes };
    throw new LacunaError(`${name} must be a file's text or its bytes.`);
  }
  if (/^[^\r\n]*\.\w{1,7}$/.test(input) && !/[,;{[]/.test(input)) {
    throw new LacunaError(`${name} looks like a path; give the file's contents, as in await readFile("${input}").`);
  }
  return { name, bytes: new TextEncoder().encode(input) };
}

/** Reads a file, or the one inside a project. */
export async function openInput(
  input: InputFile,
  { read = {}, load }: InspectOptions & Pick<RunOptions, "load">,
  caller: Caller,
): Promise<{ source: Source; table: Table; project: Project | null }> {
  const file = named("The input", input);
  const project = looksSaved(file) ? loadDocument(file) : null;
  if (project?.kind === "model") {
    throw new LacunaError(
      `${file.name} is a fitted model with no data; give it to ${caller.spell("load")}, with a table.`,
    );
  }
  const source = { ...file, ...project?.source, options: { ...project?.source.options, ...read } };
  const table = await readTable(source.bytes, source.name, source.options);
  const earlier = load && (await earlierReading(source, table, named("The saved file", load)));
  if (earlier) source.options.edition = earlier.options.edition;
  return { source, project, table: earlier ?? table };
}

/**
 * There is nobody to ask, so a question whose answer would change the result stops the task; the rest join the notes.
 * Unless the task `rewrites` every cell, a code page or dates off the time axis come back the same either way.
 */
export function settledNotes(table: Table, caller: Caller, rewrites: boolean): string[] {
  const ordersRows = table.across?.timeline.order ?? table.time?.parts.some(({ order }) => order);
  const open = table.questions.find(
    ({ topic, optional }) => !optional && (rewrites || (topic === "date-order" ? ordersRows : topic !== "encoding")),
  );
  if (open) throw new LacunaError(caller.ask(open));
  caller.onRead?.(table);
  return [...table.notes, ...table.questions.map(caller.ask)];
}

export async function openWork(input: InputFile, options: RunOptions, caller: Caller, rewrites = false): Promise<Work> {
  const { table, source, project } = await openInput(input, options, caller);
  const notes = settledNotes(table, caller, rewrites);
  const noted = table.notes.length;
  const places = options.places === undefined ? source.places : named("The table of places", options.places);
  const choices = choicesOf(project?.setup.experiment.rules, options);
  const data = await datasetFor(table, places, choices);
  // A saved project opens without the choices, so it names the columns that were refilled.
  if (source.options.refillSuspects === true && choices.off.length > 0)
    source.options.refillSuspects = data.features
      .map(({ name }) => name)
      .filter((name) => !isOff(choices, "suspects", [name]));
  const setup = project?.setup ?? { mask: defaultMask(data), strokes: [], experiment: DEFAULT_EXPERIMENT };
  const kept = project?.fits.findLast((each) => trainsAlike(each.setup.experiment, setup.experiment));
  return {
    table,
    data,
    source: { ...source, places },
    setup,
    fit: kept?.fit ?? null,
    rulings: rulingsFor(project?.rulings ?? [], kept?.setup.experiment.task === "impute" ? kept.setup : undefined),
    name: project?.name,
    fromProject: project !== null,
    notes: [...notes, ...table.notes.slice(noted)],
  };
}
