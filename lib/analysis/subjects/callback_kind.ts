import ts from "typescript";
import { optionsOf, textOf } from "../decorators.ts";
import { evaluate } from "../interpreter/expressions.ts";
import { Locals } from "../interpreter/locals.ts";
import type { Making, StandIns, Subject } from "../subject.ts";
import { readFunction } from "./function_kind.ts";
import { type Candidate, makerOfValue, type SubjectKind } from "./kind.ts";

/** An export whose code is a callback that only its library calls. */
function callbackKind(
  callee: NonNullable<Making["callee"]>,
  callbackOf: (candidate: Candidate, checker: ts.TypeChecker) => ts.Expression | undefined,
  standIns: (usual: StandIns) => StandIns = (usual) => usual,
): SubjectKind {
  return {
    later: true,
    matches: (candidate, checker) => callbackOf(candidate, checker) !== undefined,
    read(candidate, surroundings): Subject | undefined {
      const { checker } = surroundings.naming;
      const callback = callbackOf(candidate, checker)!;
      const [signature] = checker.getTypeAtLocation(callback).getCallSignatures();
      return signature &&
        readFunction(candidate, { ...surroundings, standIns: standIns(surroundings.standIns) }, {
          signature,
          value: (run) => evaluate(callback, new Locals(run)),
          making: { callee, ...callee === "token" && { injects: true } },
        });
    },
  };
}

/** A factory that gives a constant is configuration, and no behaviour. */
function computes(node: ts.Node): boolean | undefined {
  return ts.isCallExpression(node) || ts.isConditionalExpression(node) || ts.isIfStatement(node) ||
    ts.forEachChild(node, computes);
}

/** `new InjectionToken(…, { factory })`. Tests inject it. */
export const TOKEN: SubjectKind = callbackKind(
  "token",
  (candidate, checker) => {
    if (makerOfValue(checker, candidate) !== "@angular/core#InjectionToken") return undefined;
    const options = optionsOf((candidate.value as ts.NewExpression).arguments?.[1]);
    const factory = options.get("factory");
    const scope = options.get("providedIn");
    const isOfRoot = !scope || textOf(scope) === "root";
    return factory && isOfRoot && (ts.isIdentifier(factory) || computes(factory))
      ? factory
      : undefined;
  },
  // No view is made, so `TestBed` can do with a stub of the document.
  (usual) => (name, from) => name === "DOCUMENT" ? { as: "data" } : usual(name, from),
);

/** Nest's `createParamDecorator(…)`. Tests call its factory as Nest does. */
export const PARAMETER_DECORATOR: SubjectKind = callbackKind(
  "parameter",
  (candidate, checker) =>
    makerOfValue(checker, candidate) === "@nestjs/common#createParamDecorator"
      ? (candidate.value as ts.CallExpression).arguments[0]
      : undefined,
);
