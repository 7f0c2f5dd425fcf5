import ts from "typescript";
import type { Naming } from "./naming.ts";
import type { TypeText } from "./reference.ts";
import { shapeOf } from "./shape.ts";
import type { Dependency } from "./subject.ts";
import { namesClass } from "./tokens.ts";
import { typeText } from "./type_text.ts";

/** A dependency as the source asks for it. */
export interface Request {
  readonly name: string;
  readonly type: ts.Type;
  readonly written: string;
  readonly token?: ts.Node;
  /** The name of its type, where a parameter declares one. */
  readonly typeName?: ts.Node;
  readonly position?: number;
  readonly optional: boolean;
  /** A way to write its type that always works. */
  readonly fallbackType?: TypeText;
}

/** What stands in for a dependency: spies on its class or interface, or plain data. */
export function doubleFor(
  naming: Naming,
  { type, token, typeName, fallbackType }: Request,
): Pick<Dependency, "class" | "type" | "open" | "spied"> {
  const { checker } = naming;
  const [variant] = shapeOf(checker, type).variants;
  const text = typeText(naming, type);
  const unresolved = [typeName, token].find((name) =>
    name && variant?.kind === "any" && namesClass(checker, name)
  );
  if (unresolved) return { class: naming.ofName(unresolved), spied: !!naming.ofName(unresolved) };
  if (variant?.kind !== "object") {
    return { type: variant?.kind === "any" ? undefined : text ?? fallbackType, spied: false };
  }
  const isClass = type.symbol?.flags & ts.SymbolFlags.Class;
  const reference = isClass ? naming.ofSymbol(type.symbol) : undefined;
  // The class itself is injected, as a Sequelize model is, and not an instance of it.
  if (reference && type.getConstructSignatures().length > 0) {
    return { type: ["typeof ", reference], spied: true };
  }
  if (reference) {
    const args = checker.getTypeArguments(type as ts.TypeReference).slice(
      0,
      (type as ts.TypeReference).target?.typeParameters?.length ?? 0,
    );
    const inferred = args.every(({ flags }) => flags & ts.TypeFlags.Any);
    return {
      class: reference,
      type: inferred ? undefined : text,
      open: args.length > 0 && (inferred || !text),
      spied: true,
    };
  }
  // A class that a function makes, as a signal store is, has only its variable for a name.
  const made = token && checker.getTypeAtLocation(token).getConstructSignatures().length > 0 &&
    naming.ofName(token);
  if (made) return { class: made, type: ["InstanceType<typeof ", made, ">"], spied: true };
  const hasMethods = type.getProperties().some((property) =>
    checker.getTypeOfSymbol(property).getCallSignatures().length > 0
  );
  return { type: text ?? fallbackType, spied: hasMethods && !!(text ?? fallbackType) };
}
