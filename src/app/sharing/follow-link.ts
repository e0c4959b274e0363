/** Opens what an address describes, and keeps the address in step with the page. */

import { DEFAULT_EXPERIMENT } from "../../engine/defaults.ts";
import type { OpenedFile } from "../../engine/lab/reading.ts";
import type { Setup } from "../../engine/setup.ts";
import { LacunaError, messageOf } from "../../errors.ts";
import { parseMask } from "../../mask/spec.ts";
import { choosePlane, usePlayground } from "../playground/choices.ts";
import { SAMPLES } from "../samples.ts";
import { openSample } from "../state/files.ts";
import { lab } from "../state/lab.ts";
import { adoptSetup, showRunOf } from "../state/scene.ts";
import { getState, type Presentation, type Selection, setState, until, useStore } from "../state/store.ts";
import { linkOf } from "./describe.ts";
import { decodeLink, encodeLink, fingerprintOf, type Link } from "./link.ts";
import { byName } from "./linked-rules.ts";

const WRITE_MILLISECONDS = 400;
/** Marks an entry of the history as written by the page, so that a reload goes back to its project. */
const OWN_ENTRY = "lacuna";

/** What a link of version 1 means when it names no sample. */
const UNNAMED_SAMPLE = "seattle-weather.csv";

/** The link being opened. Until that is done, the address must stay as it is. */
let opening: Link | null = null;

function presentationOf({ lesson, page = 1, sandbox, playground, large = false, embed }: Link): Presentation {
  const guide = lesson ? { lesson, step: page - 1 } : playground ? "playground" : sandbox ? "sandbox" : null;
  return { guide, lit: null, largeType: large, leftOut: embed ?? null };
}

function selectionOf(
  { view = "diffusion", column, up, row, step, noising, schedule }: Link,
  { data }: OpenedFile,
): Partial<Selection> {
  const drawable = (feature = -1): boolean => (data.features[feature]?.kind ?? "category") !== "category";
  const [at, steps] = step?.split("of").map(Number) ?? [];
  return {
    view,
    schedule: schedule ?? null,
    ...(drawable(column) && { feature: column }),
    ...(drawable(up) && { otherFeature: up }),
    ...(row !== undefined && row < data.rows && { row }),
    ...(step && { level: Math.min(at / steps, 1), direction: noising ? "forward" : "reverse", playing: false }),
  };
}

function setupOf(link: Link, { data, defaultMask }: OpenedFile): Setup {
  const nameAt = (place: number): string => {
    if (place >= data.features.length) throw new LacunaError(`the file has no column ${place + 1}`);
    return data.features[place].name;
  };
  const given = Object.entries(link).filter(([key]) => key in DEFAULT_EXPERIMENT);
  const bounds = (link.bounds ?? []).map(([place, min, max]) => ({ column: nameAt(place), min, max }));
  const rules = link.rules && byName(link.rules, nameAt);
  const mask = link.mask ? parseMask(link.mask) : defaultMask;
  return {
    mask: link.by === undefined ? mask : { ...mask, column: nameAt(link.by) },
    strokes: link.brush ?? [],
    experiment: {
      ...DEFAULT_EXPERIMENT,
      ...Object.fromEntries(given),
      bounds,
      rules,
      point: link.point,
      known: link.known?.map(nameAt),
    },
  };
}

async function applyToOpenFile(link: Link): Promise<void> {
  const { file } = getState();
  if (!file) return;
  const setup = setupOf(link, file);
  const { model } = setup.experiment;
  if (!(await lab.catalogue(setup.experiment)).some(({ id }) => id === model)) {
    throw new LacunaError(`there is no model "${model}"`);
  }
  const selection = selectionOf(link, file);
  // A project that was opened for the link stays as it was.
  setState({ project: { id: null }, ...selection });
  adoptSetup(setup);
  // Starting a run goes back to the model's own schedule.
  if (link.run) void showRunOf(setup).then((run) => run && link.schedule && setState({ schedule: link.schedule }));
}

async function askForFile(link: Link): Promise<boolean> {
  let notice = "This link was made on a private file, which it does not hold. Open that file to see the experiment.";
  for (;;) {
    const { source: before } = getState();
    setState({ notice });
    // Dismissing the note gives the link up.
    await until(({ source, notice }) => source !== before || notice === null || opening !== link);
    const { source } = getState();
    if (!source || source === before || source.sample || opening !== link) return false;
    if (fingerprintOf(source.bytes) === link.file) return true;
    notice = `${source.name} is not the file that this link was made on. Open that one, or close this note to go on with yours.`;
  }
}

async function open(link: Link): Promise<void> {
  setState(presentationOf(link));
  if (link.playground) choosePlane(link.plane ?? {});
  if (link.lesson || link.playground) return;
  const sample = SAMPLES.find(({ file }) => file === (link.sample ?? UNNAMED_SAMPLE));
  if (!sample) throw new LacunaError(`there is no sample "${link.sample}"`);
  if (!(await openSample(sample, link.read))) throw new LacunaError("its sample could not be read");
  if (!link.file || (await askForFile(link))) await applyToOpenFile(link);
}

/** After a reload the project holds the data, the setup and the results; the address adds only what was on show. */
async function resume(link: Link, resumeProject: () => Promise<boolean>): Promise<boolean> {
  if (link.lesson || link.playground || link.embed || history.state !== OWN_ENTRY || !(await resumeProject()))
    return false;
  const { file, source } = getState();
  const same = source && (link.sample === source.name || link.file === fingerprintOf(source.bytes));
  setState({ ...presentationOf(link), ...(file && same && selectionOf(link, file)) });
  return true;
}

/** A link that cannot be followed leaves a working app and a note. */
export async function followLink(fragment: string, resumeProject: () => Promise<boolean>): Promise<void> {
  let link: Link | null = null;
  try {
    link = decodeLink(fragment);
    opening = link;
    if (!(await resume(link, resumeProject))) await open(link);
  } catch (error) {
    if (!getState().file && !(await resumeProject())) await openSample(SAMPLES[0]);
    setState({ notice: `This link could not be followed: ${messageOf(error).replace(/\.$/, "")}.` });
  } finally {
    if (opening === link) opening = null;
  }
}

export function keepAddress(): void {
  let due = false;
  const write = (): void => {
    due = false;
    const fragment = encodeLink(linkOf(getState()));
    if (!opening && (fragment !== location.hash || history.state !== OWN_ENTRY))
      history.replaceState(OWN_ENTRY, "", fragment);
  };
  const writeSoon = (): void => {
    if (!due) setTimeout(write, WRITE_MILLISECONDS);
    due = true;
  };
  useStore.subscribe(writeSoon);
  usePlayground.subscribe(writeSoon);
  addEventListener("hashchange", ({ newURL }) => void followLink(new URL(newURL).hash, async () => false));
}
