/** What a `.lacuna` file holds: a fitted model, or a whole project. docs/saved-files.md describes the format. */

import { z } from "zod";
import { LacunaError } from "../../errors.ts";
import { strokeSchema } from "../../mask/brush.ts";
import { maskSpecSchema } from "../../mask/spec.ts";
import { RULE_KINDS } from "../../prepare/rules/kinds.ts";
import type { Stages } from "../../prepare/stages.ts";
import { EDITION, readOptionsSchema } from "../../table/options.ts";
import { VERSION } from "../../version.ts";
import { experimentSchema } from "../experiment.ts";
import type { Fit } from "../run/fit.ts";
import type { NamedBytes } from "../source.ts";
import { isPacked, pack, unpack } from "./container.ts";
import { fitKey, type Project, type UnfinishedRun } from "./project.ts";

export const FORMAT_VERSION = 2;

export type SavedDocument = { kind: "model"; fit: Fit } | ({ kind: "project" } & Project);

const featureSchema = z.looseObject({
  name: z.string(),
  kind: z.enum(["number", "integer", "category"]),
  categories: z.array(z.string()).optional(),
});

const named = z.looseObject({ column: z.string() });
const ruleSchema = z.looseObject({ kind: z.enum(RULE_KINDS.map(({ kind }) => kind)), columns: z.array(z.string()) });

const stagesSchema = z
  .strictObject({
    suspects: z.object({ off: z.array(z.string()) }),
    rules: z.object({ rules: z.array(ruleSchema), columns: z.array(z.looseObject({ name: z.string() })) }),
    zeros: z.literal(true),
    shifts: z.object({ span: z.int().min(1), columns: z.array(z.string()) }),
    skew: z.array(named),
    seriesScale: z.array(named),
    yearly: z.array(named),
    known: z.looseObject({ columns: z.array(z.string()), inputs: z.array(named), effects: z.array(named) }),
  })
  .partial() as unknown as z.ZodType<Stages>;

const fitSchema = z.object({
  trained: z.object({
    model: z.string(),
    task: experimentSchema.shape.task,
    horizon: z.int().min(0),
    settings: experimentSchema.shape.settings,
    stages: stagesSchema.optional(),
    coding: z.object({
      oneHot: z.boolean(),
      columns: z.array(z.object({ feature: featureSchema, centres: z.array(z.number()), scales: z.array(z.number()) })),
    }),
    state: z.unknown(),
    stoppedEarly: z.boolean().optional(),
  }),
  calibration: z.looseObject({ factors: z.array(z.number()), pooled: z.number(), cells: z.number() }).nullable(),
});

const namedBytesSchema = z.object({ name: z.string(), bytes: z.instanceof(Uint8Array) });

const setupSchema = z.object({ mask: maskSpecSchema, strokes: z.array(strokeSchema), experiment: experimentSchema });

const curveSchema = z.array(z.custom<number>((value) => typeof value === "number"));

const historySchema = z.object({
  losses: z.record(z.string(), z.object({ step: curveSchema, value: curveSchema })),
  probes: z.record(z.string(), z.array(z.unknown())),
  notes: z.array(z.string()),
  seconds: z.number(),
});

const runSchema = z.object({ title: z.string(), setup: setupSchema, history: historySchema });

const rulingSchema = z
  .object({
    column: z.string(),
    row: z.int().min(0),
    rows: z.int().min(1),
    longerThan: z.int().min(0),
    value: z.union([z.number(), z.string()]),
    draw: z.int().min(0),
    refill: z.boolean(),
    fit: z.string(),
  })
  .partial()
  .extend({ keepEmpty: z.boolean() });

const keptFitSchema = runSchema.extend({
  fit: fitSchema,
  rulings: z.array(rulingSchema).optional(),
  result: z.object({ build: z.string(), contents: z.unknown() }).optional(),
});

const documentSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("model"), fit: fitSchema }),
  z.object({
    kind: z.literal("project"),
    source: namedBytesSchema.extend({
      options: readOptionsSchema,
      places: namedBytesSchema.optional(),
      sample: z.boolean().optional(),
    }),
    setup: setupSchema,
    fits: z.array(keptFitSchema),
    name: z.string().optional(),
    rulings: z.array(rulingSchema).optional(),
  }),
]);

export function saveDocument(document: SavedDocument): Uint8Array {
  return pack({ version: FORMAT_VERSION, ...(document.kind === "project" && { edition: EDITION }), ...document });
}

export function looksSaved({ name, bytes }: NamedBytes): boolean {
  return name.toLowerCase().endsWith(".lacuna") || isPacked(bytes);
}

export function damaged(name: string): LacunaError {
  return new LacunaError(`${name} is damaged, or is not a Lacuna file; save it again from its source.`);
}

/** The one door for what was stored, in a file or in the browser. A later format's migrations go here. */
export function checkedDocument(contents: unknown, name: string): SavedDocument {
  const version = (contents as { version?: unknown } | null)?.version;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new LacunaError(`${name} was saved by a newer Lacuna (format ${version}); update Lacuna to open it.`);
  }
  const parsed = documentSchema.safeParse(contents);
  // Version 2 only adds keys. What their absence means is settled where they are used.
  if ((version !== 1 && version !== FORMAT_VERSION) || !parsed.success) throw damaged(name);
  const document = parsed.data;
  if (document.kind === "model") return document;
  // Lacuna 0.1 named no edition of the reader.
  const { edition = 1 } = contents as { edition?: number };
  if (edition < EDITION) document.source.options.edition ??= edition;
  // It kept rulings with each fit, and they go on concerning that fit alone.
  const ofFits = document.fits.flatMap(({ setup, rulings = [] }) =>
    rulings.map((own) => ({ ...own, fit: fitKey(setup) })),
  );
  return {
    ...document,
    fits: document.fits.map(({ rulings: _, ...kept }) => kept),
    rulings: document.rulings ?? ofFits,
  };
}

/** Null if it is unreadable, which must not keep its project shut. Another release's checkpoint is dropped. */
export function checkedUnfinished(contents: unknown): UnfinishedRun | null {
  const checkpoint = z
    .object({ release: z.literal(VERSION), state: z.unknown() })
    .nullable()
    .catch(null);
  return runSchema.extend({ checkpoint }).safeParse(contents).data ?? null;
}

export function loadDocument({ name, bytes }: NamedBytes): SavedDocument {
  let contents: unknown;
  try {
    contents = unpack(bytes);
  } catch {
    throw damaged(name);
  }
  return checkedDocument(contents, name);
}
