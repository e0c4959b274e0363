import { describe, expect, it } from "vitest";
import { decodeLink, encodeLink, fingerprintOf } from "./link.ts";
import { byName, byPlace } from "./linked-rules.ts";

/** Links of version 1 must always open as they do here. */
const VERSION_1 = [
  [
    "#v=1&sample=penguins.csv&read=%7B%22ignore%22:%5B%22Sex%22%5D%7D&mask=mar:0.3::low&by=2&model=mice-drf&preset=paper&seed=7&draws=5&calibrate=true&bounds=%5B%5B2,0,null%5D%5D&run=true&view=audit&column=2&up=3&row=9&step=2of5&set.trees=20&set.output=mean",
    {
      ...{ sample: "penguins.csv", read: { ignore: ["Sex"] }, mask: "mar:0.3::low", by: 2, model: "mice-drf" },
      ...{ preset: "paper", seed: 7, draws: 5, calibrate: true, bounds: [[2, 0, null]], run: true, view: "audit" },
      ...{ column: 2, up: 3, row: 9, step: "2of5", settings: { trees: 20, output: "mean" } },
    },
  ],
  [
    "#v=1&file=12345&brush=%5B%7B%22rows%22:%5B4,9%5D,%22features%22:%5B0%5D%7D%5D&task=forecast&horizon=12&schedule=%5B0.9,0.4%5D&large=true&embed=%5B%22header%22%5D",
    {
      ...{ file: "12345", brush: [{ rows: [4, 9], features: [0] }], task: "forecast", horizon: 12 },
      ...{ schedule: [0.9, 0.4], large: true, embed: ["header"], settings: {} },
    },
  ],
  ["#v=1&lesson=noise&page=2", { lesson: "noise", page: 2, settings: {} }],
];

describe("a link", () => {
  it.each(VERSION_1)("reads and writes %s", (fragment, link) => {
    expect(decodeLink(fragment)).toEqual(link);
    expect(encodeLink(link)).toBe(fragment);
  });

  it.each([
    ["#v=2&sample=a", /newer/],
    ["#top", /no version/],
    ["#v=1&seed=many", /"seed"/],
    ["#v=1&step=3of0", /"step"/],
    ["#v=1&brush=%5B%7B", /"brush"/],
  ])("names what is wrong with %s", (fragment, cause) => {
    expect(() => decodeLink(fragment)).toThrow(cause);
  });
});

it("keeps a file's fingerprint, and tells files apart", () => {
  const [one, other] = ["a,b\n1,2\n", "a,b\n1,3\n"].map((text) => fingerprintOf(new TextEncoder().encode(text)));
  expect(one).toBe("1bw4re1");
  expect(other).not.toBe(one);
});

it("carries rules by their columns' places, with no name or value of the file", () => {
  const names = ["low", "low (adj.)", "order", "smokes"];
  const rules = { off: ["order:low,order", "log"], own: ["low (adj.) <= order", "low is empty if smokes = no"] };
  const address = encodeLink({ rules: byPlace(rules, names), point: "mean" });
  expect(address).not.toMatch(/low|adj|smokes|no/);
  const link = decodeLink(address);
  expect([byName(link.rules, (place) => names[place]), link.point]).toEqual([
    { ...rules, own: [rules.own[0]] },
    "mean",
  ]);
});
