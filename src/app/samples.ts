import type { Source } from "../engine/source.ts";
import type { MaskSpec } from "../mask/spec.ts";

export interface Sample {
  /** The file's name under `samples/` in the build. */
  file: string;
  title: string;
  credit: string;
  /** The column to show first. */
  column?: string;
  /** A second file, of its sensors' coordinates. */
  places?: string;
  /** Hidden at first, in place of what any other file would get. */
  mask?: MaskSpec;
}

const PROCESSES = "the process diffusion paper";
const NOAA = "NOAA National Climatic Data Center; public domain";

const madeUp = (file: string, title: string, after: string): Sample => ({
  file,
  title,
  credit: `made up, after ${after}`,
});

/** A first visit opens the first. */
export const SAMPLES: Sample[] = [
  {
    file: "sea-temperature.csv",
    title: "The sea off Peru, monthly",
    credit: "NOAA National Weather Service, ERSST v3b, Niño 1+2; public domain",
    mask: { kind: "block", share: 0.3, length: 36 },
  },
  { file: "seattle-weather.csv", title: "Seattle weather, daily", column: "temp_max", credit: NOAA },
  { file: "seattle-weather-hourly-normals.csv", title: "Seattle climate, hourly", column: "temperature", credit: NOAA },
  { file: "weather.csv", title: "Weather in two cities", column: "temp_max", credit: NOAA },
  {
    file: "unemployment-across-industries.csv",
    title: "US unemployment, monthly",
    column: "Construction",
    credit: "US Bureau of Labor Statistics; public domain",
  },
  {
    file: "co2-concentration.csv",
    title: "CO₂ at Mauna Loa, monthly",
    column: "CO2",
    credit: "Scripps CO₂ Program (C. D. Keeling and colleagues); CC BY 4.0",
  },
  {
    file: "penguins.csv",
    title: "Palmer penguins, a table",
    column: "Beak Length (mm)",
    credit: "Kristen Gorman and Palmer Station LTER; CC0",
  },
  madeUp("sines.csv", "Sines", "Yuan and Qiao (2024)"),
  madeUp("cir.csv", "Cox-Ingersoll-Ross paths", PROCESSES),
  madeUp("ornstein-uhlenbeck.csv", "Ornstein-Uhlenbeck paths", PROCESSES),
  madeUp("lorenz.csv", "Lorenz attractor", PROCESSES),
  madeUp("predator-prey.csv", "Predator and prey, uneven times", PROCESSES),
  madeUp("sine-sums.csv", "Sums of sines", PROCESSES),
  madeUp("sink.csv", "Spirals into a sink", PROCESSES),
  madeUp("irregular-curves.csv", "Smooth curves, uneven times", PROCESSES),
  madeUp("three-tones.csv", "Three tones", "Caldas, Kumar and Soares"),
  madeUp("two-factors.csv", "Mixtures of two factors", "Li and others (2022)"),
  madeUp("van-der-pol.csv", "Van der Pol oscillator", "the SFdiff paper"),
  madeUp("flame.csv", "Flames igniting", "Zhou and others (2023)"),
  { file: "ward-rounds.csv", title: "Labelled series whose gaps tell", credit: "made up" },
  { file: "sensor-field.csv", places: "sensor-places.csv", title: "A field of 20 sensors", credit: "made up" },
  madeUp("related-pair.csv", "Two related columns, a table", "Näf and Josse"),
  { file: "two-moons.csv", title: "Two moons, a table", credit: "made up" },
  { file: "glyphs.csv", title: "Letters as images", credit: "made up" },
  madeUp("bayesian-network.csv", "Numbers and categories, a table", "Ouyang and others"),
  madeUp("pattern-mixture.csv", "Gaps not at random, a table", "Xie, Xue and Wang"),
  { file: "ring.csv", title: "A ring, a table", credit: "made up" },
  { ...madeUp("shifted-gaps.csv", "Gaps that shift the rows, a table", "Shannon, Liu and Reluga"), column: "X4" },
  madeUp("meaningful-gaps.csv", "Gaps that mean something, a table", "Zhang and others"),
];

/** A user's file is no sample, even under a sample's name. */
export function sampleOf(source: Source | null): Sample | undefined {
  return SAMPLES.find(({ file }) => source?.sample && file === source.name);
}
