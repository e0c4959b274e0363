/** Projects kept in the browser's IndexedDB. docs/saved-files.md describes the layout. */
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import { EDITION } from "../../table/options.ts";
import { checkedDocument, checkedUnfinished, damaged, FORMAT_VERSION } from "./document.ts";
import type { Project, UnfinishedRun } from "./project.ts";

const DATABASE = "lacuna";
const LAYOUT_VERSION = 1;

export interface BrowserProject extends Project {
  unfinished?: UnfinishedRun | null;
}

/** The small, changing part of a project. Its file, fits and unfinished run are parts, which never change and may be shared. */
export interface StoredProject {
  id: string;
  version: number;
  /** Of the reader; absent from what Lacuna 0.1 stored. */
  edition?: number;
  savedAt: number;
  source: Omit<Project["source"], "bytes"> & { bytes: string };
  setup: Project["setup"];
  fits: string[];
  unfinished?: string;
  name?: string;
  rulings?: Project["rulings"];
}

interface Layout extends DBSchema {
  projects: { key: string; value: StoredProject };
  parts: { key: string; value: object };
}

type Writing = IDBPTransaction<Layout, ["projects", "parts"], "readwrite">;

/** The key of each part that has been stored or read, so that none is written twice. */
const partKeys = new WeakMap<object, string>();

export function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(36)).join("-");
}

function keyOf(part: object): string {
  const key = partKeys.get(part) ?? newKey();
  partKeys.set(part, key);
  return key;
}

/** A connection lasts for one job, so that it never holds up a newer Lacuna in another tab. */
async function connected<Result>(job: (database: IDBPDatabase<Layout>) => Promise<Result>): Promise<Result> {
  const database = await openDB<Layout>(DATABASE, LAYOUT_VERSION, {
    upgrade(fresh): void {
      fresh.createObjectStore("projects", { keyPath: "id" });
      fresh.createObjectStore("parts");
    },
  });
  try {
    return await job(database);
  } finally {
    database.close();
  }
}

async function dropUnusedParts(writing: Writing): Promise<void> {
  const projects = await writing.objectStore("projects").getAll();
  // A later format may refer to parts in ways that this one does not know.
  if (projects.some(({ version }) => version > FORMAT_VERSION)) return;
  const used = new Set(projects.flatMap(({ source, fits, unfinished }) => [source.bytes, ...fits, unfinished]));
  const parts = writing.objectStore("parts");
  for (const key of await parts.getAllKeys()) if (!used.has(key)) await parts.delete(key);
}

/** All of the change is stored, or none of it. */
function change(edit: (writing: Writing) => Promise<unknown>): Promise<void> {
  return connected(async (database) => {
    const writing = database.transaction(["projects", "parts"], "readwrite");
    const ended = writing.done.then(
      () => null,
      (error: unknown) => error,
    );
    try {
      await edit(writing);
      await dropUnusedParts(writing);
    } catch (error) {
      if (writing.error) throw writing.error;
      writing.abort();
      throw error;
    }
    const failure = await ended;
    if (failure) throw failure;
  });
}

/** `replaces` names a project to remove in the same step. */
export function storeProject(
  id: string,
  { name, source, setup, fits, rulings, unfinished }: BrowserProject,
  replaces?: string,
): Promise<void> {
  return change(async (writing) => {
    const [projects, parts] = [writing.objectStore("projects"), writing.objectStore("parts")];
    for (const part of [source.bytes, ...fits, unfinished])
      if (part && !(await parts.count(keyOf(part)))) await parts.put(part, keyOf(part));
    if (replaces) await projects.delete(replaces);
    await projects.put({
      id,
      version: FORMAT_VERSION,
      edition: EDITION,
      savedAt: Date.now(),
      source: { ...source, bytes: keyOf(source.bytes) },
      setup,
      fits: fits.map(keyOf),
      rulings,
      ...(name && { name }),
      ...(unfinished && { unfinished: keyOf(unfinished) }),
    });
  });
}

export function removeProject(id: string): Promise<void> {
  return change((writing) => writing.objectStore("projects").delete(id));
}

/** Newest first. */
export async function listProjects(): Promise<StoredProject[]> {
  return (await connected((database) => database.getAll("projects"))).sort((a, b) => b.savedAt - a.savedAt);
}

/** Null if there is none by this id. */
export function readProject(id: string): Promise<BrowserProject | null> {
  return connected(async (database) => {
    const reading = database.transaction(["projects", "parts"]);
    const stored = await reading.objectStore("projects").get(id);
    if (!stored) return null;
    const name = `The kept project ${stored.source.name}`;
    const keys = [stored.source.bytes, ...stored.fits];
    const [bytes, ...fits] = await Promise.all(keys.map((key) => reading.objectStore("parts").get(key)));
    const project = checkedDocument({ ...stored, kind: "project", source: { ...stored.source, bytes }, fits }, name);
    if (project.kind !== "project") throw damaged(name);
    for (const [at, part] of [project.source.bytes, ...project.fits].entries()) partKeys.set(part, keys[at]);
    if (!stored.unfinished) return project;
    const unfinished = checkedUnfinished(await reading.objectStore("parts").get(stored.unfinished));
    if (unfinished) partKeys.set(unfinished, stored.unfinished);
    return { ...project, unfinished };
  });
}
