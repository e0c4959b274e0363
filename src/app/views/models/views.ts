import { type ComponentType, lazy } from "react";
import type { ModelViewProps } from "./view.ts";

/** Each model's own view, by its id. */
export const MODEL_VIEWS: Record<string, ComponentType<ModelViewProps> | undefined> = {
  gaussian: lazy(() => import("./GaussianView.tsx")),
};
