import * as tf from "@tensorflow/tfjs";
import "@tensorflow/tfjs-backend-webgpu";

export async function startWebGpuBackend(): Promise<void> {
  if (!(await tf.setBackend("webgpu"))) throw new Error("the adapter gave no device");
}
