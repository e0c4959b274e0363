/** An experiment as the fragment of an address. It never holds a user's values or names: columns go by their place. */
import { z } from "zod";
import { DEFAULT_EXPERIMENT } from "../../engine/defaults.ts";
import { experimentSchema } from "../../engine/experiment.ts";
import { LacunaError } from "../../errors.ts";
import { strokeSchema } from "../../mask/brush.ts";
import type { SettingValue } from "../../models/settings.ts";
import { REACH, SHAPE_NAMES } from "../../plane/cloud.ts";
import { METHODS } from "../../plane/process.ts";
import { readOptionsSchema } from "../../table/options.ts";
import { MOST_GUIDANCE, MOST_STEPS } from "../playground/choices.ts";
import { PARTS, VIEW_NAMES } from "../state/names.ts";

const VERSION = 1;

const place = z.int().min(0);
const { task, model, preset, settings, seed, draws, horizon, rows, calibrate } = experimentSchema.shape;

const linkSchema = z
  .object({
    /** A sample's name and how to read it, or else the fingerprint of a private file. */
    sample: z.string(),
    read: readOptionsSchema,
    file: z.string(),
    /** As `--mask` takes it; `by` is the column that decides a MAR mask. */
    mask: z.string(),
    by: place,
    brush: z.array(strokeSchema),
    ...{ task, model, preset, settings, seed, draws, horizon, rows, calibrate },
    bounds: z.array(z.tuple([place, z.nullable(z.number()), z.nullable(z.number())])),
    /** With "{N}" for the column at that place. */
    rules: experimentSchema.shape.rules.unwrap(),
    point: experimentSchema.shape.point.unwrap(),
    known: z.array(place),
    run: z.boolean(),
    view: z.enum(VIEW_NAMES),
    column: place,
    up: place,
    row: place,
    /** As "15of50". Without it, the pictures play. */
    step: z.string().regex(/^\d+of[1-9]\d*$/),
    /** Shows that step on the way into noise, not on the way back. */
    noising: z.boolean(),
    schedule: z.union([
      z.enum(["linear", "quadratic", "cosine", "learned"]),
      z.array(z.number().min(0).max(1)).min(1).max(20),
    ]),
    lesson: z.string(),
    page: z.int().min(1),
    sandbox: z.boolean(),
    playground: z.boolean(),
    plane: z
      .object({
        shape: z.enum(SHAPE_NAMES),
        method: z.enum(METHODS),
        steps: z.int().min(1).max(MOST_STEPS),
        colour: z.literal([0, 1]),
        guidance: z.number().min(0).max(MOST_GUIDANCE),
        fixedX: z.number().min(-REACH).max(REACH).nullable(),
      })
      .partial(),
    large: z.boolean(),
    embed: z.array(z.enum(PARTS)),
  })
  .partial();

export type Link = z.infer<typeof linkSchema>;

/** These are written as they are, and all others as JSON. */
const WORDS = ["sample", "file", "mask", "task", "model", "preset", "view", "step", "lesson"];
const SETTING = "set.";

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function encodeLink({ settings = {}, ...link }: Link): string {
  const usual: Record<string, unknown> = {
    ...DEFAULT_EXPERIMENT,
    brush: [],
    read: {},
    plane: {},
    run: false,
    noising: false,
    sandbox: false,
    large: false,
  };
  const entries = [
    ...Object.entries(link).filter(
      ([key, value]) => value !== undefined && JSON.stringify(value) !== JSON.stringify(usual[key]),
    ),
    ...Object.entries(settings).map(([key, value]): [string, SettingValue] => [SETTING + key, value]),
  ];
  const written = entries.map(([key, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return `&${key}=${encodeURIComponent(text).replaceAll("%3A", ":").replaceAll("%2C", ",")}`;
  });
  return `#v=${VERSION}${written.join("")}`;
}

export function decodeLink(fragment: string): Link {
  const entries = [...new URLSearchParams(fragment.replace(/^#/, ""))];
  const version = Number(entries.find(([key]) => key === "v")?.[1]);
  if (version > VERSION) throw new LacunaError("it was made by a newer Lacuna");
  if (version !== VERSION) throw new LacunaError("it names no version");
  const settings = entries
    .filter(([key]) => key.startsWith(SETTING))
    .map(([key, text]) => [key.slice(SETTING.length), parsed(text)]);
  const result = linkSchema.safeParse({
    ...Object.fromEntries(entries.map(([key, text]) => [key, WORDS.includes(key) ? text : parsed(text)])),
    settings: Object.fromEntries(settings),
  });
  if (!result.success) throw new LacunaError(`its "${String(result.error.issues[0].path[0])}" cannot be read`);
  return result.data;
}

const SAMPLED_BYTES = 65_536;

/** Tells a file from others, and says nothing of what it holds: 32 bits of FNV-1a over evenly spread bytes. */
export function fingerprintOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5 ^ bytes.length;
  const stride = Math.ceil(bytes.length / SAMPLED_BYTES);
  for (let at = 0; at < bytes.length; at += stride) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return (hash >>> 0).toString(36);
}
