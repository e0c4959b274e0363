/** Working space on the shared heap, which the host reserves. The 64 bytes before it serve `pinned`. */
export let scratch: usize = 0;

export function setScratch(address: usize): void {
  scratch = address + 64;
}

/** A value in every lane, passed through memory: V8 would otherwise compute it anew inside the loop that uses it. @inline */
export function pinned(value: f32): v128 {
  store<f32>(scratch - 4, value);
  return v128.load32_splat(scratch - 4);
}
