import { UsageError } from "../../errors.ts";
import type { Rule } from "../../tree/rule.ts";

export function migrate(): Rule {
  throw new UsageError("This build cannot migrate yet.");
}
