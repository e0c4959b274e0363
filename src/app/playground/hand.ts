/** What a press on the plane does: it draws, moves the line that x is held on, or drops a particle. */
import { createRandom } from "../../numeric/random.ts";
import { range } from "../../numeric/summary.ts";
import { thin } from "../../numeric/thin.ts";
import type { Colour, Point } from "../../plane/cloud.ts";
import { playFrom } from "../state/playback.ts";
import { getState, setState } from "../state/store.ts";
import { cloudIn, usePlayground } from "./choices.ts";

const INK = { spacing: 0.035, spread: 0.03, mostPoints: 900 };
const MOST_DROPS = 12;
/** With less noise than this a particle has almost no way to go, so it is dropped into full noise. */
const LEAST_LEVEL = 0.15;

let nib = { x: 0, y: 0 };

/** Evenly spaced points, however fast the hand moves. */
function draw(x: number, y: number, pressed: boolean, colour: Colour): void {
  const cloud = cloudIn(usePlayground.getState());
  const from = pressed ? { x, y } : nib;
  const count = pressed ? 1 : Math.floor(Math.hypot(x - from.x, y - from.y) / INK.spacing);
  if (count === 0) return;
  nib = { x, y };
  const random = createRandom(cloud.length);
  const added = range(count).map(
    (at): Point => ({
      x: from.x + ((x - from.x) * (at + 1)) / count + INK.spread * random.normal(),
      y: from.y + ((y - from.y) * (at + 1)) / count + INK.spread * random.normal(),
      colour,
    }),
  );
  const all = [...cloud, ...added];
  usePlayground.setState({
    drawn: all.length > INK.mostPoints ? thin(all, 0.8 * INK.mostPoints) : all,
    drawing: true,
    drops: [],
  });
  setState({ level: 0, direction: "reverse", playing: false });
}

function drop(x: number, y: number): void {
  const { drops, steps } = usePlayground.getState();
  const shown = getState().level;
  const level = shown < LEAST_LEVEL ? 1 : Math.ceil(shown * steps - 1e-6) / steps;
  usePlayground.setState({ drops: [...drops, { x, y, level }].slice(-MOST_DROPS) });
  setState({ level, direction: "reverse" });
}

export function press(x: number, y: number, pressed: boolean): void {
  const { pen, fixedX } = usePlayground.getState();
  if (pen !== null) draw(x, y, pressed, pen);
  else if (fixedX !== null) usePlayground.setState({ fixedX: Number(x.toFixed(2)) });
  else if (pressed) drop(x, y);
}

export function release(): void {
  if (!usePlayground.getState().drawing) return;
  usePlayground.setState({ drawing: false });
  playFrom("reverse");
}
