import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readdirSync } from "node:fs";
import { open } from "node:fs/promises";
import { join, resolve } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { csvOf } from "../synthetic/csv.ts";
import { Folder } from "../testing/command.ts";
import { waves, withGaps } from "../testing/data.ts";

let folder: Folder;
beforeEach(() => {
  folder = new Folder();
  folder.write("in.csv", csvOf(withGaps(waves(600), 0.1)));
  folder.write("out.csv", "kept");
});
afterEach(() => folder.remove());

const FILL = "impute in.csv --model gaussian --quiet";
const wordsOf = (line) => [resolve("dist/node/cli.js"), ...line.split(" ")];
const start = (line) => spawn(process.execPath, wordsOf(line), { cwd: folder.path });

function expectNothingChanged(...others) {
  expect(folder.read("out.csv")).toBe("kept");
  expect(readdirSync(folder.path).sort()).toEqual(["in.csv", "out.csv", ...others].sort());
}

describe.runIf(process.platform === "linux")("leaves the earlier file whole, and no part of a new one", () => {
  it.each(["SIGINT", "SIGHUP"])("on %s while writing", async (signal) => {
    spawnSync("mkfifo", ["pipe"], { cwd: folder.path });
    const command = start(`${FILL} -o out.csv --draws-out pipe`);
    // The draws are more than a pipe holds, so the command stays there, with its table written and not yet in place.
    const pipe = await open(join(folder.path, "pipe"));
    expect(readdirSync(folder.path).join()).toContain(".partial");
    const ended = once(command, "exit");
    command.kill(signal);
    expect(await ended).toEqual([null, signal]);
    await pipe.close();
    expectNothingChanged("pipe");
  });

  it("when the disk is full", () => {
    const ended = folder.lacuna(`${FILL} -o out.csv --draws-out /dev/full`);
    expect(ended).toMatchObject({ status: 1, stderr: "lacuna: Cannot write /dev/full: the disk is full.\n" });
    expectNothingChanged();
  });

  it("when a file outgrows the system's limit", () => {
    const limited = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, ...wordsOf(`${FILL} -o out.csv`)];
    expect(spawnSync("sh", limited, { cwd: folder.path, encoding: "utf8" })).toMatchObject({
      status: 1,
      stderr: "lacuna: Cannot write out.csv: it is larger than this system allows.\n",
    });
    expectNothingChanged();
  });

  it("when standard output is full", () => {
    const full = openSync("/dev/full", "w");
    const options = { cwd: folder.path, encoding: "utf8", stdio: ["ignore", full, "pipe"] };
    const ended = spawnSync(process.execPath, wordsOf(FILL), options);
    closeSync(full);
    expect(ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^lacuna: Cannot write.* standard output.*\n$/),
    });
    expectNothingChanged();
  });
});

it("stops when interrupted in training, and writes nothing", async () => {
  // The note on the missing time column comes just before training.
  folder.write("in.csv", folder.read("in.csv").replace(/^[^,]*,/gm, ""));
  const command = start("impute in.csv --model csdi --set trainSteps=1000000 -o out.csv");
  for await (const said of command.stderr.iterator({ destroyOnReturn: false })) if (/time order/.test(said)) break;
  command.kill("SIGINT");
  expect(await once(command, "exit")).toEqual([130, null]);
  expectNothingChanged();
});

it("says what to lower when a setting is too large for memory", () => {
  const settings = "window=512 batch=1024 batchCells=10000000 width=256".replace(/\S+/g, "--set $&");
  folder.write("small.cjs", "process.constrainedMemory = () => 2 ** 28;");
  const words = ["--require", "./small.cjs", ...wordsOf(`impute in.csv --model csdi ${settings} -o out.csv --quiet`)];
  expect(spawnSync(process.execPath, words, { cwd: folder.path, encoding: "utf8" })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^lacuna: CSDI needs more memory than there is; lower .*batch=1024.*width=256.*\n$/),
  });
  expectNothingChanged("small.cjs");
});

it("gives the same table when a thread dies with a job in hand", () => {
  folder.write("in.csv", csvOf(withGaps(waves(30, 200), 0.1)));
  // The clock runs fast, so that threads seem worth starting. The main one waits until the other is ready.
  folder.write(
    "dying.cjs",
    `const { existsSync, writeFileSync } = require("node:fs");
    const { isMainThread, MessagePort, parentPort, Worker } = require("node:worker_threads");
    const [now, post] = [performance.now.bind(performance), MessagePort.prototype.postMessage];
    if (isMainThread) {
      performance.now = () => 1e4 * now();
      const order = Worker.prototype.postMessage;
      let ready = Promise.resolve();
      Worker.prototype.postMessage = function (message, ...rest) {
        if (message.path?.[0] === "prepare") ready = new Promise((resolve) => this.once("message", resolve));
        order.call(this, message, ...rest);
      };
      MessagePort.prototype.postMessage = function (message, ...rest) {
        if (message === null) ready.then(() => post.call(this, null));
        else post.call(this, message, ...rest);
      };
    } else {
      const on = parentPort.on.bind(parentPort);
      const die = () => process.exit(writeFileSync("died", "") ?? 1);
      parentPort.on = (type, listener) => on(type, (data) => (data.path?.[0] === "run" ? die() : listener(data)));
    }`,
  );
  const line = `${FILL} --draws 2 --set window=2`;
  const words = ["--require", "./dying.cjs", ...wordsOf(`${line} --workers 2`)];
  const ended = spawnSync(process.execPath, words, { cwd: folder.path, encoding: "utf8" });
  expect(ended).toMatchObject({ status: 0, stderr: "", stdout: folder.lacuna(`${line} --workers 1`).stdout });
  expect(existsSync(join(folder.path, "died"))).toBe(true);
});
