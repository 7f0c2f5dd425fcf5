import type { Dependency, Subject } from "../analysis/subject.ts";
import { variableName } from "../analysis/variable_name.ts";
import type { ProjectTraits } from "../workspace/project_traits.ts";
import type { Code } from "./code.ts";
import { Defaults, Doubles, type Unit } from "./doubles.ts";
import { type Draft, draftsOf } from "./drafts.ts";
import { withTableClaims } from "./large_values.ts";
import {
  expectation,
  genericType,
  helper,
  imported,
  member,
  object,
  SUBJECT,
} from "./make_code.ts";
import { leftBehind } from "./left_behind.ts";
import { mentions } from "./mentions.ts";
import { madeClass, nestModuleOf } from "./obtaining.ts";
import type { Recipes } from "./recipes/recipe_book.ts";
import { SampleWriter } from "./sample_code.ts";
import type { SubjectPlan, Test } from "./spec_plan.ts";
import { surroundings } from "./surroundings.ts";
import { EMPTY_TEST, inputValues, type Suite, testOfDraft } from "./test_of_draft.ts";
import { occasionOf, withDistinctTitles } from "./titles.ts";

/** A plan that is to be `verified` also holds the tests that only a run can settle. */
export function planSubject(
  subject: Subject,
  project: ProjectTraits,
  recipes: Recipes,
  verified: boolean,
): SubjectPlan {
  const { outline, behaviours, callable, making } = subject;
  const recipeOf = ({ recipe }: Dependency): ReturnType<Recipes["named"]> => recipes.named(recipe);
  const { angular = 22, rxjs = 7 } = project;
  const construction = behaviours.find(({ trigger }) => trigger.kind === "construct")?.traces[0];
  const all = withTableClaims(
    behaviours.filter(({ trigger }) => trigger.kind !== "effects" || angular >= 17)
      .flatMap(draftsOf),
  );
  const isTried = ({ trace }: Draft): boolean => verified && trace.outcome.kind !== "unarrangeable";
  const sure = all.filter((draft) => !draft.spare && (draft.todo === undefined || isTried(draft)));
  const traces = [...construction ? [construction] : [], ...sure.map(({ trace }) => trace)];
  const isolation = new Set(traces.flatMap((trace) => trace.isolation));
  // A spare test is not worth a hook that changes all the others.
  const drafts = all.filter((draft) =>
    !draft.spare || (verified && draft.trace.isolation.every((each) => isolation.has(each)))
  );
  const running = [...sure, ...drafts.filter(({ spare }) => spare)];

  const required = new Set(
    outline.inputs.filter((input) => input.required).map(({ name }) => name),
  );
  const isShared = ({ double, member }: Unit): boolean =>
    double !== undefined || required.has(member!);
  const spied = new Set(
    running.flatMap(({ claims }) => claims.flatMap(({ spies }) => spies ?? [])),
  );
  const writer = new SampleWriter(spied, rxjs < 7);
  const suite: Suite = {
    subject,
    angular,
    doubles: new Doubles(subject.dependencies, recipeOf),
    defaults: new Defaults(construction, running, isShared),
    writer,
  };
  const tests = drafts.map((draft) => testOfDraft(suite, draft, isTried(draft)));
  const isBuilt = tests.some(({ builds, todo, openings }) =>
    builds && todo === undefined && !openings?.spare
  );
  if (construction && !isBuilt) tests.unshift(constructionTest(suite));

  // A test that builds nothing has no backend to ask.
  const verifies = mentions(tests).provided.has("backend") &&
    tests.every(({ builds, todo }) => builds || todo !== undefined);
  return {
    outline,
    callable,
    variable: variableOf(subject),
    doubles: suite.doubles.plan(
      suite.defaults.all(),
      writer,
      new Set(tests.flatMap(({ given }) => given.map(({ double }) => double))),
    ),
    build: {
      ...making,
      subclass: madeClass(subject) ?? subclassOf(subject),
      ...recipes.providersFor(subject, angular),
      nestModule: nestModuleOf(subject),
      inputs: inputValues(outline, suite.defaults.all(), writer),
    },
    tests: withDistinctTitles(tests),
    isolation: [
      ...isolation,
      ...leftBehind(tests),
      ...verifies ? ["requests" as const] : [],
    ],
  };
}

function constructionTest(suite: Suite): Test {
  const { outline, behaviours: [{ traces: [trace] }] } = suite.subject;
  const head = {
    title: "should construct",
    occasion: occasionOf({ kind: "construct" }, trace, false),
    builds: true,
    meaningful: false,
  };
  if (trace.outcome.kind === "unarrangeable") {
    return { ...head, ...EMPTY_TEST, todo: trace.outcome.reason };
  }
  const samples = surroundings(trace, suite.writer, true);
  return {
    ...head,
    ...EMPTY_TEST,
    samples,
    assert: [expectation(SUBJECT, "toBeInstanceOf", imported(outline.reference))],
  };
}

function subclassOf({ outline, making }: Subject): Code | undefined {
  const { abstractMembers, typeArguments } = making;
  if (!abstractMembers) return undefined;
  const members = abstractMembers.map((name) =>
    [name, member({ kind: "double", name: "subclass" }, name)] as const
  );
  const type = genericType(outline.reference, typeArguments);
  return helper("implement", [
    imported(outline.reference),
    ...members.length ? [object(members)] : [],
  ], type);
}

/** `checkout` for `Checkout`, and `service` for `ArticleFavoritesService`. */
function variableOf({ outline: { name }, callable, making }: Subject): string {
  if (making.callee === "token") {
    return variableName(name).replace(/^./, (first) => `inject${first.toUpperCase()}`);
  }
  if (making.callee) return making.callee === "client" ? "client" : "factory";
  if (making.factory?.isFeature) return "store";
  const suffix =
    /.(Component|Service|Directive|Pipe|Controller|Guard|Resolver|Interceptor|Store|Repository|Effects?)$/
      .exec(name);
  return callable ? name : variableName(suffix?.[1] ?? name);
}
