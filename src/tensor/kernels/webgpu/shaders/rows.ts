import { longSum, partsOf, type Shader } from "../shader.ts";

export const sumRows: Shader = {
  buffers: "x out",
  args: "outer rows width",
  temporaries: ({ outer, rows, width }) => ({ partial: partsOf(rows) * outer * width }),
  passes: longSum(
    ({ outer, width }) => outer * width,
    ({ rows }) => rows,
    {
      terms: "u.rows",
      add: "sum += x[((cell / u.width) * u.rows + n) * u.width + cell % u.width];",
      store: "out[i] = sum;",
    },
  ),
};

export const lookup: Shader = {
  buffers: "table indices out",
  args: "count entries width",
  passes: [
    {
      threads: ({ count, width }) => count * width,
      body: `
        let entry = indices[i / u.width];
        out[i] = select(0.0, table[entry * u.width + i % u.width], entry >= 0 && entry < u.entries);`,
    },
  ],
};

/** Each entry gathers its own rows, since atomic sums of floats would depend on their order. */
export const lookupGradient: Shader = {
  buffers: "dy indices out",
  args: "count entries width",
  passes: [
    {
      threads: ({ entries, width }) => entries * width,
      body: `
        var sum = 0.0;
        for (var n = 0; n < u.count; n++) { if (indices[n] == i / u.width) { sum += dy[n * u.width + i % u.width]; } }
        out[i] = sum;`,
    },
  ],
};

export const unfold: Shader = {
  buffers: "x out",
  args: "outer length inner width taps dilation before stride steps back",
  passes: [
    {
      threads: (args) => args.outer * args.inner * args.width * (args.back ? args.length : args.steps * args.taps),
      body: `
        let channel = i % u.width;
        let row = i / select(u.width * u.taps, u.width, u.back == 1);
        let lane = row % u.inner;
        let place = row / u.inner;
        var sum = 0.0;
        if (u.back == 1) {
          for (var tap = 0; tap < u.taps; tap++) {
            let start = place % u.length + u.before - tap * u.dilation;
            if (start < 0 || start % u.stride != 0 || start / u.stride >= u.steps) { continue; }
            let origin = (place / u.length) * u.steps + start / u.stride;
            sum += x[((origin * u.inner + lane) * u.taps + tap) * u.width + channel];
          }
        } else {
          let time = (place % u.steps) * u.stride + ((i / u.width) % u.taps) * u.dilation - u.before;
          if (time >= 0 && time < u.length) {
            sum = x[(((place / u.steps) * u.length + time) * u.inner + lane) * u.width + channel];
          }
        }
        out[i] = sum;`,
    },
  ],
};

const TAP = `
  let shift = tap * u.dilation - u.before;
  let time = (row / u.inner) % u.length + shift;
  if (time < 0 || time >= u.length) { continue; }
  let value = x[(row + shift * u.inner) * u.width + channel];`;

/** The first pass filters; the other two give the filter's gradient. A pass with no threads is skipped. */
export const depthwise: Shader = {
  buffers: "x other out",
  args: "outer length inner width taps dilation before ofFilter",
  temporaries: ({ outer, length, inner, width, taps }) => ({ partial: partsOf(outer * length * inner) * taps * width }),
  passes: [
    {
      threads: ({ outer, length, inner, width, ofFilter }) => (ofFilter ? 0 : outer * length * inner * width),
      body: `
        let row = i / u.width;
        let channel = i % u.width;
        var sum = 0.0;
        for (var tap = 0; tap < u.taps; tap++) { ${TAP} sum += value * other[tap * u.width + channel]; }
        out[i] = sum;`,
    },
    ...longSum(
      ({ taps, width, ofFilter }) => (ofFilter ? taps * width : 0),
      ({ outer, length, inner }) => outer * length * inner,
      {
        terms: "u.outer * u.length * u.inner",
        add: `
          let row = n; let tap = cell / u.width; let channel = cell % u.width;
          ${TAP} sum += value * other[row * u.width + channel];`,
        store: "out[i] = sum;",
      },
    ),
  ],
};
