/** Matrix products in which a thread keeps a 4 x 4 tile in registers. Tiles at an edge repeat the last row or column. */
import { finishSum, overPart, partsOf, type Shader, type Sizes } from "../shader.ts";
import { ACTIVATION_FUNCTIONS } from "./pointwise.ts";

const tiles = (rows: number, columns: number): number => Math.ceil(rows / 4) * Math.ceil(columns / 4);

const four = (buffer: string, at: string): string => `vec4f(${[..."xyzw"].map((lane) => `${buffer}[${at}.${lane}]`)})`;

function tileBody(parts: {
  tile: string;
  rows: string;
  columns: string;
  loop: string;
  left: string;
  right: string;
  store: string;
}): string {
  return `
    let across = (${parts.columns} + 3) / 4;
    let top = (${parts.tile} / across) * 4;
    let side = (${parts.tile} % across) * 4;
    let r = min(top + vec4i(0, 1, 2, 3), vec4i(${parts.rows} - 1));
    let c = min(side + vec4i(0, 1, 2, 3), vec4i(${parts.columns} - 1));
    var sums = mat4x4f();
    ${parts.loop} {
      let left = ${parts.left};
      let right = ${parts.right};
      sums += mat4x4f(left.x * right, left.y * right, left.z * right, left.w * right);
    }
    for (var p = 0; p < min(4, ${parts.rows} - top); p++) {
      for (var q = 0; q < min(4, ${parts.columns} - side); q++) {
        let at = (top + p) * ${parts.columns} + side + q;
        var sum = sums[p][q];
        ${parts.store}
      }
    }`;
}

export const dense: Shader = {
  buffers: "a b bias addend out before",
  args: "rows columns depth flip kind",
  functions: ACTIVATION_FUNCTIONS,
  passes: [
    {
      threads: ({ rows, columns }) => tiles(rows, columns),
      body: `let steps = select(vec2i(u.columns, 1), vec2i(1, u.depth), u.flip == 1);${tileBody({
        tile: "i",
        rows: "u.rows",
        columns: "u.columns",
        loop: "for (var n = 0; n < u.depth; n++)",
        left: four("a", "(r * u.depth + n)"),
        right: four("b", "(c * steps.y + n * steps.x)"),
        store: `
          if (has_bias) { sum += bias[side + q]; }
          if (has_addend) { sum += addend[at]; }
          if (has_before) { before[at] = sum; }
          out[at] = height(sum, u.kind);`,
      })}`,
    },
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
  passes: [
    {
      threads: (sizes) => partsFor(sizes) * tiles(sizes.inputs, sizes.outputs),
      body: `${overPart(SHARED_TERMS).head}${tileBody({
        tile: "cell",
        rows: "u.inputs",
        columns: "u.outputs",
        loop: overPart("u.rows").loop,
        left: four("x", "(n * u.inputs + r)"),
        right: four("dy", "(n * u.outputs + c)"),
        store: "partial[part * u.inputs * u.outputs + at] = sum;",
      })}`,
    },
    finishSum(({ inputs, outputs }) => inputs * outputs, SHARED_TERMS, "out[i] = sum;"),
  ],
};
