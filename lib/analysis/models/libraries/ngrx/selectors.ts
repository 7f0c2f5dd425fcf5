import ts from "typescript";
import type { FormalParameter } from "../../../formal_parameters.ts";
import { get } from "../../../interpreter/access.ts";
import { apply, call } from "../../../interpreter/calls.ts";
import { options, takes } from "../../../interpreter/declared.ts";
import { refine } from "../../../interpreter/hints.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import { callUnknown } from "../../../interpreter/unfollowed.ts";
import {
  type FunctionValue,
  type Invocation,
  isNullish,
  type Model,
  native,
  primitive,
  same,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { variableName } from "../../../variable_name.ts";
import { option, plainEntries } from "../doubt.ts";

/** `books`, for `selectBooks` or `fromBooks.getBooks`. */
function selected(input: ts.Node): string {
  const name = ts.isPropertyAccessExpression(input) ? input.name : input;
  const noun = ts.isIdentifier(name) && name.text.replace(/^(select|get)(?=[A-Z])/, "");
  return noun ? variableName(noun).replace(/^\w+State$/, "state") : "state";
}

/** Old versions type a projector as taking anything, so its inputs say what it takes. */
function projected({ checker }: Run, site: Invocation["site"]): FormalParameter[] | undefined {
  const nodes = [...site?.arguments ?? []];
  const projector = nodes.pop();
  const inputs = nodes.flatMap((node) => ts.isArrayLiteralExpression(node) ? node.elements : node);
  if (!projector || inputs.length === 0 || inputs.some(ts.isSpreadElement)) return undefined;
  const own = ts.isFunctionLike(projector) ? projector.parameters : [];
  // One more parameter than inputs takes the props.
  return [...inputs, ...own.slice(inputs.length)].map((input, at) => {
    const name = own[at]?.name;
    const type = checker.getTypeAtLocation(input);
    return {
      name: name && ts.isIdentifier(name) && name.text.length > 2 ? name.text : selected(input),
      type: at < inputs.length ? type.getCallSignatures()[0]?.getReturnType() : type,
    };
  });
}

/** A selector is pure, so what it remembers does not show. */
export function selector(inputs: readonly Value[], projector: Value): FunctionValue {
  return native(
    takes(2, ({ run, args: [state = UNDEFINED, props = UNDEFINED] }) => {
      const given = same(props, UNDEFINED) ? [] : [props];
      const results = inputs.map((input) => apply(run, input, state, ...given));
      return apply(run, projector, ...results, ...given);
    }),
    { projector },
  );
}

const createSelector: Model = (invocation) => {
  const { run, args, site } = invocation;
  const [first = UNKNOWN] = args;
  const named = args.length === 1 && plainEntries(first);
  if (named) {
    const keys = [...named.keys()];
    const gather: Model = ({ run, args }) =>
      run.object(Object.fromEntries(keys.map((key, at) => [key, args[at] ?? UNDEFINED])));
    return selector([...named.values()], native(variadic(gather)));
  }
  const projector = args.at(-1) ?? UNKNOWN;
  if (args.length < 2 || (first.kind === "array" && first.open)) return callUnknown(invocation);
  const parameters = projected(run, site);
  const project = native(variadic((given) => call(projector, given)));
  const inputs = first.kind === "array" ? first.items : args.slice(0, -1);
  return selector(inputs, { ...project, parameters });
};

function featureSelector(key: string, signature?: ts.Signature, checker?: ts.TypeChecker): Value {
  const read: Model = ({ run, args: [state = UNDEFINED] }) => {
    const feature = get(run, state, key);
    const type = signature?.getReturnType();
    if (type) refine(run, feature, () => type);
    return feature;
  };
  const identity = native(variadic(({ args }) => args[0] ?? UNDEFINED));
  const [state] = signature?.parameters ?? [];
  const whole = state && checker?.getTypeOfSymbol(state);
  const parameters = [{ name: "state", type: whole?.getProperty(key) && whole }];
  return { ...selector([native(variadic(read))], identity), parameters };
}

const createFeatureSelector: Model = (invocation) => {
  const { run: { checker }, args: [name], site } = invocation;
  const key = stringOf(name);
  if (key === undefined) return callUnknown(invocation);
  return featureSelector(
    key,
    site && checker.getTypeAtLocation(site).getCallSignatures()[0],
    checker,
  );
};

const createFeature: Model = (invocation) => {
  const { run, args: [config] } = invocation;
  const name = stringOf(option(config, "name"));
  const reducer = option(config, "reducer");
  if (!name || !reducer) return callUnknown(invocation);
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const whole = featureSelector(name);
  const selectors = run.object({ [`select${capital(name)}State`]: whole });
  const start = run.object({ type: primitive("@ngrx/feature/init") });
  const entries = plainEntries(apply(run, reducer, UNDEFINED, start));
  for (const key of entries?.keys() ?? []) {
    const part: Model = ({ run, args: [state = UNDEFINED] }) =>
      isNullish(state) ? UNDEFINED : get(run, state, key);
    selectors.props.set(`select${capital(key)}`, selector([whole], native(variadic(part))));
  }
  selectors.open = !entries;
  const extras = apply(run, option(config, "extraSelectors"), selectors);
  const feature = run.object({ name: primitive(name), reducer });
  for (const part of [selectors, extras]) {
    for (const [key, value] of part.kind === "object" ? part.props : []) {
      feature.props.set(key, value);
    }
  }
  return { ...feature, open: !entries || !(isNullish(extras) || plainEntries(extras)) };
};

export const SELECTORS: Models = {
  functions: within("@ngrx/store", {
    createSelector: variadic(createSelector),
    createFeatureSelector: takes(1, createFeatureSelector),
    createFeature: takes([options("name", "reducer", "extraSelectors")], createFeature),
  }),
};
