/** How a kernel is described for WebGPU, and the WGSL that such a description becomes. */

export type Sizes = Record<string, number>;

/** One dispatch. Its body runs once for each `i` below `threads`. */
export interface Pass {
  threads(args: Sizes): number;
  body: string;
  /**
   * Workgroup memory. With it `threads` is a multiple of `WORKGROUP`, and the body runs for each `lane` of each `group`, all
   * of which must reach its barriers.
   */
  shared?: string;
  /** The buffers that it reads and writes as vec4. */
  vectors?: string[];
}

export interface Shader {
  /** Names in launch order. The body may test `has_NAME` for an optional one. `indices` holds integers. */
  buffers: string;
  /** Names in launch order, read as `u.NAME`; integers unless marked `:f32`. */
  args: string;
  /** Working buffers and their sizes. One that shares an optional buffer's name stands in when that is absent. */
  temporaries?(args: Sizes): Sizes;
  functions?: string;
  /** The few numbers that its code depends on. Each set of them is compiled apart. */
  variant?(args: Sizes): Sizes;
  passes: Pass[] | ((variant: Sizes) => Pass[]);
}

export const WORKGROUP = 64;

/** The buffers that a pass names. */
export function buffersOf(pass: Pass, names: string[]): string[] {
  return names.filter((name) => new RegExp(`\\b${name}\\[`).test(pass.body));
}

export function sourceOf(shader: Shader, pass: Pass, bound: string[], writable: Set<string>): string {
  const fields = shader.args.split(" ").map((arg) => (arg.includes(":") ? arg : `${arg}:i32`));
  const typeOf = (name: string): string =>
    name === "indices" ? "i32" : pass.vectors?.includes(name) ? "vec4f" : "f32";
  const bindings = bound.map((name, index) => {
    const access = writable.has(name) ? "read_write" : "read";
    return `@group(0) @binding(${index + 1}) var<storage, ${access}> ${name}: array<${typeOf(name)}>;`;
  });
  const optional = shader.buffers.split(" ").map((name) => {
    const present = bound.includes(name);
    return `const has_${name} = ${present}; ${present ? "" : `var<private> ${name}: array<${typeOf(name)}, 1>;`}`;
  });
  return `
    struct Arguments { threads: i32, ${fields.join(", ")} }
    @group(0) @binding(0) var<uniform> u: Arguments;
    ${[...bindings, ...optional].join("\n")}
    ${shader.functions ?? ""}
    ${pass.shared ?? ""}
    @compute @workgroup_size(${WORKGROUP})
    fn main(
      @builtin(workgroup_id) id: vec3u,
      @builtin(num_workgroups) grid: vec3u,
      @builtin(local_invocation_index) localIndex: u32,
    ) {
      let group = i32(id.y * grid.x + id.x);
      let lane = i32(localIndex);
      let i = group * ${WORKGROUP} + lane;
      if (${pass.shared ? `group * ${WORKGROUP}` : "i"} >= u.threads) { return; }
      { ${pass.body} }
    }`;
}

/** A long sum is cut into at most this many parts, which a second pass adds in a fixed order. */
export function partsOf(terms: number): number {
  return Math.min(Math.ceil(terms / 64), 64);
}

/** The same in WGSL. */
export const partsIn = (terms: string): string => `min((${terms} + 63) / 64, 64)`;

/** Adds up `partial` [parts, size] and runs `store` with each `sum`. */
export function finishSum(size: (args: Sizes) => number, terms: string, store: string): Pass {
  return {
    threads: size,
    body: `
      var sum = 0.0;
      for (var part = 0; part < ${partsIn(terms)}; part++) { sum += partial[part * u.threads + i]; }
      ${store}`,
  };
}

/** The head of a loop over one part's terms `n`, for a pass with one thread per part and `cell`. */
function overPart(terms: string): { head: string; loop: string } {
  return {
    head: `let parts = ${partsIn(terms)}; let cells = u.threads / parts; let part = i / cells; let cell = i % cells;`,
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
