import { type ComponentType, lazy } from "react";
import type { ModelViewProps } from "./view.ts";

type ModelView = ComponentType<ModelViewProps>;

/** Each model's own view is `View.tsx` in the folder that bears its id. */
export const MODEL_VIEWS: Record<string, ModelView | undefined> = Object.fromEntries(
  Object.entries(import.meta.glob<{ default: ModelView }>("./*/View.tsx")).map(([path, load]) => [
    path.split("/")[1],
    lazy(load),
  ]),
);
