import { stateSourceIn, storeFacts } from "../store_facts.ts";
import type { Subject } from "../subject.ts";
import { readClass } from "./class_kind.ts";
import { makerOfValue, type SubjectKind } from "./kind.ts";

/** `signalStore(…)`. It is a class to its users, and so to its tests. */
export const SIGNAL_STORE_KIND: SubjectKind = {
  later: true,
  idle: "its signal store has only state",

  matches: (candidate, checker) => makerOfValue(checker, candidate) === "@ngrx/signals#signalStore",

  async read(candidate, surroundings): Promise<Subject | undefined> {
    const { checker } = surroundings.naming;
    const [signature] = checker.getTypeOfSymbol(candidate.symbol).getConstructSignatures();
    if (!signature || !stateSourceIn(signature.getReturnType())) return undefined;
    const facts = storeFacts(checker, signature.getReturnType());
    const hasCode = [...facts.members.values()].some(({ featured }) => featured) ||
      /\bwithHooks\b/.test(candidate.value.getText());
    if (!hasCode) return undefined;
    const type = ["InstanceType<typeof ", candidate.reference, ">"];
    return await readClass(candidate, surroundings, facts, { making: { type } });
  },
};
