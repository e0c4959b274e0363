import type { AnchorState } from "./types.ts";

const TITLES: Record<AnchorState["base"]["model"], string> = {
  gaussian: "the Gaussian",
  ridge: "ridge regression",
  "seasonal-naive": "the last season",
  "last-value": "the last value",
  mean: "the mean",
  theta: "Theta",
  ets: "exponential smoothing",
};

export function anchorTitle({ base }: AnchorState): string {
  return TITLES[base.model];
}

export function anchorSentence(anchor: AnchorState): string {
  const opening = `The anchor is ${anchorTitle(anchor)}.`;
  if (!anchor.blend?.network)
    return `${opening} The network did not improve on it in held-out cells, so the answer is the anchor's alone.`;
  const [share, noise] = [anchor.blend.network, anchor.blend.anchor].map((weight) => weight.toFixed(1));
  const rest = anchor.blend.anchor > 0 ? `, and ${noise} times the anchor's own error` : "";
  return `${opening} As held-out cells advised, the answer adds ${share} times the network's departure from it${rest}.`;
}
