import { extentOf } from "../../../chart/layout.ts";
import type { Picture } from "../../../engine/lab/picture.ts";
import { featureLabel } from "../../charts/data-axes.ts";
import { useStore } from "../../state/store.ts";
import type { CloudAxis } from "./Cloud.tsx";
import { frameColumn, realColumn } from "./frames.ts";

/** The two chosen columns, with axes that hold the data and `frames`: by default, both ends of the diffusion. */
export function usePair(
  picture: Picture,
  frames = [picture.trace?.forward.at(-1), picture.trace?.reverse.at(-1)?.state],
): { pair: number[]; x: CloudAxis; y: CloudAxis } {
  const pair = [useStore((state) => state.feature), useStore((state) => state.otherFeature)];
  const [x, y] = pair.map((feature): CloudAxis => {
    const ends = frames.flatMap((frame) => (frame ? [frameColumn(picture, frame, feature)] : []));
    const [low, high] = extentOf([realColumn(picture, feature), picture.bands?.[feature]?.median ?? [], ...ends], 0.04);
    // Leaves the marginals room along the edge.
    return { label: featureLabel(picture.data.features[feature]), domain: [low - 0.1 * (high - low), high] };
  });
  return { pair, x, y };
}
