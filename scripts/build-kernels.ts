/** Compiles the AssemblyScript kernels into modules that hold them as base64, so that no bundler needs a loader. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const script = fileURLToPath(import.meta.url);
const FOLDERS = ["../src/tensor/kernels/wasm", "../src/numeric/kernels"];

/**
 * The sources stay valid TypeScript for the linter, so two things are spelt as comments: `@inline` ends a doc comment,
 * and the lines between `// @unroll N` and `// @end` are repeated with `TURN` counting from 0.
 */
function readSource(folder: string, name: string): string {
  return readFileSync(join(folder, "assembly", name), "utf8")
    .replace(/(from "\.\/[\w-]+)\.ts"/g, '$1"')
    .replace(/@inline\s+\*\//g, "*/ @inline")
    .replace(/\/\/ @unroll (\d+)([\s\S]*?)\/\/ @end/g, (_, turns: string, body: string) =>
      Array.from({ length: Number(turns) }, (_, turn) => `{${body.replaceAll("TURN", String(turn))}}`).join("\n"),
    );
}

async function compile(sources: Map<string, string>): Promise<Uint8Array> {
  const { main } = await import("assemblyscript/asc");
  let binary: Uint8Array = new Uint8Array();
  // The kernels run on a heap that is given to them, such as TensorFlow.js's, so they bring no memory, allocator or static data of their own.
  const flags = "--enable simd --importMemory --noExportMemory --runtime stub -O3 --noAssert --use abort=".split(" ");
  const { error, stderr } = await main(["index.ts", "--outFile", "kernels.wasm", ...flags], {
    readFile: (name) => sources.get(basename(name)) ?? null,
    writeFile: (_, contents) => {
      if (typeof contents !== "string") binary = contents;
    },
    listFiles: () => [],
  });
  if (error) throw new Error(`The kernels did not compile.\n${stderr.toString()}`);
  return binary;
}

for (const folder of FOLDERS.map((path) => join(dirname(script), path))) {
  const target = join(folder, "generated/binary.ts");
  const names = readdirSync(join(folder, "assembly")).sort();
  const sources = new Map(names.map((name) => [name, readSource(folder, name)]));
  const digest = createHash("sha256")
    .update(JSON.stringify([...sources]))
    .update(readFileSync(script));
  const stamp = `// Generated from sources ${digest.digest("hex")}\n`;

  if (!existsSync(target) || !readFileSync(target, "utf8").startsWith(stamp)) {
    const encoded = Buffer.from(await compile(sources)).toString("base64");
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, `${stamp}export const kernelBinary: string = "${encoded}";\n`);
  }
}
