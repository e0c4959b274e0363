import { longSum, type Pass, partsOf, type Shader, type Sizes, WORKGROUP } from "../shader.ts";

const variant = ({ width }: Sizes): Sizes => ({ team: width > 128 ? WORKGROUP : 8 });

/**
 * A team of threads shares each `row`: each sums `term` over its cells `at`, the team adds those up as a tree, and each then
 * runs `write` on its cells with the `means`. Teams beyond the last row repeat it, and write nothing.
 */
function byRow({ team }: Sizes, code: { head: string; term: string; write: string }): Pass {
  const cells = `for (var at = row * u.width + member; at < (row + 1) * u.width; at += ${team})`;
  return {
    threads: ({ rows }) => WORKGROUP * Math.ceil((rows * team) / WORKGROUP),
    shared: `var<workgroup> partials: array<vec2f, ${WORKGROUP}>;`,
    body: `
      let row = min(i / ${team}, u.rows - 1);
      let member = lane % ${team};
      ${code.head}
      var sums = vec2f();
      ${cells} { ${code.term} }
      partials[lane] = sums;
      for (var reach = ${team / 2}; reach > 0; reach /= 2) {
        workgroupBarrier();
        if (member < reach) { partials[lane] += partials[lane + reach]; }
      }
      workgroupBarrier();
      let means = partials[lane - member] / f32(u.width);
      if (i / ${team} < u.rows) { ${cells} { ${code.write} } }`,
  };
}

export const layerNorm: Shader = {
  buffers: "x gain bias out moments",
  args: "rows width",
  variant,
  passes: (own) => [
    byRow(own, {
      // Measuring from one of the row's values lets a single pass give the variance without cancelling.
      head: "let origin = x[row * u.width];",
      term: "let apart = x[at] - origin; sums += vec2f(apart, apart * apart);",
      write: `
        let mean = origin + means.x;
        let scale = inverseSqrt(max(means.y - means.x * means.x, 0.0) + 1e-5);
        out[at] = (x[at] - mean) * scale * gain[at % u.width] + bias[at % u.width];
        if (at == row * u.width) { moments[2 * row] = mean; moments[2 * row + 1] = scale; }`,
    }),
  ],
};

export const layerNormGradient: Shader = {
  buffers: "x gain moments dy dx dGain dBias",
  args: "rows width",
  temporaries: ({ rows, width }) => ({ partial: partsOf(rows) * 2 * width }),
  variant,
  passes: (own) => [
    byRow(own, {
      head: "let mean = moments[2 * row]; let scale = moments[2 * row + 1];",
      term: "sums += dy[at] * gain[at % u.width] * vec2f(1.0, (x[at] - mean) * scale);",
      write: "dx[at] = scale * (dy[at] * gain[at % u.width] - means.x - means.y * (x[at] - mean) * scale);",
    }),
    ...longSum(
      ({ width }) => 2 * width,
      ({ rows }) => rows,
      {
        terms: "u.rows",
        add: `
          let at = n * u.width + cell % u.width;
          sum += dy[at] * select(1.0, (x[at] - moments[2 * n]) * moments[2 * n + 1], cell < u.width);`,
        store: "if (i < u.width) { dGain[i] = sum; } else { dBias[i - u.width] = sum; }",
      },
    ),
  ],
};

const SCALE_AT = "let at = (i / (u.rows * u.width)) * 2 * u.width + i % u.width;";

export const film: Shader = {
  buffers: "x modulation out",
  args: "groups rows width",
  passes: [
    {
      threads: ({ groups, rows, width }) => groups * rows * width,
      body: `${SCALE_AT} out[i] = x[i] * (1.0 + modulation[at]) + modulation[at + u.width];`,
    },
  ],
};

export const filmGradient: Shader = {
  buffers: "x modulation dy dx dModulation",
  args: "groups rows width",
  passes: [
    {
      threads: ({ groups, width }) => groups * width,
      body: `
        let group = i / u.width;
        let scale = i + group * u.width;
        var sums = vec2f();
        for (var row = 0; row < u.rows; row++) {
          let at = (group * u.rows + row) * u.width + i % u.width;
          dx[at] = dy[at] * (1.0 + modulation[scale]);
          sums += dy[at] * vec2f(x[at], 1.0);
        }
        dModulation[scale] = sums.x;
        dModulation[scale + u.width] = sums.y;`,
    },
  ],
};
