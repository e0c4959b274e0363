import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, it } from "vitest";

const ORDER =
  "numeric table mask synthetic tensor diffusion plane prepare audit models chart report engine library cli app".split(
    " ",
  );

const folderOf = (path) => (path.includes(sep) ? path.split(sep)[0] : null);
const sources = readdirSync("src", { recursive: true }).filter((path) => /(?<!\.test)\.tsx?$/.test(path));

/** What a file imports, as packages and as paths under src. */
function importsOf(path, { types, lazily = true }) {
  const statements = readFileSync(join("src", path), "utf8").matchAll(
    /^(?:import|export)( type)?[^;"]*? from "(.+)";|import\("(.+?)"\)/gm,
  );
  return [...statements]
    .filter(([, type]) => types || !type)
    .filter(([, , , lazy]) => lazily || !lazy)
    .map(([, , from, lazy]) => from ?? lazy)
    .map((target) => (target.startsWith(".") ? join(dirname(path), target) : `package ${target}`));
}

it("gives every folder a place in the order", () => {
  expect([...new Set(sources.map(folderOf))].filter((folder) => folder && !ORDER.includes(folder))).toEqual([
    "testing",
  ]);
});

it("lets a folder import only from those before it", () => {
  const rank = (path) => ORDER.indexOf(folderOf(path));
  const upward = sources
    .filter((path) => rank(path) >= 0)
    .flatMap((path) =>
      importsOf(path, { types: true })
        .filter((target) => rank(target) > rank(path))
        .map((target) => `${path} imports ${target}`),
    );
  expect(upward).toEqual([]);
});

it("keeps TensorFlow.js off the page's own thread", () => {
  const reached = new Set(sources.filter((path) => folderOf(path) === "app"));
  for (const path of reached) {
    if (sources.includes(path)) for (const target of importsOf(path, { types: false })) reached.add(target);
  }
  expect(reached).toContain("package react");
  expect([...reached].filter((path) => path.includes("@tensorflow"))).toEqual([]);
});

it("has no files that import each other in a circle, even for types or on demand", () => {
  const cleared = new Set();
  const circles = [];
  const visit = (path, trail) => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" > "));
    else if (!cleared.has(path) && sources.includes(path)) {
      for (const target of importsOf(path, { types: true })) visit(target, [...trail, path]);
      cleared.add(path);
    }
  };
  for (const path of sources) visit(path, []);
  expect(circles).toEqual([]);
});

it("keeps a model's types free of its sibling files", () => {
  const tangled = sources
    .filter((path) => folderOf(path) === "models" && path.endsWith(`${sep}types.ts`))
    .filter((path) => importsOf(path, { types: true }).some((target) => dirname(target) === dirname(path)));
  expect(tangled).toEqual([]);
});

it("keeps zod out of the page's first script, where it would try to compile before it is told not to", () => {
  const reached = new Map([[join("app", "main.tsx"), "main"]]);
  for (const [path, trail] of reached) {
    for (const target of sources.includes(path) ? importsOf(path, { types: false, lazily: false }) : [])
      if (!reached.has(target)) reached.set(target, `${trail} > ${target}`);
  }
  expect(reached.has("package react")).toBe(true);
  expect(reached.get("package zod")).toBeUndefined();
});
