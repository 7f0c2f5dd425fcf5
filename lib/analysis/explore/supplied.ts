import ts from "typescript";
import { hasModifier } from "../decorators.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import type { Value } from "../interpreter/value.ts";
import { replacement } from "../models/outside.ts";
import { LATER } from "../subject.ts";
import { typeOfMember } from "./fields.ts";
import type { Stage } from "./scenario.ts";

/**
 * What a constructor reads of a field that a decorator supplies, as NGXS's `@Select` does. There is
 * no instance yet, so the test puts a sample on the prototype.
 */
export function supplied(run: Run, { facts, definesFields, value }: Stage, name: string): Value {
  const { node } = facts!.members.get(name)!;
  const owner = facts!.node.name;
  const isHidden = definesFields && node.parent && !hasModifier(node, ts.ModifierFlags.Ambient);
  if (isHidden || value || !owner || !run.premises.naming.ofName(owner)) {
    throw new Dead(`its constructor reads ${name}, which only its decorator can supply`);
  }
  run.premises.uses(LATER);
  const sample = replacement(run, name, typeOfMember(run, facts!, name), { owner, supplied: true });
  run.subject!.props.set(name, sample);
  return sample;
}
