import ts from "typescript";
import { suitesAround, titlesDeclaredBy } from "../../lib/verify/confirming/test_titles.ts";
import { findAll, lineOf, parse } from "./syntax.ts";

/**
 * The most that a test expects: a call on a double; a value that was emitted, stored, returned or
 * thrown; or nothing beyond running to its end.
 */
export type Expectation = "call" | "value" | "completion";

export interface WrittenTest {
  /** The title of the outermost `describe`. */
  readonly suite: string;
  /** The titles within that `describe`, its own last. */
  readonly place: string;
  readonly todo: boolean;
  readonly expects: Expectation;
}

const TODO = /^(xit|(it|test)\.(todo|skip))$/;
const CALL_MATCHER = /^(not\.)?to(HaveBeen|Be)\w*Called/;
const WEAK_MATCHER =
  /^(resolves\.)?(toBe(Defined|Truthy|InstanceOf|TypeOf|Resolved)|nothing|not\.(toThrow\w*|toBe(Undefined|Null|Rejected)))$/;
const WILDCARD = /^(expect|jasmine)\.any(thing)?\(/;

/** The tests that a spec declares. */
export function writtenTests(text: string): WrittenTest[] {
  return topLevelSuites(parse("spec.ts", text)).flatMap((suite) =>
    findAll(suite, ts.isCallExpression).flatMap((call) => {
      const todo = TODO.test(call.expression.getText()) && titleOf(call);
      return (todo ? [todo] : titlesDeclaredBy(call) ?? []).map((title): WrittenTest => {
        const expects = /\bshould complete\b/.test(title) ? "completion" : expectationOf(call);
        const place = [...suitesAround(call).slice(1), title].join(" > ");
        return { suite: titleOf(suite) ?? "", place, todo: Boolean(todo), expects };
      });
    })
  );
}

export function topLevelSuites(spec: ts.SourceFile): ts.CallExpression[] {
  return spec.statements.filter(ts.isExpressionStatement).map((each) => each.expression)
    .filter(ts.isCallExpression)
    .filter((call) => call.expression.getText() === "describe" && titleOf(call) !== undefined);
}

/** The places where a spec silences the compiler or a linter, as `line: text`. */
export function suppressionsIn(text: string): string[] {
  const spec = parse("spec.ts", text);
  const casts = findAll(spec, ts.isTypeNode).filter((type) =>
    type.kind === ts.SyntaxKind.AnyKeyword ||
    (ts.isAssertionExpression(type.parent) && /^(never|unknown)$/.test(type.getText()))
  ).map((type) => `${lineOf(type)}: ${type.parent.getText()}`);
  const comments = text.split("\n").flatMap((line, index) =>
    /(\/\/|\/\*)\s*(@ts-|(es|ts)lint[-:]disable|(deno-lint|biome)-ignore)/.test(line)
      ? [`${index + 1}: ${line.trim()}`]
      : []
  );
  return [...casts, ...comments];
}

function titleOf(call: ts.CallExpression): string | undefined {
  const [first] = call.arguments;
  return first && ts.isStringLiteralLike(first) ? first.text : undefined;
}

function expectationOf(test: ts.CallExpression): Expectation {
  const matchers = findAll(test, ts.isCallExpression).flatMap((call) => {
    const names: string[] = [];
    let head: ts.Expression = call.expression;
    for (; ts.isPropertyAccessExpression(head); head = head.expression) {
      names.unshift(head.name.text);
    }
    const expects = ts.isCallExpression(head) && /^expect(Async)?$/.test(head.expression.getText());
    if (names.at(-1) === "expectOne") return [{ name: "toHaveBeenCalled", value: "" }];
    return expects ? [{ name: names.join("."), value: call.arguments[0]?.getText() ?? "" }] : [];
  });
  if (matchers.some(({ name }) => CALL_MATCHER.test(name))) return "call";
  const exact = matchers.some(({ name, value }) =>
    !WEAK_MATCHER.test(name) && !WILDCARD.test(value)
  );
  return exact ? "value" : "completion";
}
