import ts from "typescript";
import { symbolAt } from "../symbol_origins.ts";
import { copyInto, itemsOf, keyOf, partAt, readMember, set } from "./access.ts";
import { awaited } from "./awaiting.ts";
import { propertyName } from "./binding.ts";
import { call, closure, construct } from "./calls.ts";
import { flip, varied } from "./choice.ts";
import { classValue } from "./classes.ts";
import { decide, flipToNullish } from "./conditions.ts";
import { forget } from "./forgetting.ts";
import { expectFormat, expectIndex, expectItem, refine } from "./hints.ts";
import type { Locals } from "./locals.ts";
import { moduleValue } from "./module_values.ts";
import type { Mutant } from "./mutation.ts";
import { binary, unary } from "./operators.ts";
import type { Run } from "./run.ts";
import { joined } from "./swapped.ts";
import { callUnknown } from "./unfollowed.ts";
import {
  type FunctionValue,
  type Invocation,
  isNullish,
  MAX_TEXT,
  maybeOneOf,
  type ObjectValue,
  oneOf,
  primitive,
  procedure,
  toText,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "./value.ts";

const { SyntaxKind } = ts;

/** Marks an optional chain that has stopped early. It is `undefined` to everything else. */
const STOPPED: Value = { ...UNDEFINED };

export function evaluate(node: ts.Expression, locals: Locals): Value {
  return locals.frame.done
    ? locals.once(node, () => follow(node, locals), "values")
    : follow(node, locals);
}

function follow(node: ts.Expression, locals: Locals): Value {
  const { run } = locals;
  const value = (run.mutant?.node === node && mutated(run.mutant, locals)) || compute(node, locals);
  run.meet(node, value);
  return value;
}

/** What a mutant gives, if it stands in the place of its whole expression. */
function mutated(mutant: Mutant, locals: Locals): Value | undefined {
  const { run } = locals;
  const { node } = mutant;
  if (mutant.kind === "constant") return primitive(mutant.value);
  if (mutant.kind === "part") return evaluate(mutant.part, locals);
  if (mutant.kind !== "hollow") return undefined;
  if (ts.isArrayLiteralExpression(node)) {
    return run.array(node.elements.length > 0 ? [] : [primitive("mutant")]);
  }
  return ts.isArrowFunction(node) ? { ...procedure(() => {}), node } : run.object();
}

function compute(node: ts.Expression, locals: Locals): Value {
  const { run } = locals;
  run.step();
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return closure(node, locals);
  if (run.certain) run.evaluated++;
  // The most common kinds come first.
  if (node.kind === SyntaxKind.ThisKeyword) return locals.frame.self;
  if (ts.isIdentifier(node)) {
    return node.text === "undefined" ? UNDEFINED : locals.find(node.text) ?? moduleValue(run, node);
  }
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return member(node, locals).value;
  }
  if (ts.isCallExpression(node)) return invoke(node, locals);
  if (ts.isStringLiteralLike(node)) return primitive(node.text);
  if (ts.isNumericLiteral(node)) return primitive(Number(node.text));
  if (ts.isBinaryExpression(node)) return binary(node, locals);
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(node, locals);
  if (ts.isArrayLiteralExpression(node)) {
    const { items, open } = list(node.elements, locals);
    return run.array(items, open);
  }
  if (ts.isAsExpression(node) || ts.isTypeAssertionExpression(node)) {
    const value = evaluate(node.expression, locals);
    if (!ts.isConstTypeReference(node.type)) {
      refine(run, value, () => run.checker.getTypeFromTypeNode(node.type));
    }
    return value;
  }
  if (
    ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node) || ts.isExpressionWithTypeArguments(node)
  ) return evaluate(node.expression, locals);
  if (ts.isAwaitExpression(node)) return awaited(node, evaluate(node.expression, locals), locals);
  if (ts.isConditionalExpression(node)) return conditional(node, locals);
  if (ts.isNewExpression(node)) {
    const callee = evaluate(node.expression, locals);
    return construct(callee, { run, ...argumentsOf(node.arguments ?? [], locals), site: node });
  }
  if (ts.isTemplateExpression(node)) return template(node, locals);
  if (ts.isRegularExpressionLiteral(node)) {
    return run.models.ask("regularExpression", run, node.text) ?? UNKNOWN;
  }
  if (ts.isClassExpression(node)) return classValue(node, locals);
  if (ts.isBigIntLiteral(node)) return primitive(BigInt(node.text.slice(0, -1)));
  switch (node.kind) {
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return primitive(node.kind === SyntaxKind.TrueKeyword);
    case SyntaxKind.NullKeyword:
      return primitive(null);
  }
  if (ts.isTaggedTemplateExpression(node)) {
    const tag = evaluate(node.tag, locals);
    const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
    const args = [run.array([], true), ...spans.map((span) => evaluate(span.expression, locals))];
    return tag.kind === "function" ? call(tag, { run, args }) : callUnknown({ run, args });
  }
  if (ts.isYieldExpression(node) && node.expression) {
    forget(run, evaluate(node.expression, locals), "plain");
  }
  return ts.isYieldExpression(node) ? UNKNOWN : unary(node, locals) ?? unfollowed(node, locals);
}

/** JSX and the like: their parts still use what they use. */
function unfollowed(node: ts.Node, locals: Locals): Value {
  ts.forEachChild(node, (child) => {
    if (ts.isCallExpression(child) || ts.isPropertyAccessExpression(child)) evaluate(child, locals);
    else if (!ts.isTypeNode(child) && !ts.isFunctionLike(child)) unfollowed(child, locals);
  });
  return UNKNOWN;
}

function template({ head, templateSpans }: ts.TemplateExpression, locals: Locals): Value {
  const values = templateSpans.map((span) => evaluate(span.expression, locals));
  const parts = values.map(toText);
  const text = head.text + templateSpans.map((span, at) => parts[at] + span.literal.text).join("");
  if (parts.includes(undefined) || text.length > MAX_TEXT) {
    const rest = templateSpans.flatMap((span, at) => [values[at], primitive(span.literal.text)]);
    return joined([primitive(head.text), ...rest]);
  }
  return { ...primitive(text), start: head.text ? undefined : values[0] };
}

function conditional(node: ts.ConditionalExpression, locals: Locals): Value {
  const { run } = locals;
  const truth = decide(run, evaluate(node.condition, locals), node);
  const side = (branch: ts.Expression): Value => {
    run.visit(branch);
    return evaluate(branch, locals);
  };
  if (truth !== undefined) return side(truth ? node.whenTrue : node.whenFalse);
  return oneOf([node.whenTrue, node.whenFalse].map((branch) => run.maybe(() => side(branch))));
}

function stops(run: Run, node: ts.CallExpression | ts.AccessExpression, value: Value): boolean {
  if (!node.questionDotToken) return value === STOPPED && ts.isOptionalChain(node);
  const origin = !isNullish(value) && run.choosable(value);
  if (origin) run.offer(flipToNullish(run, origin).map(varied));
  return isNullish(value) && !run.mutantAt(node, "unguarded");
}

function member(
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  locals: Locals,
): { self: Value; value: Value } {
  const { run, frame } = locals;
  if (node.expression.kind === SyntaxKind.SuperKeyword) {
    const base = frame.owner?.base;
    const name = ts.isPropertyAccessExpression(node) ? node.name.text : "";
    const inherited = base?.kind === "function" ? base.member?.(name) : undefined;
    return {
      self: frame.self,
      value: inherited ? readMember(run, inherited, frame.self) : UNKNOWN,
    };
  }
  const self = evaluate(node.expression, locals);
  if (stops(run, node, self)) return { self, value: STOPPED };
  const skippable = self.kind === "unknown" && !self.present && ts.isOptionalChain(node);
  if (ts.isElementAccessExpression(node) && ts.isNumericLiteral(node.argumentExpression)) {
    expectItem(run, self, Number(node.argumentExpression.text));
  }
  const name = ts.isPropertyAccessExpression(node) ? node.name.text : keyInto(
    run,
    self,
    skippable
      ? run.maybe(() => evaluate(node.argumentExpression, locals))
      : evaluate(node.argumentExpression, locals),
  );
  const read = run.mutantAt(node, "method")?.name ?? name;
  const value = partAt(run, self, read, node.expression);
  const isConstant = value.kind === "unknown" && self.name && read === name &&
    namesItself(run, node);
  return { self, value: isConstant ? primitive(name) : value };
}

/** Whether a declaration says that a member is its own name, as in the enums that Prisma generates. */
function namesItself({ checker }: Run, node: ts.AccessExpression): boolean {
  const declared = ts.isPropertyAccessExpression(node) &&
    symbolAt(checker, node.name)?.valueDeclaration;
  if (!declared || !ts.isPropertySignature(declared) || declared.questionToken) return false;
  const { type, name } = declared;
  return !!type && ts.isLiteralTypeNode(type) && ts.isStringLiteral(type.literal) &&
    "text" in name && type.literal.text === name.text;
}

/** A sample that is looked up in a table of the code's own is made one of its keys. */
function keyInto(run: Run, table: Value, key: Value): string | undefined {
  const name = keyOf(key);
  const [first] = table.kind === "object" && !table.class && !table.model ? table.props.keys() : [];
  if (first !== undefined && table.kind === "object" && !table.props.has(name ?? "")) {
    expectFormat(run, key, first);
  }
  if (table.kind === "array") expectIndex(run, key, table);
  return name;
}

function invoke(node: ts.CallExpression, locals: Locals): Value {
  const { run } = locals;
  const { expression } = node;
  if (expression.kind === SyntaxKind.SuperKeyword) {
    locals.frame.callSuper?.(argumentsOf(node.arguments, locals).args);
    return UNDEFINED;
  }
  run.models.ask("onCall", run, node);
  if (expression.kind === SyntaxKind.ImportKeyword) {
    return callUnknown({ run, args: [], site: node });
  }
  const { self, value } =
    ts.isPropertyAccessExpression(expression) || ts.isElementAccessExpression(expression)
      ? locals.once(expression, () => member(expression, locals))
      : { self: undefined, value: evaluate(expression, locals) };
  if (self && node.questionDotToken) run.meet(expression, value);
  if (stops(run, node, value)) return STOPPED;
  run.visit(node);
  const invocation = (): Value =>
    call(value, { run, self, ...argumentsOf(node.arguments, locals), site: node });
  // After `unknown?.`, the arguments may not be evaluated and the result may be undefined.
  const skippable = value.kind === "unknown" && value.library === undefined &&
    ts.isOptionalChain(node);
  return skippable ? maybeOneOf([run.maybe(invocation)]) : invocation();
}

function list(nodes: readonly ts.Expression[], locals: Locals): { items: Value[]; open: boolean } {
  let open = false;
  const items: Value[] = [];
  for (const node of nodes) {
    if (ts.isSpreadElement(node)) {
      const source = evaluate(node.expression, locals);
      const spread = locals.once(node, () => itemsOf(locals.run, source, node.expression));
      open ||= spread.open;
      items.push(...spread.items);
    } else if (ts.isOmittedExpression(node)) {
      // A list with holes is not followed.
      open = true;
    } else items.push(evaluate(node, locals));
  }
  locals.run.limitItems(items.length);
  return { items, open };
}

function argumentsOf(
  nodes: readonly ts.Expression[],
  locals: Locals,
): Pick<Invocation, "args" | "open"> {
  const { items, open } = list(nodes, locals);
  if (!open) return { args: items };
  // After the first spread, any argument may be in any place.
  const first = nodes.findIndex(ts.isSpreadElement);
  return { args: [...items.slice(0, first), maybeOneOf(items.slice(first))], open };
}

function objectLiteral(node: ts.ObjectLiteralExpression, locals: Locals): Value {
  const object = locals.once(node, () => locals.run.object());
  for (const property of node.properties) {
    locals.once(property, () => define(object, property, locals));
  }
  return object;
}

function define(object: ObjectValue, property: ts.ObjectLiteralElementLike, locals: Locals): void {
  const { run } = locals;
  if (ts.isSpreadAssignment(property)) {
    const source = evaluate(property.expression, locals);
    const origin = isNullish(source) && run.choosable(source);
    if (origin) run.offer([flip(origin, { kind: "present" })]);
    return copyInto(run, object, source);
  }
  const name = propertyName(property.name, locals);
  const value = ts.isPropertyAssignment(property)
    ? evaluate(property.initializer, locals)
    : ts.isShorthandPropertyAssignment(property)
    ? evaluate(property.name, locals)
    : closure(property, locals);
  if (name === undefined) set(run, object, name, value);
  else if (!ts.isAccessor(property)) object.props.set(name, value);
  else {
    // Accessors are found as those of a class are.
    const others = object.class?.kind === "function" ? object.class.member : undefined;
    const member: FunctionValue["member"] = (key, setter = false) =>
      key === name && setter === ts.isSetAccessor(property)
        ? value as FunctionValue
        : others?.(key, setter);
    object.class = { ...value as FunctionValue, member };
    object.open = true;
    object.props.delete(name);
  }
}
