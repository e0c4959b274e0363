/** Runs the built command in a folder of its own. `npm run build:node` must have run. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
}

export class Folder {
  readonly path = mkdtempSync(join(tmpdir(), "lacuna-"));

  write(name: string, contents: string | Uint8Array): void {
    writeFileSync(join(this.path, name), contents);
  }

  read(name: string): string {
    return readFileSync(join(this.path, name), "utf8");
  }

  /** `line` is split at spaces. */
  lacuna(line: string): Ended {
    const words = [resolve("dist/node/cli.js"), ...line.split(" ")];
    return spawnSync(process.execPath, words, { cwd: this.path, encoding: "utf8", timeout: 60_000 });
  }

  remove(): void {
    rmSync(this.path, { recursive: true });
  }
}
