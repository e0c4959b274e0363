/** A thread serves one position of one head. `weights` is [heads of all batches, queries, keys]. */
import type { Pass, Shader, Sizes } from "../shader.ts";

const functions = `
  fn place(head: i32, position: i32, positions: i32) -> i32 {
    let across = u.inner * u.heads;
    return (((head / across) * positions + position) * across + head % across) * u.depth;
  }`;

const KEYS = "for (var key = 0; key < u.keys; key++)";
const DEPTH = "for (var d = 0; d < u.depth; d++)";
const QUERY = `
  let head = i / u.queries;
  let own = place(head, i % u.queries, u.queries);
  let first = place(head, 0, u.keys);
  let stride = u.inner * u.heads * u.depth;
  let row = i * u.keys;
  let scale = inverseSqrt(f32(u.depth));`;

const perQuery = ({ outer, inner, heads, queries }: Sizes): number => outer * inner * heads * queries;

/**
 * The softmax is online (Milakov and Gimelshein 2018): the sums in registers are rescaled whenever a higher score turns up,
 * so no score is stored. Only a taped pass goes over the keys again, to write `weights` once.
 */
export const attention: Shader = {
  buffers: "q k v mask out weights",
  args: "outer queries keys inner heads depth causal",
  functions,
  variant: ({ depth }) => ({ depth }),
  passes({ depth }): Pass[] {
    const [lanes, type] = depth % 4 === 0 ? [4, "vec4f"] : [1, "f32"];
    const parts = `for (var d = 0; d < ${depth / lanes}; d++)`;
    const scored = `
      let other = first + key * stride;
      var products = ${type}();
      ${parts} { products += query[d] * k[other / ${lanes} + d]; }
      var score = scale * ${lanes > 1 ? "dot(products, vec4f(1.0))" : "products"};
      if (has_mask) { score += (mask[other / (u.heads * u.depth)] - 1.0) * 1e9; }
      if (u.causal == 1 && key > i % u.queries) { score = -4e9; }`;
    const body = `${QUERY}
      var query: array<${type}, ${depth / lanes}>;
      var sums: array<${type}, ${depth / lanes}>;
      ${parts} { query[d] = q[own / ${lanes} + d]; }
      var top = -3e38;
      var total = 0.0;
      ${KEYS} {
        ${scored}
        let higher = max(top, score);
        let kept = exp(max(top - higher, -60.0));
        let weight = exp(max(score - higher, -60.0));
        total = kept * total + weight;
        ${parts} { sums[d] = kept * sums[d] + weight * v[other / ${lanes} + d]; }
        top = higher;
      }
      ${parts} { out[own / ${lanes} + d] = sums[d] / total; }
      if (has_weights) {
        ${KEYS} {
          ${scored}
          weights[row + key] = exp(clamp(score - top, -60.0, 0.0)) / total;
        }
      }`;
    return [{ threads: perQuery, vectors: lanes > 1 ? ["q", "k", "v", "out"] : [], body }];
  },
};

export const attentionGradient: Shader = {
  buffers: "q k v weights dy dq dk dv",
  args: "outer queries keys inner heads depth",
  temporaries: (args) => ({ dScores: perQuery(args) * args.keys }),
  functions,
  passes: [
    {
      threads: perQuery,
      body: `${QUERY}
        var mean = 0.0;
        ${KEYS} {
          var sum = 0.0;
          ${DEPTH} { sum += dy[own + d] * v[first + key * stride + d]; }
          dScores[row + key] = sum;
          mean += sum * weights[row + key];
        }
        ${KEYS} { dScores[row + key] = scale * weights[row + key] * (dScores[row + key] - mean); }
        ${DEPTH} {
          var sum = 0.0;
          ${KEYS} { sum += dScores[row + key] * k[first + key * stride + d]; }
          dq[own + d] = sum;
        }`,
    },
    {
      threads: ({ outer, inner, heads, keys }) => outer * inner * heads * keys,
      body: `
        let head = i / u.keys;
        let own = place(head, i % u.keys, u.keys);
        let first = place(head, 0, u.queries);
        ${DEPTH} {
          var sums = vec2f();
          for (var query = 0; query < u.queries; query++) {
            let other = first + query * u.inner * u.heads * u.depth + d;
            let at = (head * u.queries + query) * u.keys + i % u.keys;
            sums += vec2f(dScores[at] * q[other], weights[at] * dy[other]);
          }
          dk[own + d] = sums.x;
          dv[own + d] = sums.y;
        }`,
    },
  ],
};
