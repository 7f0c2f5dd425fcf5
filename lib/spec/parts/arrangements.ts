import type { Code, Statement } from "../../plan/code.ts";
import { call, global, member } from "../../plan/make_code.ts";
import type { Arrangement } from "../../plan/spec_plan.ts";

/** An arrangement as a statement, for a place where its double is in reach. */
export function arrangementStatement(arrangement: Arrangement): Statement {
  const double: Code = { kind: "double", name: arrangement.double };
  if (arrangement.kind === "whole") {
    return { kind: "assign", target: double, value: arrangement.value };
  }
  const target = member(double, arrangement.member);
  return arrangement.kind === "method"
    ? { kind: "behave", spy: target, behaviour: arrangement.behaviour }
    : { kind: "assign", target, value: arrangement.value };
}

/** The same for the injector's own instance, whose methods are not spies yet. */
export function injectedStatements(arrangement: Arrangement): Statement[] {
  if (arrangement.kind !== "method") return [arrangementStatement(arrangement)];
  const { double, member: method, behaviour } = arrangement;
  const target: Code = { kind: "double", name: double };
  return behaviour.kind === "returns"
    ? [{ kind: "spyOn", target, method, returns: behaviour.value }]
    : [{ kind: "spyOn", target, method }, arrangementStatement(arrangement)];
}

/** What a `with…` method is passed for an arrangement, if one can express it. */
export function withArgument(arrangement: Arrangement): Code | undefined {
  if (arrangement.kind !== "method") return arrangement.value;
  if (!arrangement.type) return undefined;
  const { kind, value } = arrangement.behaviour;
  if (kind !== "resolves") return kind === "returns" ? value : undefined;
  return call(member(global("Promise"), "resolve"), value);
}
