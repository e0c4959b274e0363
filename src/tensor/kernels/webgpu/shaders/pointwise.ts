import { CENTRE_SERIES, TAIL_SERIES } from "../../noise-reference.ts";
import { longSum, partsOf, type Shader } from "../shader.ts";

/** Cases are numbered as `ACTIVATIONS` lists them. Arguments are bounded, since some drivers overflow to NaN. */
export const ACTIVATION_FUNCTIONS = `
  fn logistic(z: f32) -> f32 { return 1.0 / (1.0 + exp(-clamp(z, -60.0, 60.0))); }
  fn squash(z: f32) -> f32 { return 2.0 * logistic(2.0 * z) - 1.0; }
  fn height(z: f32, kind: i32) -> f32 {
    switch kind {
      case 1: { return select(z, 0.0, z < 0.0); }
      case 2: { return select(z, 0.01 * z, z < 0.0); }
      case 3: { return select(z, exp(min(z, 0.0)) - 1.0, z < 0.0); }
      case 4: { return z * logistic(z); }
      case 5: { return z * logistic(z * (1.5957691 + 0.07135482 * z * z)); }
      case 6: { return squash(z); }
      case 7: { return logistic(z); }
      case 8: {
        let small = exp(-min(abs(z), 60.0));
        return max(z, 0.0) + select(log(1.0 + small), small * (1.0 + small * (small / 3.0 - 0.5)), small < 0.02);
      }
      default: { return z; }
    }
  }
  fn slope(z: f32, kind: i32) -> f32 {
    let s = logistic(z);
    switch kind {
      case 1: { return select(0.0, 1.0, z > 0.0); }
      case 2: { return select(0.01, 1.0, z > 0.0); }
      case 3: { return exp(min(z, 0.0)); }
      case 4: { return s * (1.0 + z * (1.0 - s)); }
      case 5: {
        let open = logistic(z * (1.5957691 + 0.07135482 * z * z));
        return open * (1.0 + z * (1.5957691 + 0.21406446 * z * z) * (1.0 - open));
      }
      case 6: { return 1.0 - squash(z) * squash(z); }
      case 7: { return s * (1.0 - s); }
      default: { return s; }
    }
  }`;

const series = (terms: readonly number[]): string =>
  terms.map(String).reduce((sum, term) => `(${sum}) * t + (${term})`);

const NOISE_FUNCTIONS = `
  fn scramble(word: u32) -> u32 {
    let once = (word ^ (word >> 16u)) * 0x7feb352du;
    let twice = (once ^ (once >> 15u)) * 0x846ca68bu;
    return twice ^ (twice >> 16u);
  }
  fn uniformAt(index: i32) -> f32 {
    return (f32(scramble(scramble(bitcast<u32>(index + u.low)) ^ bitcast<u32>(u.high)) >> 9u) + 0.5) / 8388608.0;
  }
  fn normalAt(index: i32) -> f32 {
    let p = uniformAt(index);
    let w = -log(4.0 * p * (1.0 - p));
    let t = select(sqrt(max(w, 0.0)) - 3.0, w - 2.5, w < 5.0);
    return 1.4142135 * (2.0 * p - 1.0) * select(${series(TAIL_SERIES)}, ${series(CENTRE_SERIES)}, w < 5.0);
  }`;

export const activate: Shader = {
  buffers: "x dy out",
  args: "size kind",
  functions: ACTIVATION_FUNCTIONS,
  passes: [
    {
      threads: ({ size }) => size,
      body: "if (has_dy) { out[i] = dy[i] * slope(x[i], u.kind); } else { out[i] = height(x[i], u.kind); }",
    },
  ],
};

export const gate: Shader = {
  buffers: "x dy out",
  args: "rows width",
  functions: ACTIVATION_FUNCTIONS,
  passes: [
    {
      threads: ({ rows, width }) => rows * width,
      body: `
        let at = i + (i / u.width) * u.width;
        let open = logistic(x[at]);
        let signal = squash(x[at + u.width]);
        if (!has_dy) { out[i] = open * signal; return; }
        out[at] = dy[i] * signal * open * (1.0 - open);
        out[at + u.width] = dy[i] * open * (1.0 - signal * signal);`,
    },
  ],
};

export const gruCell: Shader = {
  buffers: "input recurrent state dy out dInput dRecurrent",
  args: "rows width",
  functions: ACTIVATION_FUNCTIONS,
  passes: [
    {
      threads: ({ rows, width }) => rows * width,
      body: `
        let r = i + 2 * (i / u.width) * u.width;
        let z = r + u.width;
        let n = z + u.width;
        let reset = logistic(input[r] + recurrent[r]);
        let keep = logistic(input[z] + recurrent[z]);
        let fresh = squash(input[n] + reset * recurrent[n]);
        if (!has_dy) { out[i] = fresh + keep * (state[i] - fresh); return; }
        let dFresh = dy[i] * (1.0 - keep) * (1.0 - fresh * fresh);
        let dReset = dFresh * recurrent[n] * reset * (1.0 - reset);
        let dKeep = dy[i] * (state[i] - fresh) * keep * (1.0 - keep);
        out[i] = dy[i] * keep;
        dInput[r] = dReset; dInput[z] = dKeep; dInput[n] = dFresh;
        dRecurrent[r] = dReset; dRecurrent[z] = dKeep; dRecurrent[n] = dFresh * reset;`,
    },
  ],
};

export const mix: Shader = {
  buffers: "x y out",
  args: "size a:f32 b:f32 spread:f32 low high",
  functions: NOISE_FUNCTIONS,
  passes: [
    {
      threads: ({ size }) => size,
      body: `
        var sum = 0.0;
        if (has_x) { sum = u.a * x[i]; }
        if (has_y) { sum += u.b * y[i]; }
        if (u.spread != 0.0) { sum += u.spread * normalAt(i); }
        out[i] = sum;`,
    },
  ],
};

export const dropout: Shader = {
  buffers: "x out",
  args: "size rate:f32 low high",
  functions: NOISE_FUNCTIONS,
  passes: [
    { threads: ({ size }) => size, body: "out[i] = select(0.0, x[i] / (1.0 - u.rate), uniformAt(i) >= u.rate);" },
  ],
};

/** The gradient's squares are summed in this many lanes, and then the lanes. */
const LANES = 64;

export const adam: Shader = {
  buffers: "gradient weights first second average",
  args: "size rate:f32 beta1:f32 beta2:f32 epsilon:f32 shrink:f32 clip:f32 blend:f32",
  temporaries: ({ size }) => ({ partial: LANES * partsOf(Math.ceil(size / LANES)), squares: LANES }),
  passes: [
    ...longSum(
      () => LANES,
      ({ size }) => Math.ceil(size / LANES),
      {
        terms: `(u.size + ${LANES - 1}) / ${LANES}`,
        add: `let at = n * ${LANES} + cell; if (at < u.size) { sum += gradient[at] * gradient[at]; }`,
        store: "squares[i] = sum;",
      },
    ),
    {
      threads: ({ size }) => size,
      body: `
        var sum = 0.0;
        if (u.clip < 1e29) { for (var lane = 0; lane < ${LANES}; lane++) { sum += squares[lane]; } }
        let slope = gradient[i] * select(1.0, u.clip / sqrt(sum), sqrt(sum) > u.clip);
        first[i] = u.beta1 * first[i] + (1.0 - u.beta1) * slope;
        second[i] = u.beta2 * second[i] + (1.0 - u.beta2) * slope * slope;
        weights[i] = u.shrink * weights[i] - u.rate * first[i] / (sqrt(second[i]) + u.epsilon);
        if (has_average) { average[i] += u.blend * (weights[i] - average[i]); }`,
    },
  ],
};
