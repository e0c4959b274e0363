import * as tf from "@tensorflow/tfjs";
import "@tensorflow/tfjs-backend-webgpu";
import { messageOf } from "../../../errors.ts";
import { DeviceLostError } from "../../device-lost.ts";
import { registerDevice } from "../launch.ts";
import { type Internals, WebGpuDevice } from "./device.ts";

let watched: { failure?: string } | undefined;

/** Work on a lost or exhausted device fails silently, so every read-back reports it instead of returning zeros. */
function watchDevice(backend: Internals): { failure?: string } {
  const status: { failure?: string } = {};
  void backend.device.lost.then(({ message, reason }) => {
    status.failure ??= message || reason;
  });
  backend.device.addEventListener("uncapturederror", (event) => {
    status.failure ??= (event as GPUUncapturedErrorEvent).error.message;
  });
  const readBack = backend.getBufferData.bind(backend);
  backend.getBufferData = async (buffer) => {
    try {
      const bytes = await readBack(buffer);
      if (status.failure === undefined) return bytes;
    } catch (error) {
      status.failure ??= messageOf(error);
    }
    throw new DeviceLostError(status.failure.split("\n")[0]);
  };
  return status;
}

export async function startWebGpuBackend(): Promise<void> {
  if (watched?.failure !== undefined) {
    // Forgetting the dead instance makes the engine ask for a new device; tensors left on it can still be disposed.
    delete tf.engine().registry.webgpu;
    watched = undefined;
  }
  if (!(await tf.setBackend("webgpu"))) throw new Error("the adapter gave no device");
  if (!tf.getKernel("lacuna.pack", "webgpu")) registerDevice("webgpu", new WebGpuDevice());
  watched ??= watchDevice(tf.backend() as unknown as Internals);
}
