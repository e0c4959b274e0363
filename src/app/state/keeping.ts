/** Keeps the open project in the browser as it changes. Only one tab at a time writes to a project. */
import { DEFAULT_EXPERIMENT } from "../../engine/defaults.ts";
import {
  type BrowserProject,
  newKey,
  readProject,
  removeProject,
  storeProject,
} from "../../engine/saved/browser-store.ts";
import type { Project } from "../../engine/saved/project.ts";
import { LacunaError, messageOf } from "../../errors.ts";
import { SAMPLES } from "../samples.ts";
import { showProject } from "./files.ts";
import { rememberProject } from "./last-project.ts";
import { latestOnly } from "./latest.ts";
import { isInLesson } from "./selectors.ts";
import { getState, type State, setState, showProblem, useStore } from "./store.ts";
import { inTurn, type Turn } from "./turns.ts";

/** Long enough for a page that is being reloaded to let go. */
const LOCK_MILLISECONDS = 400;

/** The project that this tab writes to. */
let held: { id: string; release: (() => void) | null; disposable: boolean } | undefined;
/** Locks taken on resuming, until the first write picks them up. */
const claimed = new Map<string, () => void>();
/** The parts of the state as they were last stored. */
let stored: unknown[] = [];

function partsOf({
  project,
  source,
  mask,
  strokes,
  experiment,
  fits,
  unfinished,
  rulings,
  projectName,
}: State): unknown[] {
  return [project, source, mask, strokes, experiment, fits, unfinished, rulings, projectName];
}

function hasChanged(): boolean {
  return partsOf(getState()).some((part, index) => part !== stored[index]);
}

export function currentProject(): Project | null {
  const { source, mask, strokes, experiment, fits, rulings, projectName } = getState();
  return source && { name: projectName || undefined, source, setup: { mask, strokes, experiment }, fits, rulings };
}

/** Resolves with a way to let go, or with null if another tab has the project. */
function lock(id: string): Promise<(() => void) | null> {
  return new Promise((resolve) => {
    // Browsers give locks only to secure pages. Without them, any other tab may have the project.
    if (!navigator.locks) return resolve(null);
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    navigator.locks
      .request(`lacuna.${id}`, { signal: AbortSignal.timeout(LOCK_MILLISECONDS) }, hold)
      .catch(() => resolve(null));
  });
}

/** A sample that was only looked at need not stay once the tab moves on. */
function isDisposable({ name, source, setup, fits, rulings, unfinished }: BrowserProject): boolean {
  const worked = fits.length + rulings.length + setup.strokes.length + Object.keys(source.options).length > 0;
  return !worked && !name && !unfinished && source.sample === true;
}

/** The opening sample, as a first visit finds it. */
function isUntouched({ project, source, file, mask, experiment }: State): boolean {
  return (
    !held &&
    !project.id &&
    source?.name === SAMPLES[0].file &&
    mask === file?.defaultMask &&
    JSON.stringify(experiment) === JSON.stringify(DEFAULT_EXPERIMENT)
  );
}

function failureOf(error: unknown): string {
  const full = error instanceof DOMException && error.name === "QuotaExceededError";
  const cause = full ? "This browser's store is full" : `This browser's store cannot be used (${messageOf(error)})`;
  return `${cause}, so your latest changes would not survive a reload. Under Projects, save this one to a file${full ? " or remove older ones" : ""}.`;
}

/** Firefox puts the question to the user, so it is asked once a visit, and nothing waits for the answer. */
function askToPersist(): void {
  if (getState().persistent !== null) return;
  setState({ persistent: false });
  // Only secure pages may ask. An error counts as a refusal.
  navigator.storage?.persist?.().then(
    (persistent) => setState({ persistent }),
    () => undefined,
  );
}

async function store(): Promise<void> {
  const [state, saved] = [getState(), currentProject()];
  const project = saved && { ...saved, unfinished: state.unfinished };
  // A lesson or an embed sets its sample up anew from its address.
  if (state.source?.sample && (state.leftOut || isInLesson(state))) return;
  if (!project || !hasChanged() || (isUntouched(state) && isDisposable(project))) return;
  setState({ keeping: "writing" });
  state.project.id ??= newKey();
  const { id } = state.project;
  const left = held?.id === id ? undefined : held;
  const release = held?.id === id ? held.release : (claimed.get(id) ?? (await lock(id)));
  claimed.delete(id);
  held = { id, release, disposable: isDisposable(project) };
  try {
    await storeProject(id, project, left?.disposable ? left.id : undefined);
  } finally {
    left?.release?.();
  }
  rememberProject(id);
  if (!isDisposable(project)) askToPersist();
  stored = partsOf(state);
  setState({ keepingFailure: null, ...(!hasChanged() && { keeping: "kept" }) });
}

const storeLatest = latestOnly(store, (error) => setState({ keeping: "failed", keepingFailure: failureOf(error) }));

export function startKeeping(): void {
  useStore.subscribe((state, previous) => {
    const before = partsOf(previous);
    if (partsOf(state).some((part, index) => part !== before[index])) storeLatest();
  });
  addEventListener("beforeunload", (event) => {
    if (getState().keeping === "failed") event.preventDefault();
  });
  storeLatest();
}

/** A project that another tab has open is copied. */
export async function resumeProject(turn: Turn, id: string): Promise<boolean> {
  const project = await readProject(id);
  if (!project) return false;
  const release = await lock(id);
  if (release) claimed.set(id, release);
  try {
    await showProject(turn, project, release ? id : null);
  } catch (error) {
    claimed.delete(id);
    release?.();
    throw error;
  }
  if (release) return true;
  const notice = `${project.source.name} may be open in another tab, so this tab works on its own copy. Both stay under Projects.`;
  setState({ notice });
  return true;
}

export function openKeptProject(id: string, name: string): Promise<boolean> {
  return inTurn(name, async (turn) => {
    if (await resumeProject(turn, id)) return true;
    throw new LacunaError(`${name} has been removed from this browser.`);
  });
}

export async function removeKeptProject(id: string): Promise<void> {
  await removeProject(id).catch(showProblem);
  // There may be room now.
  storeLatest();
}
