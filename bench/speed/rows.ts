import type { Row } from "./row.ts";

/** Each is loaded when its turn comes. */
export const rows: Record<string, () => Promise<{ row: Row }>> = {
  autoRelease: async () => ({ row: (await import("./auto.ts")).againstRelease }),
  autoMice: async () => ({ row: (await import("./auto.ts")).againstMice }),
  autoLarge: async () => ({ row: (await import("./auto.ts")).onLargeFiles }),
  autoScaling: async () => ({ row: (await import("./auto.ts")).scaling }),
  stats: () => import("./stats-training.ts"),
  csdi: () => import("./csdi-training.ts"),
  csdiSampling: () => import("./csdi-sampling.ts"),
  mlp: () => import("./mlp.ts"),
  webgpuKernels: () => import("./webgpu-kernels.ts"),
  pool: () => import("./pool.ts"),
  mainThread: () => import("./main-thread.ts"),
  zooming: () => import("./zooming.ts"),
  scaling: () => import("./scaling.ts"),
  playground: () => import("./playground.ts"),
  firstPicture: () => import("./first-picture.ts"),
};
