import ts from "typescript";
import type { Spelling } from "../test_values.ts";
import type { Run } from "./run.ts";
import { MAX_TEXT, some, toText, type UnknownValue, type Value } from "./value.ts";

/** Build configurations swap these files, so their values in a test run are not known. */
const ENVIRONMENT_FILE = /(^|\/)environment(\.\w+)?\.ts$/;

/** A constant that a build may swap. A spec cannot know its value, but it can import it. */
export function swappedConstant(run: Run, symbol: ts.Symbol, node: ts.Node): Value | undefined {
  if (!ENVIRONMENT_FILE.test(node.getSourceFile().fileName)) return undefined;
  const reference = run.premises.naming.ofSymbol(symbol);
  const type = run.checker.getTypeOfSymbol(symbol);
  const isText = type.flags & ts.TypeFlags.StringLike;
  const spelling = reference && [{ reference, path: [] }];
  return { ...some(isText ? "String" : "Object"), spelling, swappedType: type };
}

/** A member of such a constant, where a spec can read it without a check. */
export function swappedMember(run: Run, owner: UnknownValue, name: string): Value | undefined {
  const [setting] = owner.spelling ?? [];
  const { swappedType: type } = owner;
  const member = type && type.flags & ts.TypeFlags.Object ? type.getProperty(name) : undefined;
  if (typeof setting !== "object" || !member || member.flags & ts.SymbolFlags.Optional) {
    return undefined;
  }
  const swappedType = run.checker.getTypeOfSymbol(member);
  if (swappedType.getCallSignatures().length > 0) return undefined;
  return {
    kind: "unknown",
    spelling: [{ ...setting, path: [...setting.path, name] }],
    swappedType,
  };
}

export function isSwappedText(value: Value): boolean {
  return value.kind === "unknown" && !!((value.swappedType?.flags ?? 0) & ts.TypeFlags.StringLike);
}

/** A string that is put together from values of which some are unknown. */
export function joined(values: readonly Value[]): Value {
  const parts = values.flatMap((value): readonly (Spelling[number] | undefined)[] => {
    if (value.kind !== "unknown") return [toText(value)];
    const flags = value.swappedType?.flags ?? ts.TypeFlags.String;
    const prints = flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike);
    return prints && value.spelling || [undefined];
  });
  const isShort = parts.filter((part) => typeof part === "string").join("").length <= MAX_TEXT;
  if (parts.includes(undefined) || !isShort) return some("String");
  // The empty text marks it as a string, even where it is one setting and nothing else.
  return { ...some("String"), spelling: ["", ...parts as Spelling] };
}
