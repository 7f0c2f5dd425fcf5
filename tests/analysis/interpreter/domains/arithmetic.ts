import fc from "fast-check";
import type { Domain } from "../differential/domain.ts";

const { sum } = fc.letrec<{ sum: string }>((tie) => ({
  sum: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("0", "1", "2", "7", "0.5", "'3'", "null", "(yes ? 1 : 2)"),
    fc.tuple(tie("sum"), fc.constantFrom("+", "-", "*", "/", "%", "<", "&&", "||"), tie("sum"))
      .map((parts) => `(${parts.join(" ")})`),
  ),
}));

export const ARITHMETIC: Domain = {
  name: "arithmetic",
  programs: fc.array(sum, { minLength: 1, maxLength: 4 })
    .map((sums) => sums.map((each, at) => `log("v${at}", ${each});`).join("\n")),
  floor: 0.7,
};
