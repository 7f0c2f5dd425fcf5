/** Whether the process was started as `deno run jsr:@scuri/cli`. */
export const IS_JSR_COMMAND: boolean = /^jsr:\/?@scuri\/cli(@|$)/.test(Deno.mainModule);

/** Whether SCuri is the program, by any of Deno's routes, and not a library of another. */
export const IS_COMMAND: boolean = IS_JSR_COMMAND ||
  ["../cli.ts", "../mod.ts"].some((path) =>
    new URL(path, import.meta.url).href === Deno.mainModule
  );
