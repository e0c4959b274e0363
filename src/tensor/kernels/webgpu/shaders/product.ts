/**
 * Matrix products. A workgroup makes a 32 x 32 tile from slices of both factors that it holds in shared memory, and each
 * of its 8 x 8 threads keeps 4 x 4 sums in registers. Where rows are a multiple of 4 long, memory is moved as vec4.
 */
import { finishSum, type Pass, partsIn, partsOf, type Shader, type Sizes, WORKGROUP } from "../shader.ts";
import { ACTIVATION_FUNCTIONS } from "./pointwise.ts";

/** A factor, as it lies in its buffer: [outer, depth] if `alongDepth`, else [depth, outer]. */
interface Factor {
  buffer: string;
  alongDepth: boolean;
}

interface Product {
  left: Factor;
  right: Factor;
  rows: string;
  columns: string;
  depth: string;
  aligned: boolean;
  /** Defines `tile`, and `part` of `parts`, from `group`. */
  head: string;
  /** Stores `sum` at `at`, in `column`. If `aligned`, all three count in vec4s. */
  store: string;
}

const TILE = 32;
const SLICE = 16;

const tiles = (rows: number, columns: number): number => Math.ceil(rows / TILE) * Math.ceil(columns / TILE);

/** Each thread brings two of a slice's 128 vec4s. What lies beyond the factor is 0. */
function fetch(
  { buffer, alongDepth }: Factor,
  into: string,
  first: string,
  outer: string,
  { depth, aligned }: Product,
): string {
  const [line, start, lines, length] = alongDepth
    ? [`${first} + place / 4`, "n + 4 * (place % 4)", outer, depth]
    : ["n + place / 8", `${first} + 4 * (place % 8)`, depth, outer];
  const ragged = [1, 2, 3].map(
    (step) => `if (start + ${step} < ${length}) { got[${step}] = ${buffer}[at + ${step}]; }`,
  );
  return `
    for (var place = lane; place < 128; place += ${WORKGROUP}) {
      let line = ${line};
      let start = ${start};
      let at = line * ${length} + start;
      var got = vec4f();
      if (line < ${lines} && start < ${length}) { ${aligned ? `got = ${buffer}[at / 4];` : `got.x = ${buffer}[at]; ${ragged.join(" ")}`} }
      ${into}[place] = got;
    }`;
}

/** A thread's 4 x 4 block of a slice, whose columns are the vec4s as they are held. */
function block({ alongDepth }: Factor, slice: string, own: string): string {
  const places = [0, 1, 2, 3].map((step) =>
    alongDepth ? `(4 * ${own} + ${step}) * 4 + turn` : `(4 * turn + ${step}) * 8 + ${own}`,
  );
  return `mat4x4f(${places.map((place) => `${slice}[${place}]`)})`;
}

function tiled(threads: Pass["threads"], vectors: string[], product: Product): Pass {
  const { left, right, rows, columns, depth, aligned, head, store } = product;
  const [lefts, rights] = [block(left, "leftSlice", "ownRow"), block(right, "rightSlice", "ownColumn")];
  const stores = aligned
    ? `if (side + 4 * ownColumn < ${columns}) { let column = side / 4 + ownColumn; let at = row * (${columns} / 4) + column; var sum = sums[p]; ${store} }`
    : `for (var q = 0; q < min(4, ${columns} - side - 4 * ownColumn); q++) {
        let column = side + 4 * ownColumn + q; let at = row * ${columns} + column; var sum = sums[p][q]; ${store}
      }`;
  return {
    threads: (sizes) => WORKGROUP * threads(sizes),
    shared: "var<workgroup> leftSlice: array<vec4f, 128>; var<workgroup> rightSlice: array<vec4f, 128>;",
    vectors: aligned ? vectors : [],
    body: `${head}
      let across = (${columns} + ${TILE - 1}) / ${TILE};
      let top = (tile / across) * ${TILE};
      let side = (tile % across) * ${TILE};
      let ownColumn = lane % 8;
      let ownRow = lane / 8;
      var sums = mat4x4f();
      for (var n = part * ${SLICE}; n < ${depth}; n += parts * ${SLICE}) {
        ${fetch(left, "leftSlice", "top", rows, product)}
        ${fetch(right, "rightSlice", "side", columns, product)}
        workgroupBarrier();
        for (var turn = 0; turn < 4; turn++) {
          sums += ${right.alongDepth ? `transpose(${rights})` : rights} * ${left.alongDepth ? lefts : `transpose(${lefts})`};
        }
        workgroupBarrier();
      }
      for (var p = 0; p < min(4, ${rows} - top - 4 * ownRow); p++) {
        let row = top + 4 * ownRow + p;
        ${stores}
      }`,
  };
}

export const dense: Shader = {
  buffers: "a b bias addend out before",
  args: "rows columns depth flip kind",
  functions: ACTIVATION_FUNCTIONS,
  variant: ({ columns, depth, flip }) => ({ flip, aligned: Number(columns % 4 === 0 && depth % 4 === 0) }),
  passes: ({ flip, aligned }) => [
    tiled(({ rows, columns }) => tiles(rows, columns), ["a", "b", "bias", "addend", "out", "before"], {
      left: { buffer: "a", alongDepth: true },
      right: { buffer: "b", alongDepth: flip === 1 },
      rows: "u.rows",
      columns: "u.columns",
      depth: "u.depth",
      aligned: aligned === 1,
      head: "let tile = group; let part = 0; let parts = 1;",
      store: `
        if (has_bias) { sum += bias[column]; }
        if (has_addend) { sum += addend[at]; }
        if (has_before) { before[at] = sum; }
        ${aligned ? "for (var q = 0; q < 4; q++) { sum[q] = height(sum[q], u.kind); }" : "sum = height(sum, u.kind);"}
        out[at] = sum;`,
    }),
  ],
};

/** Each part of the sum has a copy of the result, so a large result is summed in the parts of a shorter sum. */
const MOST_PARTIAL_TERMS = 64 * 2 ** 22;
const partsFor = ({ rows, inputs, outputs }: Sizes): number =>
  partsOf(Math.min(rows, Math.floor(MOST_PARTIAL_TERMS / (inputs * outputs)) + 1));
const SHARED_TERMS = `min(u.rows, ${MOST_PARTIAL_TERMS} / (u.inputs * u.outputs) + 1)`;

/** The result is small and the sum long, so the rows are shared out too. */
export const weightGradient: Shader = {
  buffers: "x dy out",
  args: "rows inputs outputs",
  temporaries: (sizes) => ({ partial: partsFor(sizes) * sizes.inputs * sizes.outputs }),
  variant: ({ inputs, outputs }) => ({ aligned: Number(inputs % 4 === 0 && outputs % 4 === 0) }),
  passes: ({ aligned }) => [
    tiled((sizes) => partsFor(sizes) * tiles(sizes.inputs, sizes.outputs), ["x", "dy", "partial"], {
      left: { buffer: "x", alongDepth: false },
      right: { buffer: "dy", alongDepth: false },
      rows: "u.inputs",
      columns: "u.outputs",
      depth: "u.rows",
      aligned: aligned === 1,
      head: `
        let parts = ${partsIn(SHARED_TERMS)};
        let tiles = u.threads / (${WORKGROUP} * parts);
        let part = group / tiles;
        let tile = group % tiles;`,
      store: `partial[part * (u.inputs * u.outputs / ${aligned ? 4 : 1}) + at] = sum;`,
    }),
    finishSum(({ inputs, outputs }) => inputs * outputs, SHARED_TERMS, "out[i] = sum;"),
  ],
};
