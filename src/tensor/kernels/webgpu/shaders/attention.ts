/** A thread serves one position of one head. `weights` is [heads of all batches, queries, keys]. */
import type { Shader, Sizes } from "../shader.ts";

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

export const attention: Shader = {
  buffers: "q k v mask out weights",
  args: "outer queries keys inner heads depth causal",
  temporaries: (args) => ({ weights: perQuery(args) * args.keys }),
  functions,
  passes: [
    {
      threads: perQuery,
      body: `${QUERY}
        var top = -3e38;
        ${KEYS} {
          let other = first + key * stride;
          var score = 0.0;
          ${DEPTH} { score += q[own + d] * k[other + d]; }
          score *= scale;
          if (has_mask) { score += (mask[other / (u.heads * u.depth)] - 1.0) * 1e9; }
          if (u.causal == 1 && key > i % u.queries) { score = -4e9; }
          weights[row + key] = score;
          top = max(top, score);
        }
        var total = 0.0;
        ${KEYS} { weights[row + key] = exp(max(weights[row + key] - top, -60.0)); total += weights[row + key]; }
        ${KEYS} { weights[row + key] /= total; }
        ${DEPTH} {
          var sum = 0.0;
          ${KEYS} { sum += weights[row + key] * v[first + key * stride + d]; }
          out[own + d] = sum;
        }`,
    },
  ],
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
