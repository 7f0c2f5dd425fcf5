import { FileError } from "../../errors.ts";
import type { SpecRun } from "./run.ts";
import type { Task } from "./task.ts";

/** Brings an existing spec in step with its source. */
export function updateSpec(_run: SpecRun, { specPath }: Task): Promise<void> {
  throw new FileError("This build cannot update a spec. It is left as it is.", { path: specPath });
}
