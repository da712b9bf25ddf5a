/** A WebAssembly SIMD module's functions, and the memory that their addresses refer to. */
export interface Simd<Functions> {
  readonly functions: Functions;
  readonly numbers: Float64Array;
}

function start<Functions>(base64: string): Simd<Functions> | undefined {
  try {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    const numbers = new Float64Array((exports.memory as WebAssembly.Memory).buffer);
    return { functions: exports as Functions, numbers };
  } catch {
    return undefined;
  }
}

/**
 * Starts a module when it is first asked for, since each instance reserves gigabytes of address space. It gives nothing
 * if the memory has no room for `length` doubles, if WebAssembly or its SIMD is missing, or if a page forbids it.
 */
export function simdModule<Functions>(base64: string): (length: number) => Simd<Functions> | undefined {
  let started: { readonly simd?: Simd<Functions> } | undefined;
  return (length) => {
    const { simd } = (started ??= { simd: start(base64) });
    return simd && length <= simd.numbers.length ? simd : undefined;
  };
}
