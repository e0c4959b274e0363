/** Installs Lacuna outside the checkout, from a packed file and from a git URL, and uses it as the README says. */
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { csvOf } from "../src/synthetic/csv.ts";
import { waves, withGaps } from "../src/testing/data.ts";

const PROGRAM = `import { audit, type AuditResult, forecast, impute, LacunaError, type Result } from "lacuna";

const file = ${JSON.stringify(csvOf(withGaps(waves(120), 0.1)))};
const filled: Result = await impute(file, { model: "gaussian" });
const ahead: Result = await forecast(file, { model: "gaussian", horizon: 3 });
const report: AuditResult = await audit(file, { model: "gaussian" });
// @ts-expect-error A forecast needs a horizon.
const refused: unknown = await forecast(file, {}).catch((error) => error);
console.log(JSON.stringify([filled.text(), ahead.text(), report.runs[0].verdict, refused instanceof LacunaError]));
`;
const GAP = /,[,\n]/;

const scratch = mkdtempSync(join(tmpdir(), "lacuna-package-"));
// `npm run` hands down its own settings and programs, which a user's shell would not have.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  PATH: process.env.PATH?.replaceAll(/[^:;]*node_modules[\\/]\.bin[:;]/g, ""),
};

async function run(cwd: string, program: string, ...words: string[]): Promise<string> {
  return (await promisify(execFile)(program, words, { cwd, env, timeout: 600_000 })).stdout;
}

async function packedFile(): Promise<string> {
  // It packs the build that is there; the other route shows that the package builds itself.
  const listing = await run(
    ".",
    "npm",
    "pack",
    "--json",
    "--silent",
    "--ignore-scripts",
    "--pack-destination",
    scratch,
  );
  const [{ filename, files }]: { filename: string; files: { path: string }[] }[] = JSON.parse(listing);
  const others = files.map(({ path }) => path).filter((path) => !path.startsWith("dist/"));
  assert.deepEqual(others.sort(), ["LICENSE", "README.md", "package.json"]);
  return join(scratch, filename);
}

/** A repository of the working tree, so that what is not yet committed is tested too. */
async function gitUrl(): Promise<string> {
  const repository = join(scratch, "repository");
  const listing = await run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const path of listing.split("\0").filter((each) => each && existsSync(each)))
    cpSync(path, join(repository, path));
  await run(repository, "git", "init");
  await run(repository, "git", "add", ".");
  await run(
    repository,
    "git",
    "-c",
    "user.name=Lacuna",
    "-c",
    "user.email=",
    "commit",
    "--no-gpg-sign",
    "--no-verify",
    "-qm",
    "Test",
  );
  return `git+${pathToFileURL(repository)}`;
}

async function checkServes(project: string): Promise<void> {
  // npx starts the server as a process of its own, so the two get a group that can be ended whole.
  const server = spawn("npx", ["--no", "lacuna"], {
    cwd: project,
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const lines = createInterface({ input: server.stdout, signal: AbortSignal.timeout(60_000) });
    const { value: address = "" } = await lines[Symbol.asyncIterator]().next();
    assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text())?.[1];
    assert.ok(script, "The page names no script.");
    const statusOf = async (path: string): Promise<number> =>
      (await fetch(new URL(path, address), { method: "HEAD" })).status;
    assert.deepEqual(
      await Promise.all([script, "samples/penguins.csv", "package.json"].map(statusOf)),
      [200, 200, 404],
    );
  } finally {
    if (server.pid && server.exitCode === null) process.kill(-server.pid);
  }
}

/** A network, so that TensorFlow.js and its WASM file must be found too. */
async function checkFills(project: string): Promise<void> {
  const gappy = csvOf(withGaps(waves(120), 0.1));
  assert.match(gappy, GAP);
  writeFileSync(join(project, "gappy.csv"), gappy);
  const words = "impute gappy.csv -o filled.csv --model csdi --set trainSteps=4 --draws 2".split(" ");
  await run(project, "npx", "--no", "lacuna", ...words);
  const filled = readFileSync(join(project, "filled.csv"), "utf8");
  assert.doesNotMatch(filled, GAP);
  assert.equal(filled.split("\n").length, gappy.split("\n").length);
}

async function checkImports(project: string): Promise<void> {
  writeFileSync(join(project, "program.mts"), PROGRAM);
  await run(project, resolve("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "program.mts");
  const [filled, ahead, verdict, refused] = JSON.parse(await run(project, "node", "program.mjs"));
  assert.doesNotMatch(filled, GAP);
  assert.equal(ahead.trim().split("\n").length, 1 + 3);
  assert.match(verdict, /^Gaussian diffusion's error/);
  assert.equal(refused, true);
}

async function checkRoute(name: string, source: () => Promise<string>): Promise<void> {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", await source());
  for (const check of [checkServes, checkFills, checkImports]) await check(project);
  console.log(`Installed from ${name}, Lacuna serves, fills a file, and imports with types.`);
}

const routes = await Promise.allSettled([checkRoute("pack", packedFile), checkRoute("git", gitUrl)]);
rmSync(scratch, { recursive: true });
for (const route of routes) if (route.status === "rejected") console.error(route.reason);
if (routes.some(({ status }) => status === "rejected")) process.exitCode = 1;
