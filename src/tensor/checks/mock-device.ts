/** A WebGPU device that computes nothing and reads back zeros. It counts what it is asked for, and enforces the default limits. */

/** What the WebGPU specification guarantees of every device. */
const DEFAULT_LIMITS = {
  maxBufferSize: 2 ** 28,
  maxStorageBufferBindingSize: 2 ** 27,
  maxStorageBuffersPerShaderStage: 8,
  maxComputeWorkgroupsPerDimension: 65_535,
  maxComputeWorkgroupStorageSize: 16_384,
  maxComputeWorkgroupSizeX: 256,
  maxComputeInvocationsPerWorkgroup: 256,
};

const USAGE = { MAP_READ: 1, MAP_WRITE: 2, COPY_SRC: 4, COPY_DST: 8, UNIFORM: 64, STORAGE: 128 };

export class Tally {
  bytes = 0;
  peakBytes = 0;
  largestBytes = 0;
  dispatches = 0;
  readBacks = 0;
  /** The limits that were broken. */
  faults: string[] = [];
}

export interface MockGpu {
  /** Of the latest device. */
  tally: Tally;
  /** Every answer from the device waits for this. */
  wait(): Promise<unknown>;
}

const nothing = (): void => {};

class MockBuffer {
  constructor(
    readonly size: number,
    readonly usage: number,
    public mapState: string,
    readonly mapAsync: () => Promise<unknown>,
    readonly destroy: () => void,
  ) {}

  getMappedRange(): ArrayBuffer {
    return new ArrayBuffer(this.size);
  }

  unmap(): void {
    this.mapState = "unmapped";
  }
}

function createDevice(gpu: MockGpu): object {
  const tally = new Tally();
  gpu.tally = tally;
  const events = new EventTarget();
  const allow = (limit: keyof typeof DEFAULT_LIMITS, value: number): void => {
    if (value <= DEFAULT_LIMITS[limit]) return;
    tally.faults.push(`${limit}: ${value}`);
    events.dispatchEvent(Object.assign(new Event("uncapturederror"), { error: new Error(`${limit} is exceeded`) }));
  };
  const pass = {
    setPipeline: nothing,
    setBindGroup: nothing,
    end: nothing,
    dispatchWorkgroups(...grid: number[]): void {
      tally.dispatches++;
      allow("maxComputeWorkgroupsPerDimension", Math.max(...grid));
    },
  };
  const readBack = (): Promise<unknown> => {
    tally.readBacks++;
    return gpu.wait();
  };
  return Object.assign(events, {
    limits: DEFAULT_LIMITS,
    features: new Set(),
    lost: new Promise(nothing),
    destroy: nothing,
    queue: { submit: nothing, writeBuffer: nothing, onSubmittedWorkDone: () => gpu.wait() },
    createShaderModule: nothing,
    createComputePipeline: () => ({ getBindGroupLayout: nothing }),
    createCommandEncoder: () => ({ beginComputePass: () => pass, copyBufferToBuffer: nothing, finish: nothing }),
    createBuffer({ size, usage, mappedAtCreation }: GPUBufferDescriptor): MockBuffer {
      allow("maxBufferSize", size);
      tally.bytes += size;
      tally.peakBytes = Math.max(tally.peakBytes, tally.bytes);
      tally.largestBytes = Math.max(tally.largestBytes, size);
      return new MockBuffer(size, usage, mappedAtCreation ? "mapped" : "unmapped", readBack, () => {
        tally.bytes -= size;
      });
    },
    createBindGroup({ entries }: { entries: { resource: { buffer: MockBuffer } }[] }): void {
      const stored = entries.map(({ resource }) => resource.buffer).filter(({ usage }) => usage & USAGE.STORAGE);
      allow("maxStorageBuffersPerShaderStage", stored.length);
      for (const { size } of stored) allow("maxStorageBufferBindingSize", size);
    },
  });
}

/** Gives this thread the mock as its WebGPU. Call it before that backend is first started. */
export function installMockGpu(): MockGpu {
  const gpu: MockGpu = { tally: new Tally(), wait: () => Promise.resolve() };
  const adapter = { limits: DEFAULT_LIMITS, features: new Set(), requestDevice: async () => createDevice(gpu) };
  const navigator = { userAgent: "", gpu: { requestAdapter: async () => adapter } };
  Object.defineProperty(globalThis, "navigator", { value: navigator, configurable: true });
  Object.assign(globalThis, { GPUBufferUsage: USAGE, GPUMapMode: { READ: 1 }, GPUBuffer: MockBuffer });
  return gpu;
}
