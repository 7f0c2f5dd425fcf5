import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { UNKNOWN } from "../../interpreter/value.ts";

export const MIXIN = "@nestjs/common#mixin";

/** `mixin` only gives a class a name of its own. */
export const NEST_MIXINS: Models = {
  functions: { [MIXIN]: takes(1, ({ args: [made = UNKNOWN] }) => made) },
};
