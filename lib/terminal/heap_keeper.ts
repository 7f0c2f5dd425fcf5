import process from "node:process";

/** A collection stops the run for a second or two, which a smaller heap is not worth. */
const FLOOR_BYTES = 1e9;
const GROWTH = 2;

/**
 * Gives a function to call between files. On a machine with memory to spare, V8 lets its heap grow
 * to four times what is in use before it collects. Deno cannot be told otherwise once it has
 * started, so this collects sooner.
 */
export function heapKeeper(floor: number = FLOOR_BYTES): () => void {
  let limit = floor;
  let collect: (() => void) | undefined;
  return () => {
    if (process.memoryUsage().heapUsed < limit) return;
    collect ??= collector();
    collect();
    limit = Math.max(floor, process.memoryUsage().heapUsed * GROWTH);
  };
}

/** V8's own `gc`, or nothing where the runtime is too old to give it. */
function collector(): () => void {
  const v8 = process.getBuiltinModule?.("node:v8");
  if (v8 === undefined) return () => {};
  v8.setFlagsFromString("--expose-gc");
  const gc = process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc");
  // V8 takes cached code only under the flags that it was compiled with.
  v8.setFlagsFromString("--no-expose-gc");
  return gc ?? (() => {});
}
