/** Working space on the shared heap, which the host reserves. */
export let scratch: usize = 0;

export function setScratch(address: usize): void {
  scratch = address;
}
