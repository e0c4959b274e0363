/** Counts the loads and stores that shaders make on storage buffers, by rewriting each access to tick an atomic counter. */

const COUNTER = `
  @group(1) @binding(0) var<storage, read_write> tally: array<atomic<u32>, 2>;
  fn ticked(kind: i32) -> i32 { atomicAdd(&tally[kind], 1u); return 0; }`;

function instrumented(code: string): string {
  const names = [...code.matchAll(/var<storage, \w+> (\w+)/g)].map((match) => match[1]);
  const accesses = new RegExp(`\\b(${names.join("|")})\\[([^\\]]*)\\]( [-+*/]?= )?`, "g");
  const counted = code.replace(accesses, (_, name, index, assignment = "") => {
    const ticks = assignment === "" ? "ticked(0)" : assignment === " = " ? "ticked(1)" : "ticked(0) + ticked(1)";
    return `${name}[${ticks} + (${index})]${assignment}`;
  });
  return counted + COUNTER;
}

/** Only shaders compiled after this call are counted. What it returns runs some work and gives its counts. */
export function watchTraffic(device: GPUDevice) {
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const tally = device.createBuffer({ size: 8, usage: STORAGE | COPY_SRC | COPY_DST });
  const compile = device.createShaderModule.bind(device);
  const { setPipeline } = GPUComputePassEncoder.prototype;
  let dispatches = 0;
  device.createShaderModule = (descriptor) => compile({ ...descriptor, code: instrumented(descriptor.code) });
  GPUComputePassEncoder.prototype.setPipeline = function (pipeline) {
    const entries = [{ binding: 0, resource: { buffer: tally } }];
    setPipeline.call(this, pipeline);
    this.setBindGroup(1, device.createBindGroup({ layout: pipeline.getBindGroupLayout(1), entries }));
    dispatches++;
  };
  return async (work: () => Promise<unknown>) => {
    dispatches = 0;
    device.queue.writeBuffer(tally, 0, new Uint32Array(2));
    await work();
    const [copy, encoder] = [
      device.createBuffer({ size: 8, usage: MAP_READ | COPY_DST }),
      device.createCommandEncoder(),
    ];
    encoder.copyBufferToBuffer(tally, 0, copy, 0, 8);
    device.queue.submit([encoder.finish()]);
    await copy.mapAsync(GPUMapMode.READ);
    const [loads, stores] = new Uint32Array(copy.getMappedRange());
    return { loads, stores, dispatches };
  };
}
