/** The denoiser. Nothing in it is indexed by sensor, so one set of weights serves any places and any number of them. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import {
  adaptiveNorm,
  attend,
  attentionWeights,
  dense,
  ditBlock,
  mlp,
  type Parameters,
  projections,
  selfBlock,
  sinusoids,
} from "../../../tensor/index.ts";
import { coordinateCount } from "./geometry.ts";
import type { Scene, Station } from "./scenes.ts";
import type { DynastiSettings } from "./types.ts";

/** All that does not depend on the step, so that it is computed once for every step and draw. */
export type Memory = {
  /** The target's given values and their mask, [scenes, 1, tokens, channels], and its place, [scenes, 1, 1, width]. */
  given: tf.Tensor;
  mask: tf.Tensor;
  here: tf.Tensor;
  /** Per spatial block, [scenes, sensors, tokens, width]. */
  keys: tf.Tensor[];
  values: tf.Tensor[];
  /** 1 where a sensor reads, [scenes, sensors, tokens], and where any does, [scenes, 1, tokens, 1]. */
  reading: tf.Tensor;
  anyReading: tf.Tensor;
};

export interface Watcher {
  /** Per spatial block, [scenes x tokens, heads, draws, sensors]. The watcher disposes it. */
  weights?(weights: tf.Tensor): void;
  encoded?(spatial: tf.Tensor): void;
}

export interface Network {
  remember(scenes: Scene[]): Memory;
  /** `state` and the result are [scenes, draws, tokens, channels]. `steps` has one entry, or one per scene. */
  output(state: tf.Tensor, steps: number[], memory: Memory, watch?: Watcher): tf.Tensor;
}

/** Values with 0 in the gaps, their mask and the coordinates. Shorter lists are padded with sensors that read nothing. */
function stack(lists: Station[][], like: Station, tokens: number): tf.Tensor[] {
  const count = Math.max(1, ...lists.map((list) => list.length));
  const [size, dimensions] = [like.tokens.length, like.coordinates.length];
  const [values, mask, coordinates] = [size, size, dimensions].map(
    (each) => new Float32Array(lists.length * count * each),
  );
  lists.forEach((list, scene) => {
    list.forEach((station, at) => {
      const slot = scene * count + at;
      coordinates.set(station.coordinates, slot * dimensions);
      for (let cell = 0; cell < size; cell++) {
        if (Number.isNaN(station.tokens[cell])) continue;
        values[slot * size + cell] = station.tokens[cell];
        mask[slot * size + cell] = 1;
      }
    });
  });
  const shape = [lists.length, count, tokens, size / tokens];
  return [
    tf.tensor(values, shape),
    tf.tensor(mask, shape),
    tf.tensor(coordinates, [lists.length, count, 1, dimensions]),
  ];
}

export function createNetwork(store: Parameters, settings: DynastiSettings, tokens: number, channels: number): Network {
  const { width, heads } = settings;
  const joined = channels + width;
  const embedStep = mlp(store, "step", [width, width, width], "silu", { activation: "silu" });
  const locate = mlp(store, "place", [coordinateCount(settings.relative), width, width], "silu");
  // A linear layer on values joined with a place is the sum of one on each, and the place's half is shared over time.
  const [query, sensor] = ["query", "sensor"].map((name) => {
    if (!settings.spatial) return null;
    const ofValues = dense(store, `${name}.values`, 2 * channels, width);
    const ofPlace = dense(store, `${name}.place`, width, width, { bias: false });
    return (values: tf.Tensor, mask: tf.Tensor, place: tf.Tensor): tf.Tensor =>
      ofValues(tf.concat([values, mask], 3)).add(ofPlace(place));
  });
  const spatial = range(settings.spatial ? settings.spatialBlocks : 0).map((at) => ({
    block: ditBlock(store, `spatial.${at}`, width, width),
    ...projections(store, `spatial.${at}`, width, width),
  }));
  const positions = store.constant(() => sinusoids(range(tokens), joined, (at) => tokens ** ((-2 * at) / joined)));
  const pairs = range(settings.blocks).map((at) => ({
    temporal: selfBlock(store, `temporal.${at}`, joined, settings),
    feature: channels > 1 ? selfBlock(store, `feature.${at}`, tokens + width, settings) : null,
  }));
  const lastNorm = adaptiveNorm(store, "last.modulation", joined, width);
  const last = dense(store, "last", joined, channels, { start: 0 });

  function remember(scenes: Scene[]): Memory {
    const stacked = (of: (scene: Scene) => Station[]): tf.Tensor[] => stack(scenes.map(of), scenes[0].target, tokens);
    const [given, mask, place] = stacked(({ target }) => [target]);
    const [readings, seen, places] = stacked(({ context }) => context);
    const sensors = sensor?.(readings, seen, locate(places));
    const reading = seen.sum(3).minimum(1);
    return {
      given,
      mask,
      here: locate(place),
      keys: sensors ? spatial.map(({ key }) => key(sensors)) : [],
      values: sensors ? spatial.map(({ value }) => value(sensors)) : [],
      reading,
      anyReading: reading.sum(1, true).minimum(1).expandDims(3),
    };
  }

  function output(state: tf.Tensor, steps: number[], memory: Memory, watch: Watcher = {}): tf.Tensor {
    const [scenes, draws] = state.shape as number[];
    const step = embedStep(sinusoids(steps, width));
    const spreadOver = (x: tf.Tensor, positions: number): tf.Tensor => x.add(tf.zeros([scenes, draws, positions, 1]));
    const series = state.mul(tf.sub(1, memory.mask)).add(memory.given);
    // The draws of a scene are its queries, so they share its keys. Each token of time attends on its own.
    const options = { heads, axis: 1, keyMask: memory.reading };
    const encoded = spatial.reduce(
      (x, layer, at) =>
        layer.block(x, step, (input) => {
          const queries = layer.query(input);
          watch.weights?.(tf.keep(attentionWeights(queries, memory.keys[at], options)));
          return attend(queries, memory.keys[at], memory.values[at], options).mul(memory.anyReading);
        }),
      query?.(series, spreadOver(memory.mask, tokens), memory.here) ?? spreadOver(memory.here, tokens),
    );
    watch.encoded?.(encoded);
    let hidden = tf.concat([series, encoded], 3).add(positions);
    for (const { temporal, feature } of pairs) {
      hidden = temporal(hidden, step);
      if (!feature) continue;
      const [own, rest] = tf.split(hidden, [channels, width], 3);
      const mixed = feature(tf.concat([own.transpose([0, 1, 3, 2]), spreadOver(memory.here, channels)], 3), step);
      hidden = tf.concat([mixed.slice([0, 0, 0, 0], [-1, -1, -1, tokens]).transpose([0, 1, 3, 2]), rest], 3);
    }
    return last(lastNorm(hidden, step));
  }

  return { remember, output };
}
