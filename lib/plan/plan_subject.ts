import type { Dependency, Subject } from "../analysis/subject.ts";
import { variableName } from "../analysis/variable_name.ts";
import { missingFeatures } from "../workspace/features.ts";
import type { Project } from "../workspace/project.ts";
import type { Actor } from "./act.ts";
import type { Code } from "./code.ts";
import { Defaults, Doubles, type Unit } from "./doubles.ts";
import { draftsOf } from "./drafts.ts";
import {
  expectation,
  genericType,
  helper,
  imported,
  member,
  object,
  SUBJECT,
} from "./make_code.ts";
import type { Recipes } from "./recipes/recipe_book.ts";
import { SampleWriter } from "./sample_code.ts";
import type { Build, SubjectPlan, Test } from "./spec_plan.ts";
import { surroundings } from "./surroundings.ts";
import { EMPTY_TEST, inputValues, type Suite, testOfDraft } from "./test_of_draft.ts";

/** Metadata that would bring real collaborators into a component's fixture. */
const COLLABORATORS = ["imports", "providers", "viewProviders", "hostDirectives"];

export function planSubject(subject: Subject, project: Project, recipes: Recipes): SubjectPlan {
  const { outline, behaviours } = subject;
  const recipeOf = ({ recipe }: Dependency): ReturnType<Recipes["named"]> => recipes.named(recipe);
  const kind = buildKind(
    subject,
    subject.dependencies.some((each) => recipeOf(each)?.as === "real" && !recipeOf(each)?.create),
    missingFeatures(project).includes("inject"),
  );
  const angular = Number.parseInt(project.packageVersion("@angular/core") ?? "22");
  const actor: Actor = {
    outline,
    inContext: kind === "callInContext",
    flush: angular >= 20 ? "tick" : "flushEffects",
  };
  const construction = behaviours.find(({ trigger }) => trigger.kind === "construct")?.traces[0];
  const drafts = behaviours
    .filter(({ trigger }) => trigger.kind !== "effects" || angular >= 17)
    .filter(({ trigger }) => trigger.kind !== "render" || canRender(subject))
    .flatMap((behaviour) => draftsOf(actor, behaviour));
  const running = drafts.filter(({ todo }) => todo === undefined);

  const required = new Set(
    outline.inputs.filter((input) => input.required).map(({ name }) => name),
  );
  const isShared = ({ double, member }: Unit): boolean =>
    double !== undefined || required.has(member!);
  const spied = new Set(
    running.flatMap(({ claims }) => claims.flatMap(({ spies }) => spies ?? [])),
  );
  const writer = new SampleWriter(
    spied,
    Number.parseInt(project.packageVersion("rxjs") ?? "7") < 7,
  );
  const suite: Suite = {
    subject,
    doubles: new Doubles(subject.dependencies, recipeOf),
    defaults: new Defaults(construction, running, isShared),
    writer,
    builds: kind !== "call",
  };
  const tests = drafts.map((draft) => testOfDraft(suite, draft));
  if (construction) tests.unshift(constructionTest(suite));

  const traces = [...construction ? [construction] : [], ...running.map(({ trace }) => trace)];
  const spiesOnGlobals = tests.some(({ samples, prepare }) =>
    [...samples, ...prepare].some(({ kind }) => kind === "spyOn")
  );
  return {
    outline,
    variable: variableOf(subject),
    doubles: suite.doubles.plan(
      suite.defaults.all(),
      writer,
      new Set(tests.flatMap(({ given }) => given.map(({ double }) => double))),
    ),
    build: {
      kind,
      typeArguments: subject.typeArguments,
      subclass: subclassOf(subject),
      providers: recipes.providersFor(subject),
      inputs: inputValues(outline, suite.defaults.all(), writer),
      emptied: COLLABORATORS.filter((key) => subject.metadata.includes(key)),
      compiles: subject.defers,
    },
    tests: withDistinctTitles(tests),
    isolation: [
      ...new Set([
        ...traces.flatMap(({ isolation }) => isolation),
        ...spiesOnGlobals ? ["spies" as const] : [],
      ]),
    ],
  };
}

/** `new` where that is enough, and the plainest use of `TestBed` that keeps every double in reach. */
function buildKind(subject: Subject, usesInjected: boolean, lacksInject: boolean): Build["kind"] {
  const { outline, needsInjector, injectorCanBuild, behaviours } = subject;
  if (outline.kind === "function") return needsInjector ? "callInContext" : "call";
  if (lacksInject || (!needsInjector && !usesInjected)) return "new";
  if (!injectorCanBuild) return "context";
  if (outline.role === "service") return "inject";
  // A fixture would run the lifecycle by itself as soon as effects or timers run.
  const passive = behaviours.every(({ trigger, traces }) =>
    trigger.kind !== "effects" && traces.every(({ isolation }) => !isolation.includes("timers"))
  );
  const hasSignalInputs = outline.inputs.some(({ form }) => form === "signal");
  return outline.role === "component" && hasSignalInputs && passive ? "fixture" : "context";
}

/** Rendering goes through the injector, which needs a token for every dependency. */
function canRender({ dependencies }: Subject): boolean {
  const tokens = dependencies.map(({ outline }) => outline.token && JSON.stringify(outline.token));
  return !tokens.includes(undefined) && new Set(tokens).size === tokens.length;
}

function constructionTest(suite: Suite): Test {
  const { outline, behaviours: [{ traces: [trace] }] } = suite.subject;
  const head = { title: "should construct", builds: true, meaningful: false };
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

function subclassOf({ outline, abstractMembers, typeArguments }: Subject): Code | undefined {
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
function variableOf({ outline: { name, kind } }: Subject): string {
  const suffix =
    /.(Component|Service|Directive|Pipe|Controller|Guard|Resolver|Interceptor|Store|Repository|Effects?)$/
      .exec(name);
  return kind === "function" ? name : variableName(suffix?.[1] ?? name);
}

function withDistinctTitles(tests: readonly Test[]): Test[] {
  const counts = new Map<string, number>();
  return tests.map((test) => {
    const count = (counts.get(test.title) ?? 0) + 1;
    counts.set(test.title, count);
    return count === 1 ? test : { ...test, title: `${test.title} (${count})` };
  });
}
