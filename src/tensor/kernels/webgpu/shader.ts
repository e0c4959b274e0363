/** How a kernel is described for WebGPU, and the WGSL that such a description becomes. */

export type Sizes = Record<string, number>;

/** One dispatch. Its body runs once for each `i` below `threads`. */
export interface Pass {
  threads(args: Sizes): number;
  body: string;
}

export interface Shader {
  /** Names in launch order. The body may test `has_NAME` for an optional one. `indices` holds integers. */
  buffers: string;
  /** Names in launch order, read as `u.NAME`; integers unless marked `:f32`. */
  args: string;
  /** Working buffers and their sizes. One that shares an optional buffer's name stands in when that is absent. */
  temporaries?(args: Sizes): Sizes;
  functions?: string;
  passes: Pass[];
}

export const WORKGROUP = 64;

/** The buffers that a pass names. */
export function buffersOf(pass: Pass, names: string[]): string[] {
  return names.filter((name) => new RegExp(`\\b${name}\\[`).test(pass.body));
}

export function sourceOf(shader: Shader, pass: Pass, bound: string[], writable: Set<string>): string {
  const fields = shader.args.split(" ").map((arg) => (arg.includes(":") ? arg : `${arg}:i32`));
  const bindings = bound.map((name, index) => {
    const [access, type] = [writable.has(name) ? "read_write" : "read", name === "indices" ? "i32" : "f32"];
    return `@group(0) @binding(${index + 1}) var<storage, ${access}> ${name}: array<${type}>;`;
  });
  const optional = shader.buffers.split(" ").map((name) => {
    const present = bound.includes(name);
    return `const has_${name} = ${present}; ${present ? "" : `var<private> ${name}: array<f32, 1>;`}`;
  });
  return `
    struct Arguments { threads: i32, ${fields.join(", ")} }
    @group(0) @binding(0) var<uniform> u: Arguments;
    ${[...bindings, ...optional].join("\n")}
    ${shader.functions ?? ""}
    @compute @workgroup_size(${WORKGROUP})
    fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) grid: vec3u) {
      let i = i32(id.y * grid.x * ${WORKGROUP}u + id.x);
      if (i >= u.threads) { return; }
      ${pass.body}
    }`;
}

/** A long sum is cut into at most this many parts, which a second pass adds in a fixed order. */
export function partsOf(terms: number): number {
  return Math.min(Math.ceil(terms / 64), 64);
}

const PARTS = (terms: string): string => `min((${terms} + 63) / 64, 64)`;

/** Adds up `partial` [parts, size] and runs `store` with each `sum`. */
export function finishSum(size: (args: Sizes) => number, terms: string, store: string): Pass {
  return {
    threads: size,
    body: `
      var sum = 0.0;
      for (var part = 0; part < ${PARTS(terms)}; part++) { sum += partial[part * u.threads + i]; }
      ${store}`,
  };
}

/** The head of a loop over one part's terms `n`, for a pass with one thread per part and `cell`. */
export function overPart(terms: string): { head: string; loop: string } {
  return {
    head: `let parts = ${PARTS(terms)}; let cells = u.threads / parts; let part = i / cells; let cell = i % cells;`,
    loop: `for (var n = part; n < ${terms}; n += parts)`,
  };
}

/** Two passes that sum, for each `cell` of a result, what `add` adds to `sum` for each term `n`. */
export function longSum(
  size: (args: Sizes) => number,
  count: (args: Sizes) => number,
  code: { terms: string; add: string; store: string },
): Pass[] {
  const { head, loop } = overPart(code.terms);
  const body = `${head} var sum = 0.0; ${loop} { ${code.add} } partial[i] = sum;`;
  return [{ threads: (args) => size(args) * partsOf(count(args)), body }, finishSum(size, code.terms, code.store)];
}
