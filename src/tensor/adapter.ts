export type AdapterKind = "hardware" | "software" | "none";

interface Adapter {
  info?: { isFallbackAdapter?: boolean };
  /** Where older browsers keep the flag. */
  isFallbackAdapter?: boolean;
}

interface GpuNavigator {
  gpu?: { requestAdapter(options: { powerPreference: string }): Promise<Adapter | null> };
}

/** What WebGPU would run on here. It loads no TensorFlow.js, so the page may ask. */
export async function detectAdapter(): Promise<AdapterKind> {
  const gpu = (globalThis.navigator as GpuNavigator | undefined)?.gpu;
  // A browser that refuses the request has no adapter to offer.
  const adapter = await gpu?.requestAdapter({ powerPreference: "high-performance" }).catch(() => null);
  if (!adapter) return "none";
  return (adapter.info?.isFallbackAdapter ?? adapter.isFallbackAdapter) ? "software" : "hardware";
}
