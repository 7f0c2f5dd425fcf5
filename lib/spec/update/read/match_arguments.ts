import ts from "typescript";
import type { Double } from "../../../plan/spec_plan.ts";
import type { SubjectInSpec } from "./subject_in_spec.ts";
import { baseOf } from "./subject_source.ts";
import { bare, callTo, keyOf, lastName, nodesOf, stringOf } from "./syntax.ts";
import { annotationOf, declarationOf, valuesOf } from "./variables.ts";

/** What a spec says about one argument. */
interface Clues {
  readonly name?: string;
  /** The names of the types and classes that it is declared or made with. */
  readonly types: readonly string[];
  /** The class that it is made as a double of. */
  readonly doubleOf?: ts.Node;
  /** The class that the compiler takes it for. */
  readonly instanceOf?: ts.Node;
  readonly members: readonly string[];
  readonly primitive?: string;
  /** Whether it is writer to `any`, as a test of bad input would be. */
  readonly isUnchecked: boolean;
}

export const PLACEHOLDER = /^(null|undefined|\{\})$/;
const PRIMITIVE = /^(string|number|boolean)$/;

/**
 * For each parameter, the index of the argument that belongs there, or nothing if it has none.
 * An argument keeps its place in the order unless the spec shows that it belongs elsewhere.
 * The result is absent when there is more than one way to read the list.
 */
export function matchArguments(
  subject: SubjectInSpec,
  args: readonly ts.Expression[],
  parameters: readonly Double[],
  required: number,
): (number | undefined)[] | undefined {
  const moved = [...movedArguments(subject, args).values()];
  const clues = args.map(cluesOf);
  const trustsNames = args.length > 0 && subject.builderAround(args[0]) !== undefined;
  const clashes = (arg: number, at: number): boolean =>
    moved.includes(args[arg]) || clash(subject, clues[arg], parameters[at]);
  const pairs = clues.flatMap((each, arg) =>
    parameters.map((parameter, at) => ({
      arg,
      at,
      score: clashes(arg, at) ? 0 : score(subject, each, parameter, trustsNames),
    }))
  ).filter((pair) => pair.score > 0)
    .sort((a, b) => b.score - a.score || +(a.arg !== a.at) - +(b.arg !== b.at));
  const found: (number | undefined)[] = parameters.map(() => undefined);
  for (const { arg, at } of pairs) {
    if (found[at] === undefined && !found.includes(arg)) found[at] = arg;
  }

  const open = [...parameters.keys()].filter((at) => found[at] === undefined);
  const loose = [...args.keys()]
    .filter((arg) => !found.includes(arg) && open.some((at) => !clashes(arg, at)));
  const isSettled = found.every((arg, at) => arg === undefined || arg === at);
  const fits = args.length >= required && args.length <= parameters.length;
  if (isSettled && fits && loose.every((arg) => !clashes(arg, arg))) {
    for (const arg of loose) found[arg] = arg;
    return found;
  }
  const ways = pairings(loose, open, (arg, at) => !clashes(arg, at));
  const outcomes = new Set(
    ways.map((way) => way.map(([arg, at]) => args[arg].getText() + at).join()),
  );
  const arePlaceholders = loose.every((arg) => PLACEHOLDER.test(bare(args[arg]).getText()));
  if (ways.length === 0 || (outcomes.size > 1 && !arePlaceholders)) return undefined;
  for (const [arg, at] of ways[0]) found[at] = arg;
  return found;
}

/** The arguments that are for dependencies which the subject now asks `inject()` for. */
export function movedArguments(
  subject: SubjectInSpec,
  args: readonly ts.Expression[],
): Map<Double, ts.Expression> {
  const { doubles } = subject.plan;
  const injected = doubles.filter(({ dependency, token }) =>
    dependency.position === undefined && token
  );
  const moved = new Map<Double, ts.Expression>();
  if (injected.length === 0 || args.length === 0 || subject.source.parameters === undefined) {
    return moved;
  }
  const passed = doubles.filter(({ dependency }) => dependency.position !== undefined);
  for (const arg of args) {
    const clues = cluesOf(arg);
    const best = (among: readonly Double[]): number =>
      Math.max(0, ...among.map((double) => score(subject, clues, double, true)));
    const double = injected.find((each) => !moved.has(each) && best([each]) === best(injected));
    if (double && best(injected) > best(passed)) moved.set(double, arg);
  }
  // Angular's migration to `inject()` keeps the order of the parameters.
  if (subject.source.parameters.length > 0 || args.length !== injected.length) return moved;
  const loose = args.filter((arg) => ![...moved.values()].includes(arg));
  injected.filter((double) => !moved.has(double)).forEach((double, index) => {
    const isPlaceholder = PLACEHOLDER.test(bare(loose[index]).getText());
    if (!isPlaceholder && !clash(subject, cluesOf(loose[index]), double)) {
      moved.set(double, loose[index]);
    }
  });
  return moved;
}

/** The first few ways to pair all of the shorter list with some of the longer, both in order. */
function pairings(
  args: readonly number[],
  places: readonly number[],
  allows: (arg: number, at: number) => boolean,
): [number, number][][] {
  if (args.length === 0 || places.length === 0) return [[]];
  const [[arg, ...otherArgs], [at, ...otherPlaces]] = [args, places];
  const paired = allows(arg, at)
    ? pairings(otherArgs, otherPlaces, allows).map((way): [number, number][] => [[arg, at], ...way])
    : [];
  if (paired.length > 4 || args.length === places.length) return paired;
  const skipped = args.length > places.length
    ? pairings(otherArgs, places, allows)
    : pairings(args, otherPlaces, allows);
  return [...paired, ...skipped];
}

function cluesOf(arg: ts.Expression): Clues {
  const variable = declarationOf(arg);
  const values = [arg, ...variable ? valuesOf(variable) : []];
  const casts = values.filter(ts.isAsExpression).map(({ type }) => type);
  const made = values.map(bare);
  const calls = made.filter((value) => ts.isCallExpression(value) || ts.isNewExpression(value));
  const annotations = [
    annotationOf(variable) ?? [],
    casts,
    ...calls.map((c) => [...c.typeArguments ?? []]),
  ]
    .flat();
  const classes = calls.flatMap((call) =>
    ts.isNewExpression(call) ? call.expression : call.arguments[0] ?? []
  );
  const doubles = calls.flatMap((call) => {
    const [type] = callTo(call, /^(createSpyObj|createMock|mock)$/)?.typeArguments ?? [];
    const named = callTo(call, /^(\w*[aA]utoSpy|createSpyFromClass|MockService)$/)?.arguments[0];
    return type && ts.isTypeReferenceNode(type) ? type.typeName : named ?? [];
  });
  const lists = [
    ...made,
    ...calls.flatMap((call) => [...callTo(call, /spy|mock|stub/i)?.arguments ?? []]),
  ];
  const primitives = [...annotations.map((type) => type.getText()), ...made.map(primitiveOf)];
  const declared = ts.isAsExpression(arg) ? arg.type : annotationOf(variable) ?? casts[0];
  const isDoubleType = declared !== undefined && ts.isTypeReferenceNode(declared) &&
    declared.typeArguments?.length === 1 &&
    /(Mocked|SpyObj|SpyOf|Partial)$/.test(declared.typeName.getText());
  return {
    name: lastName(arg),
    types: [
      ...annotations.flatMap(nodesOf).filter(ts.isIdentifier).map(({ text }) => text),
      ...classes.flatMap((node) => stringOf(node) ?? lastName(node) ?? []),
    ],
    doubleOf: doubles[0] ?? (isDoubleType ? nameOfType(declared.typeArguments![0]) : undefined),
    instanceOf: nameOfType(declared) ??
      (casts.length > 0 ? undefined : values.find(ts.isNewExpression)?.expression),
    isUnchecked: /^(any|never)$/.test(declared?.getText() ?? ""),
    members: lists.flatMap((list) =>
      ts.isObjectLiteralExpression(list)
        ? list.properties.map(keyOf)
        : ts.isArrayLiteralExpression(list)
        ? list.elements.map(stringOf)
        : []
    ).filter((name) => name !== undefined),
    primitive: primitives.find((name) => PRIMITIVE.test(name)),
  };
}

function nameOfType(type: ts.TypeNode | undefined): ts.Node | undefined {
  return type && ts.isTypeReferenceNode(type) ? type.typeName : undefined;
}

function primitiveOf(value: ts.Node): string {
  if (ts.isStringLiteralLike(value) || ts.isTemplateExpression(value)) return "string";
  if (/^-?\d[\d._]*$/.test(value.getText())) return "number";
  return /^(true|false)$/.test(value.getText()) ? "boolean" : "";
}

/** A name without the words that mark a double. */
function stem(name: string): string {
  return name.replace(/^(mock(ed)?|fake|stub|spy)(?=[A-Z_])|(Mock|Fake|Stub|Spy|Double)\d*$/g, "")
    .replace(/^(Mock|Fake|Stub)|_/g, "").toLowerCase();
}

function score(subject: SubjectInSpec, clues: Clues, double: Double, trustsNames: boolean): number {
  const { name, type, token } = double.dependency;
  const hasName = clues.name !== undefined && stem(clues.name) === stem(name);
  // `new Range(end, start)` may be just what a person means to test.
  if (PRIMITIVE.test(type)) return hasName && trustsNames ? 4 : 0;
  const [head = "", ...inner] = type.replace(/\w+\./g, "").match(/[\w$]+/g) ?? [];
  const types = clues.types.map(stem);
  const isTyped = [head, token?.name ?? head].some((each) => types.includes(stem(each))) ||
    subject.spec.names(clues.doubleOf, token);
  const hasTwin =
    subject.plan.outline.dependencies.filter((other) => other.type === type).length > 1;
  const used = subject.source.membersUsedOn(name);
  const own = stem(clues.name ?? "");
  return (isTyped ? 8 + inner.filter((each) => types.includes(stem(each))).length : 0) +
    (hasName && (trustsNames || !hasTwin) ? 4 : 0) +
    (hasTwin || own.length < 3
      ? 0
      : own === stem(head)
      ? 3
      : +[name, head].some((each) => stem(each).startsWith(own))) +
    (!hasTwin && used.length > 0 && used.every((each) => clues.members.includes(each)) ? 2 : 0);
}

function isClass(declaration: ts.Node | undefined): boolean {
  return declaration !== undefined && ts.isClassLike(declaration);
}

/** Whether an argument cannot be for a parameter. */
function clash(
  { spec, source }: SubjectInSpec,
  clues: Clues,
  { dependency, creation }: Double,
): boolean {
  const { type, token } = dependency;
  if (clues.isUnchecked && (PRIMITIVE.test(type) || clues.primitive)) return false;
  if (PRIMITIVE.test(type)) {
    return clues.primitive
      ? clues.primitive !== type
      : !!clues.doubleOf || clues.members.length > 0 ||
        isClass(spec.origins.of(clues.instanceOf ?? spec.file)?.declaration);
  }
  if (clues.primitive) return creation.kind === "spy";
  const wanted = creation.kind === "spy" && creation.class?.kind === "import"
    ? creation.class.reference
    : undefined;
  const real = clues.instanceOf && spec.origins.of(clues.instanceOf)?.declaration;
  if (wanted && real && ts.isClassLike(real) && !baseOf(real)) {
    const own = nodesOf(real).map((node) => keyOf(node as ts.NamedDeclaration));
    if (source.membersUsedOn(dependency.name).some((member) => !own.includes(member))) {
      return !spec.names(clues.instanceOf, wanted);
    }
  }
  if (!wanted || !clues.doubleOf || [wanted, token].some((c) => spec.names(clues.doubleOf, c))) {
    return false;
  }
  // A double of a subclass will do, and a package's classes may be related out of sight.
  const origin = spec.origins.of(clues.doubleOf);
  const declaration = origin?.declaration;
  if (!declaration) {
    const other = spec.origin(wanted).library?.specifier;
    return !!origin && origin.name !== wanted.name && origin.library?.specifier !== (other ?? "");
  }
  return ts.isClassLike(declaration) && !baseOf(declaration) && !declaration.heritageClauses;
}
