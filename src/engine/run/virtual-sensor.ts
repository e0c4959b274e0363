/** A place with no sensor, put to a spatial model as empty columns after the real ones. */
import { LacunaError } from "../../errors.ts";
import type { TrainedModel } from "../../models/apply.ts";
import type { SpatialState } from "../../models/common/spatial.ts";
import { type Dataset, type Feature, gapsOf, type Place } from "../../table/dataset.ts";
import { channelOf, placedFeatures } from "../../table/sensors.ts";
import { listed } from "../../table/wording.ts";
import type { Question } from "./trial.ts";

export interface VirtualSensor {
  /** The model, with its coding laid over these columns. */
  trained: TrainedModel;
  question: Question;
  /** The new columns, one per channel. */
  features: number[];
}

/** The name of a virtual sensor's column. */
export function columnFor(channel: string): string {
  return channel || "value";
}

/** A copy with these features alone, in this order. A feature of -1 is an empty column. */
export function keepFeatures(data: Dataset, kept: number[]): Dataset {
  const values = new Float64Array(data.rows * kept.length);
  for (let row = 0; row < data.rows; row++) {
    kept.forEach((feature, at) => {
      values[row * kept.length + at] = feature < 0 ? Number.NaN : data.values[row * data.features.length + feature];
    });
  }
  const places = kept.map((feature) => data.places?.[feature] ?? null);
  return { ...data, values, features: kept.map((feature) => data.features[feature]), places };
}

/** The sensors need not be those that the model was fitted on, as long as they measure the same channels. */
export function withVirtualSensor(trained: TrainedModel, source: Dataset, place: Place): VirtualSensor {
  const { channels } = trained.state as SpatialState;
  const real = placedFeatures(source);
  const realChannels = real.map((feature) => channelOf(source.features[feature].name, channels));
  const strangers = real.filter((_, at) => realChannels[at] < 0).map((feature) => source.features[feature].name);
  if (strangers.length > 0) {
    throw new LacunaError(
      `The model knows the channels ${listed(channels)}; rename or leave out ${listed(strangers)}.`,
    );
  }
  const channelAt = [...realChannels, ...channels.keys()];
  // Numbering the real columns keeps any of them from bearing a new one's name.
  const features = channelAt.map(
    (channel, at): Feature => ({
      name: at < real.length ? `#${at} ${channels[channel]}` : columnFor(channels[channel]),
      kind: "number",
    }),
  );
  const coded = channels.map(
    (_, channel) => trained.coding.columns.filter(({ feature }) => channelOf(feature.name, channels) === channel)[0],
  );
  const columns = features.map((feature, at) => ({ ...coded[channelAt[at]], feature }));
  const widened = keepFeatures(source, [...real, ...channels.map(() => -1)]);
  const data = { ...widened, features, places: widened.places?.map((own) => own ?? place) };
  return {
    // Rules go by the real columns' names, and say nothing of a new place.
    trained: {
      ...trained,
      stages: trained.stages && { suspects: trained.stages.suspects },
      coding: { ...trained.coding, columns },
      // Nor has the Gaussian anything to say of it.
      settings: { ...trained.settings, anchor: false },
    },
    question: { data, cells: gapsOf(data).filter((cell) => cell % features.length >= real.length) },
    features: channels.map((_, channel) => real.length + channel),
  };
}
