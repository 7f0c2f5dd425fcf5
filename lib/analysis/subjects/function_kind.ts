import ts from "typescript";
import { functionSignature, methodOutline } from "../members.ts";
import type { Subject } from "../subject.ts";
import { Exploration } from "./exploration.ts";
import type { SubjectKind } from "./kind.ts";

/** A function. Tests call its import, in an injection context if it asks for one. */
export const FUNCTION: SubjectKind = {
  matches: ({ symbol, value }, checker) =>
    ts.isFunctionLike(value) && functionSignature(checker, symbol) !== undefined,

  read(candidate, surroundings): Subject {
    const { checker } = surroundings.naming;
    const { name } = candidate.reference;
    const signature = functionSignature(checker, candidate.symbol)!;
    const member = methodOutline(checker, name, signature);
    const exploration = new Exploration(candidate, surroundings, { signature: () => signature });
    exploration.follow({ kind: "call", member });
    return exploration.subject(
      { kind: "function", role: "plain", memberNames: [name], inputs: [], outputs: [] },
      { callable: true, making: { by: "import", injects: exploration.injects } },
    );
  },
};
