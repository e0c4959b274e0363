import * as tf from "@tensorflow/tfjs";
import "@tensorflow/tfjs-backend-webgpu";
import { messageOf } from "../../../errors.ts";
import { DeviceLostError } from "../../device-lost.ts";
import { OutOfMemoryError } from "../../memory.ts";
import { registerDevice } from "../launch.ts";
import { type Internals, WebGpuDevice } from "./device.ts";
import { guardBuffers, splitLongSums } from "./limits.ts";

/** Work on a lost or exhausted device fails silently, so every answer from it reports that instead of returning zeros. */
export class WatchedDevice {
  failure?: string;

  constructor(private readonly backend: Internals) {
    void backend.device.lost.then(({ message, reason }) => {
      this.failure ??= message || reason;
    });
    backend.device.addEventListener("uncapturederror", (event) => {
      this.failure ??= (event as GPUUncapturedErrorEvent).error.message;
    });
    const readBack = backend.getBufferData.bind(backend);
    backend.getBufferData = (buffer) => this.checked(() => readBack(buffer));
    guardBuffers(backend);
  }

  /** Settles when all that was asked for so far is done. */
  queuedWork(): Promise<void> {
    return this.checked(async () => {
      this.backend.ensureCommandEncoderReady();
      this.backend.endComputePassEncoder();
      this.backend.submitQueue();
      await this.backend.device.queue.onSubmittedWorkDone();
    });
  }

  /** Frees all that the device holds. */
  close(): void {
    this.failure ??= "it was closed";
    this.backend.device.destroy();
  }

  private async checked<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
    try {
      const answer = await ask();
      if (this.failure === undefined) return answer;
    } catch (error) {
      if (error instanceof OutOfMemoryError) throw error;
      this.failure ??= messageOf(error);
    }
    throw new DeviceLostError(this.failure.split("\n")[0]);
  }
}

let watched: WatchedDevice | undefined;

export async function startWebGpuBackend(): Promise<WatchedDevice> {
  if (watched?.failure !== undefined) {
    // Forgetting the dead instance makes the engine ask for a new device; tensors left on it can still be disposed.
    delete tf.engine().registry.webgpu;
    watched = undefined;
  }
  if (!(await tf.setBackend("webgpu"))) throw new Error("the adapter gave no device");
  if (!tf.getKernel("lacuna.pack", "webgpu")) {
    registerDevice("webgpu", new WebGpuDevice());
    splitLongSums();
  }
  watched ??= new WatchedDevice(tf.backend() as unknown as Internals);
  return watched;
}
