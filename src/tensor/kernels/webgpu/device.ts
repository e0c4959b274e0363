/** Runs our shaders on the backend's own buffers and command queue. Its programs allow only one result each. */
import * as tf from "@tensorflow/tfjs";
import type { Device, KernelName, Launch } from "../launch.ts";
import { buffersOf, type Pass, type Shader, type Sizes, sourceOf, WORKGROUP } from "./shader.ts";
import * as attention from "./shaders/attention.ts";
import * as normalise from "./shaders/normalise.ts";
import * as pointwise from "./shaders/pointwise.ts";
import * as product from "./shaders/product.ts";
import * as rows from "./shaders/rows.ts";

const shaders: Record<KernelName, Shader> = { ...attention, ...normalise, ...pointwise, ...product, ...rows };

/** The parts of the pinned WebGPU backend that we rely on, private ones among them. */
export interface Internals {
  device: GPUDevice;
  bufferManager: {
    /** Released buffers, by size and usage. */
    freeBuffers: Map<string, GPUBuffer[]>;
    numBytesUsed: number;
    numBytesAllocated: number;
    acquireBuffer(bytes: number, usage: number, mapped?: boolean, reuse?: boolean): GPUBuffer;
  };
  commandEncoder: GPUCommandEncoder;
  computePassEncoder: GPUComputePassEncoder | null;
  dispatchCountInPass: number;
  commandQueueOwnedIds: WeakSet<object>;
  tensorMap: { get(id: object): { resource: GPUBuffer; values: unknown } };
  makeTensorInfo(shape: number[], dtype: "float32"): tf.TensorInfo;
  makeUniforms(values: { type: string; data: number[] }[]): GPUBufferBinding;
  uploadToGPU(id: object): void;
  disposeData(id: object): boolean;
  ensureCommandEncoderReady(): void;
  endComputePassEncoder(): void;
  submitQueue(): void;
  getBufferData(buffer: GPUBuffer): Promise<ArrayBuffer>;
}

export class WebGpuDevice implements Device {
  private readonly pipelines = new WeakMap<GPUDevice, Map<string, GPUComputePipeline>>();

  private readonly passes = new Map<string, Pass[]>();

  private get backend(): Internals {
    return tf.backend() as unknown as Internals;
  }

  run(name: KernelName, { reads, updates = [], writes, args }: Launch): tf.TensorInfo[] {
    const { backend } = this;
    const shader = shaders[name];
    const results = writes.map((shape) => shape && backend.makeTensorInfo(shape, "float32"));
    const names = shader.buffers.split(" ");
    const fields = shader.args.split(" ").map((arg) => arg.split(":"));
    const sizes: Sizes = Object.fromEntries(fields.map(([field], at) => [field, args[at]]));
    const tensors = new Map<string, tf.TensorInfo>();
    [...reads, ...updates, ...results].forEach((tensor, at) => {
      if (tensor) tensors.set(names[at], tensor);
    });
    const temporaries = Object.entries(shader.temporaries?.(sizes) ?? {}).filter(([buffer]) => !tensors.has(buffer));
    for (const [buffer, size] of temporaries) tensors.set(buffer, backend.makeTensorInfo([size], "float32"));
    const writable = new Set([...names.slice(reads.length), ...temporaries.map(([buffer]) => buffer)]);
    const uniforms = fields.map(([, type], at) => ({ type: type ? "float32" : "int32", data: [args[at]] }));

    const variant = shader.variant?.(sizes) ?? {};
    const key = `${name} ${Object.values(variant)}`;
    const passes = this.passes.get(key) ?? (Array.isArray(shader.passes) ? shader.passes : shader.passes(variant));
    this.passes.set(key, passes);

    passes.forEach((pass, index) => {
      const threads = pass.threads(sizes);
      if (threads === 0) return;
      const bound = buffersOf(pass, [...tensors.keys()]);
      const pipeline = this.pipeline(`${key} ${index} ${bound}`, () => sourceOf(shader, pass, bound, writable));
      const buffers = bound.map((buffer) => ({
        buffer: this.bufferOf(tensors.get(buffer) as tf.TensorInfo, writable.has(buffer)),
      }));
      this.dispatch(
        pipeline,
        [backend.makeUniforms([{ type: "int32", data: [threads] }, ...uniforms]), ...buffers],
        threads,
      );
    });
    for (const [buffer] of temporaries) backend.disposeData((tensors.get(buffer) as tf.TensorInfo).dataId);
    return results.filter((result) => result !== undefined);
  }

  pack(parts: tf.Tensor[], size: number): tf.TensorInfo {
    const whole = this.backend.makeTensorInfo([size], "float32");
    this.copy(whole, parts, true);
    return whole;
  }

  unpack(whole: tf.Tensor, parts: tf.Tensor[]): void {
    this.copy(whole, parts, false);
  }

  private copy(whole: tf.TensorInfo, parts: tf.Tensor[], intoWhole: boolean): void {
    const { backend } = this;
    const flat = this.bufferOf(whole, intoWhole);
    let offset = 0;
    for (const part of parts.filter(({ size }) => size > 0)) {
      const buffer = this.bufferOf(part, !intoWhole);
      backend.ensureCommandEncoderReady();
      backend.endComputePassEncoder();
      if (intoWhole) backend.commandEncoder.copyBufferToBuffer(buffer, 0, flat, offset, 4 * part.size);
      else backend.commandEncoder.copyBufferToBuffer(flat, offset, buffer, 0, 4 * part.size);
      offset += 4 * part.size;
    }
  }

  /** Also keeps the buffer from being reused before the queue is submitted. */
  private bufferOf({ dataId }: tf.TensorInfo, written: boolean): GPUBuffer {
    const { backend } = this;
    backend.uploadToGPU(dataId);
    backend.commandQueueOwnedIds.add(dataId);
    const data = backend.tensorMap.get(dataId);
    if (written) data.values = null;
    return data.resource;
  }

  private pipeline(key: string, source: () => string): GPUComputePipeline {
    const { device } = this.backend;
    const known = this.pipelines.get(device) ?? new Map<string, GPUComputePipeline>();
    const pipeline =
      known.get(key) ??
      device.createComputePipeline({
        layout: "auto",
        compute: { module: device.createShaderModule({ code: source(), label: key }), entryPoint: "main" },
      });
    this.pipelines.set(device, known.set(key, pipeline));
    return pipeline;
  }

  private dispatch(pipeline: GPUComputePipeline, resources: GPUBufferBinding[], threads: number): void {
    const { backend } = this;
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const groups = Math.ceil(threads / WORKGROUP);
    const lines = Math.ceil(groups / backend.device.limits.maxComputeWorkgroupsPerDimension);
    backend.ensureCommandEncoderReady();
    backend.computePassEncoder ??= backend.commandEncoder.beginComputePass();
    backend.computePassEncoder.setPipeline(pipeline);
    backend.computePassEncoder.setBindGroup(
      0,
      backend.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }),
    );
    backend.computePassEncoder.dispatchWorkgroups(Math.ceil(groups / lines), lines);
    if (++backend.dispatchCountInPass < tf.env().getNumber("WEBGPU_DEFERRED_SUBMIT_BATCH_SIZE")) return;
    backend.endComputePassEncoder();
    backend.submitQueue();
  }
}
