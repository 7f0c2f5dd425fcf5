import ts from "typescript";
import { constructorOf, extendsClause } from "../../class_facts.ts";
import { hasModifier } from "../../decorators.ts";
import type { Reference } from "../../reference.ts";
import { isProjectFile } from "../../symbol_origins.ts";
import { Attached } from "../../interpreter/attached.ts";
import { callMethod, construct } from "../../interpreter/calls.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { symbolValue } from "../../interpreter/module_values.ts";
import { Dead, type Run, Thrown } from "../../interpreter/run.ts";
import { isHidden, partOf, type Slot } from "../../interpreter/slot.ts";
import type { Value } from "../../interpreter/value.ts";

/** The slots of the samples that are real instances. To the code they are like any that it makes. */
export const realSlots = new Attached<Value, Slot>();

/** The constructor or factory by which a test can make a plain class of the project's. */
export function makerOf(
  run: Run,
  type: ts.Type | undefined,
): { factory?: string; signature: ts.Signature } | undefined {
  const node = type?.symbol?.valueDeclaration;
  if (
    !type?.isClass() || !node || !ts.isClassDeclaration(node) ||
    !isProjectFile(node.getSourceFile())
  ) return undefined;
  const isPlain = !ts.getDecorators(node) && !extendsClause(node) && !node.typeParameters &&
    !hasModifier(node, ts.ModifierFlags.Abstract) && !/\binject\(/.test(node.getText());
  if (!isPlain || !run.premises.naming.ofSymbol(type.symbol)) return undefined;
  const statics = run.checker.getTypeOfSymbol(type.symbol);
  const constructor = constructorOf(node);
  if (!constructor || !hasModifier(constructor, ts.ModifierFlags.NonPublicAccessibilityModifier)) {
    return { signature: statics.getConstructSignatures()[0] };
  }
  return statics.getProperties().filter((member) => !isHidden(member))
    .flatMap((member) => {
      const [signature] = run.checker.getTypeOfSymbol(member).getCallSignatures();
      return signature?.getReturnType() === type ? [{ factory: member.name, signature }] : [];
    })[0];
}

/** How a spec names a function that makes a sample: by its import, or as a member of one. */
export function importOfCreator(
  { premises: { naming } }: Run,
  node: ts.Expression,
): { class: Reference; factory?: string; called?: boolean } | undefined {
  const isMember = ts.isPropertyAccessExpression(node);
  const own = naming.ofName(isMember ? node.name : node);
  if (own) return { class: own, called: true };
  const owner = isMember && naming.ofName(node.expression);
  return owner ? { class: owner, factory: node.name.text } : undefined;
}

/** An argument whose method the code calls is made for real, since a stub's would do nothing. */
function expectReal(
  run: Run,
  { origin, variant: { type }, instance }: Slot,
  member: ts.Symbol,
): void {
  if (!(member.flags & ts.SymbolFlags.Method) || !/^arg:[^/(]*(\/\d+)?$/.test(origin.key)) return;
  const parameters = !instance && makerOf(run, type)?.signature.parameters;
  // A class that is handed other objects with methods is a collaborator.
  const takesData = parameters &&
    parameters.every((each) =>
      !run.checker.getTypeOfSymbol(each).isClassOrInterface() ||
      run.checker.getTypeOfSymbol(each).getProperties().every(({ flags }) =>
        !(flags & ts.SymbolFlags.Method)
      )
    );
  if (takesData) run.hint(origin.key, { real: true });
}

function realInstance(run: Run, slot: Slot): Value | undefined {
  const { origin, variant: { type } } = slot;
  const maker = run.hints.get(origin.key)?.real && makerOf(run, type);
  if (!maker) return undefined;
  const args = maker.signature.parameters
    .filter(({ valueDeclaration: node }) => !(node as ts.ParameterDeclaration).dotDotDotToken)
    .map((symbol) => {
      const name = symbol.name.replace(/^_+(?=.)/, "");
      const details = {
        name,
        label: `${origin.label}.${name}`,
        type: run.checker.getTypeOfSymbol(symbol),
      };
      return partOf(run, slot, `new ${name}`, details).value;
    });
  const owner = symbolValue(run, type!.symbol);
  try {
    const made = run.beforehand(() =>
      maker.factory === undefined
        ? construct(owner, { run, args })
        : callMethod(run, owner, maker.factory, ...args)
    );
    if (made?.kind === "object" && !run.isShared(made)) return realSlots.set(made, slot), made;
  } catch (signal) {
    if (!(signal instanceof Dead || signal instanceof Thrown)) throw signal;
  }
  run.rehint(origin.key, { real: false });
  throw new Dead(`no ${type!.symbol.name} can be made`);
}

export const VALUE_CLASSES: Models = { sample: realInstance, onSampleMember: expectReal };
