import ts from "typescript";
import { isInterceptor } from "../explore/interception.ts";
import { flipTo } from "../interpreter/conditions.ts";
import { functionSignature, methodOutline } from "../members.ts";
import { handledActions } from "../models/libraries/ngrx/reducers.ts";
import type { MemberOutline } from "../outline.ts";
import type { Subject } from "../subject.ts";
import { Exploration } from "./exploration.ts";
import type { Candidate, Derivation, SubjectKind, Surroundings } from "./kind.ts";

/** A function. Tests call its import, in an injection context if it asks for one. */
export const FUNCTION: SubjectKind = {
  matches: ({ symbol, value }, checker) =>
    ts.isFunctionLike(value) && functionSignature(checker, symbol) !== undefined,

  read: (candidate, surroundings) =>
    readFunction(candidate, surroundings, {
      signature: functionSignature(surroundings.naming.checker, candidate.symbol)!,
    }),
};

export function readFunction(
  candidate: Candidate,
  surroundings: Surroundings,
  { signature, value, making }: Derivation & { readonly signature: ts.Signature },
): Subject {
  const { name } = candidate.reference;
  const intercepts = !surroundings.callsOnly && !value &&
    isInterceptor(surroundings.naming.checker, signature, candidate.value);
  const interceptor = intercepts ? name : undefined;
  const exploration = new Exploration(candidate, surroundings, {
    signature: () => signature,
    value,
    interceptor,
  });
  const client = intercepts && { interceptor, callee: "client", injects: true } as const;
  followCalls(exploration, methodOutline(surroundings.naming.checker, name, signature));
  return exploration.subject(
    { kind: "function", role: "plain", memberNames: [name], inputs: [], outputs: [] },
    {
      callable: true,
      making: { by: "import", injects: exploration.injects, ...making, ...client },
    },
  );
}

/** Follows the calls of a function. A reducer gets no state, and then each action that it handles. */
export function followCalls(exploration: Exploration, member: MemberOutline): void {
  const trigger = { kind: "call", member } as const;
  const [{ scenario: { run, args: [state] } }] = exploration.follow(trigger);
  const actions = [...handledActions(run).values()];
  if (actions.length === 0) return;
  const none = flipTo(run, state.origin, undefined);
  if (none.length > 0 && state.origin.key !== actions[0].key) {
    exploration.behaviours.pop();
    exploration.followCase(trigger, { ...none[0], label: "there is no state yet" });
  }
  for (const action of actions) exploration.followCase(trigger, action);
}
