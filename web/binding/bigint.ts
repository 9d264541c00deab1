/** What wasm/large.c imports. A number lies in memory as 64-bit limbs, the lowest first. */

const LIMB_DIGITS = 16;

/** Some browsers throw at a million bits. */
function attempt(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

export function bigintImports(heap: () => Uint8Array): WebAssembly.ModuleImports {
  const limbsAt = (address: number, size: number) => new BigUint64Array(heap().buffer, address, size);
  const read = (address: number, size: number): bigint => {
    const limbs = Array.from(limbsAt(address, size), limb => limb.toString(16).padStart(LIMB_DIGITS, "0"));
    return BigInt(`0x${limbs.reverse().join("")}`);
  };
  const write = (address: number, size: number, number: bigint): void => {
    const digits = number.toString(16).padStart(size * LIMB_DIGITS, "0");
    const limbs = limbsAt(address, size);
    for (let at = 0; at < size; at++)
      limbs[size - 1 - at] = BigInt(`0x${digits.slice(at * LIMB_DIGITS, (at + 1) * LIMB_DIGITS)}`);
  };
  return {
    multiply: (product: number, left: number, leftSize: number, right: number, rightSize: number): boolean =>
      attempt(() => write(product, leftSize + rightSize, read(left, leftSize) * read(right, rightSize))),
    decimal: (digits: number, limbs: number, size: number): boolean =>
      attempt(() => heap().set(new TextEncoder().encode(`${read(limbs, size)}\0`), digits)),
  };
}
