import ts from "typescript";
import { functionSignature, methodOutline } from "../members.ts";
import { shapeOf } from "../shape.ts";
import type { Subject } from "../subject.ts";
import { Exploration } from "./exploration.ts";
import { followCalls, readFunction } from "./function_kind.ts";
import { type Candidate, makerOfValue, type SubjectKind } from "./kind.ts";

const MAKERS =
  /^@ngrx\/(store#(createReducer|combineReducers|create(Feature)?Selector)|effects#createEffect)$/;

/** Whether a call is of a function of the project's, whose result is a function that it wrote. */
function isOwnResult({ value, symbol }: Candidate, checker: ts.TypeChecker): boolean {
  if (!ts.isCallExpression(value)) return false;
  const maker = checker.getResolvedSignature(value)?.declaration;
  const type = checker.getTypeOfSymbol(symbol);
  const isDecorator = /Decorator/.test(checker.typeToString(type)) || /^[A-Z]/.test(symbol.name);
  return maker?.getSourceFile() === value.getSourceFile() && !isDecorator &&
    shapeOf(checker, type).variants[0]?.kind === "function" && !type.getProperty("type");
}

/** A function that a call has made: a reducer, a selector, an effect, a guard. */
export const MADE_FUNCTION: SubjectKind = {
  later: true,

  matches: (candidate, checker) =>
    MAKERS.test(makerOfValue(checker, candidate) ?? "") ||
    (candidate.symbol.flags & ts.SymbolFlags.Variable) !== 0 && isOwnResult(candidate, checker),

  read(candidate, surroundings): Subject | undefined {
    const signature = functionSignature(surroundings.naming.checker, candidate.symbol);
    return signature && readFunction(candidate, surroundings, { signature });
  },
};

/** `createFeature(…)`. Tests call its reducer, and the selectors that it adds. */
export const NGRX_FEATURE: SubjectKind = {
  later: true,

  matches: (candidate, checker) => makerOfValue(checker, candidate) === "@ngrx/store#createFeature",

  read(candidate, surroundings): Subject | undefined {
    const { checker } = surroundings.naming;
    const file = candidate.value.getSourceFile();
    const signatures = new Map(
      checker.getTypeOfSymbol(candidate.symbol).getProperties().flatMap((member) => {
        const [signature] = checker.getTypeOfSymbol(member).getCallSignatures();
        const isOwn = member.name === "reducer" ||
          member.declarations?.some((node) => node.getSourceFile() === file);
        return signature && isOwn ? [[member.name, signature] as const] : [];
      }),
    );
    if (signatures.size === 0) return undefined;
    const exploration = new Exploration(candidate, surroundings, {
      signature: (key) => signatures.get(key.replace("static ", "")),
    }, signatures.size);
    for (const [name, signature] of signatures) {
      followCalls(exploration, { ...methodOutline(checker, name, signature), static: true });
    }
    const memberNames = [...signatures.keys()];
    return exploration.subject(
      { kind: "function", role: "plain", memberNames, inputs: [], outputs: [] },
      { callable: true, making: { by: "import", injects: false } },
    );
  },
};
