/** Writes all of a command's files or none of them. */
import { once } from "node:events";
import { accessSync, chmodSync, constants, existsSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { LacunaError, messageOf } from "../errors.ts";

export interface Output {
  /** Undefined means standard output. */
  path: string | undefined;
  chunks: Iterable<Uint8Array | string>;
}

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it is larger than this system allows",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
};

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function unwritable(path: string, error: unknown): LacunaError {
  if (error instanceof LacunaError) return error;
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new LacunaError(`Cannot write ${path}: ${cause}.`);
}

/** Called before the work, so that a mistyped path does not cost a run. */
export function checkWritable(paths: (string | undefined)[]): void {
  const named = paths.filter((path) => path !== undefined);
  for (const [index, path] of named.entries()) {
    if (named.slice(0, index).some((other) => resolve(other) === resolve(path))) {
      throw new LacunaError(`${path} is named for two outputs; give each its own file.`);
    }
    if (existsSync(path) && statSync(path).isDirectory())
      throw new LacunaError(`Cannot write ${path}: it is a folder.`);
    try {
      accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    } catch (error) {
      throw unwritable(path, error);
    }
  }
}

/** Each file is written beside its place and renamed once all are whole. */
export async function writeOutputs(outputs: Output[]): Promise<void> {
  const drafts = new Map<string, string>();
  const discard = (): void => {
    for (const draft of drafts.keys()) rmSync(draft, { force: true });
  };
  // Raising the signal again ends the process at once, where `exit` would wait for a write that is stuck.
  const stop = (signal: NodeJS.Signals): void => {
    discard();
    process.removeAllListeners(signal).kill(process.pid, signal);
  };
  process.once("exit", discard);
  for (const signal of SIGNALS) process.prependListener(signal, stop);
  try {
    for (const { path, chunks } of outputs) {
      if (path === undefined) continue;
      const existing = statSync(path, { throwIfNoEntry: false });
      // A pipe or device cannot be renamed over, and a link should stay a link.
      const direct = existing !== undefined && !existing.isFile();
      const target = existing && !direct ? realpathSync(path) : path;
      const draft = direct ? path : `${target}.${process.pid}.partial`;
      if (!direct) drafts.set(draft, target);
      await writeFile(draft, chunks).catch((error) => Promise.reject(unwritable(path, error)));
      if (existing && !direct) chmodSync(draft, existing.mode);
    }
    for (const [draft, target] of drafts) renameSync(draft, target);
  } finally {
    discard();
    process.off("exit", discard);
    for (const signal of SIGNALS) process.off(signal, stop);
  }
  for (const { chunks } of outputs.filter(({ path }) => path === undefined)) {
    for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
  }
}
