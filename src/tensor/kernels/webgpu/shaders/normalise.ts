import { longSum, partsOf, type Shader } from "../shader.ts";

const ROW = "for (var at = i * u.width; at < (i + 1) * u.width; at++)";

export const layerNorm: Shader = {
  buffers: "x gain bias out moments",
  args: "rows width",
  passes: [
    {
      threads: ({ rows }) => rows,
      body: `
        var mean = 0.0;
        ${ROW} { mean += x[at]; }
        mean /= f32(u.width);
        var squares = 0.0;
        ${ROW} { squares += (x[at] - mean) * (x[at] - mean); }
        let scale = inverseSqrt(squares / f32(u.width) + 1e-5);
        ${ROW} { out[at] = (x[at] - mean) * scale * gain[at % u.width] + bias[at % u.width]; }
        moments[2 * i] = mean;
        moments[2 * i + 1] = scale;`,
    },
  ],
};

export const layerNormGradient: Shader = {
  buffers: "x gain moments dy dx dGain dBias",
  args: "rows width",
  temporaries: ({ rows, width }) => ({ partial: partsOf(rows) * 2 * width }),
  passes: [
    {
      threads: ({ rows }) => rows,
      body: `
        let mean = moments[2 * i];
        let scale = moments[2 * i + 1];
        var sums = vec2f();
        ${ROW} { sums += dy[at] * gain[at % u.width] * vec2f(1.0, (x[at] - mean) * scale); }
        sums /= f32(u.width);
        ${ROW} { dx[at] = scale * (dy[at] * gain[at % u.width] - sums.x - sums.y * (x[at] - mean) * scale); }`,
    },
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
