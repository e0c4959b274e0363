/** A module of SIMD routines with a memory of its own, handed out as a stack. */
import { kernelBinary } from "./generated/binary.ts";

/** The exports of an `assembly/index.ts`. Each takes addresses first, then sizes. */
export type Routines = Record<string, (...values: number[]) => number>;

type Numbers = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

const PAGE_BYTES = 65_536;
/** Address 0 means "absent" to some routines, and a load may run a little past the end of an array. */
const MARGIN = 64;

const modules = new Map<string, WebAssembly.Module>();

export class Workspace {
  readonly routines: Routines;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private top = MARGIN;

  /** `binary` is in base64. */
  constructor(binary: string = kernelBinary) {
    const module =
      modules.get(binary) ?? new WebAssembly.Module(Uint8Array.from(atob(binary), (letter) => letter.charCodeAt(0)));
    modules.set(binary, module);
    this.routines = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports as Routines;
  }

  /** The address of that many zeros. Views made before it may no longer be valid. */
  reserve(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / MARGIN) * MARGIN;
    const lacking = this.top + MARGIN - this.memory.buffer.byteLength;
    if (lacking > 0) this.memory.grow(Math.ceil((lacking + this.top / 4) / PAGE_BYTES));
    new Uint8Array(this.memory.buffer).fill(0, address, this.top);
    return address;
  }

  /** The address of a copy. */
  place(values: Numbers): number {
    const address = this.reserve(values.byteLength);
    new Uint8Array(this.memory.buffer).set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      address,
    );
    return address;
  }

  view<View>(
    kind: new (buffer: ArrayBuffer, offset: number, length: number) => View,
    at: number,
    length: number,
  ): View {
    return new kind(this.memory.buffer, at, length);
  }

  /** Frees what `work` reserves. */
  briefly<Result>(work: (space: Workspace) => Result): Result {
    const { top } = this;
    try {
      return work(this);
    } finally {
      this.top = top;
    }
  }
}

let shared: Workspace | undefined;

/** For work that is over when the call returns. */
export function inWorkspace<Result>(work: (space: Workspace) => Result): Result {
  shared ??= new Workspace();
  return shared.briefly(work);
}
