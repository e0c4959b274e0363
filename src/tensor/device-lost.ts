import { LacunaError } from "../errors.ts";

/** The graphics device went away with the tensors on it. A run can go on from its last snapshot on WASM. */
export class DeviceLostError extends LacunaError {
  override name = "DeviceLostError";

  constructor(reason: string) {
    super(`The graphics device was lost (${reason}); switch to WASM and run again.`);
  }
}
