import { moduleKey, type Reference } from "../analysis/reference.ts";
import type { SourceFacts } from "../analysis/subject.ts";
import { fingerprint } from "../fingerprint.ts";
import { join } from "../tree/path.ts";
import type { ProjectTraits } from "../workspace/project_traits.ts";
import { partsOf } from "./code_parts.ts";
import { call, fromPackage } from "./make_code.ts";
import type { SpecPlan, SubjectPlan } from "./spec_plan.ts";

/** What a spec must set up before it can import its subject, where the runner does not. */
export function environmentOf(
  project: ProjectTraits,
  facts: SourceFacts,
  subjects: readonly SubjectPlan[],
): SpecPlan["environment"] {
  const angular = angularEnvironment(project, facts, subjects);
  const example = facts.exampleEnvironment;
  const variables = example && { ...example, path: join(project.sourceRoot, "example-env.ts") };
  const types = missingTypes(project, facts, subjects);
  const { augmentations } = facts;
  return angular || variables || types.length + augmentations.length > 0
    ? { preloads: [], ...angular, variables, types, augmentations }
    : undefined;
}

/** Packages of global types that the spec names, and that the test tsconfig's `types` leaves out. */
function missingTypes(
  { types }: ProjectTraits,
  facts: SourceFacts,
  subjects: readonly SubjectPlan[],
): string[] {
  const ambient = facts.subjects.flatMap(({ ambientTypes }) => [...ambientTypes])
    .filter(([, from]) => types && !types.includes(from));
  if (ambient.length === 0) return [];
  const written = fingerprint(
    subjects.map((
      { tests, doubles },
    ) => [tests, doubles.map(({ creation, defaults }) => [creation, defaults])]),
  );
  return [
    ...new Set(ambient.filter(([name]) => written.includes(`"${name}"`)).map(([, from]) => from)),
  ].sort();
}

function angularEnvironment(
  { angular: version, setsUpAngular, hasZone }: ProjectTraits,
  facts: SourceFacts,
  subjects: readonly SubjectPlan[],
): SpecPlan["environment"] {
  if (version === undefined || setsUpAngular !== false) return undefined;
  const usesTestBed = subjects.some(({ build, tests }) =>
    tests.some((test) =>
      test.todo === undefined &&
      (test.rendering ||
        (test.builds && (build.injects || build.providers.length + build.modules.length > 0)))
    )
  );
  // Angular's packages are compiled as they load, so the compiler must come first.
  const preloads = ["@angular/compiler"];
  if (!usesTestBed) return loadsAngular(facts, subjects) ? { preloads } : undefined;
  if (version < 21 && hasZone) preloads.push("zone.js");
  const [from, kind] = version >= 20
    ? ["@angular/platform-browser/testing", "Browser"]
    : ["@angular/platform-browser-dynamic/testing", "BrowserDynamic"];
  const platform = call(fromPackage(from, `platform${kind}Testing`));
  return { preloads, testBed: [fromPackage(from, `${kind}TestingModule`), platform] };
}

/** A spec imports its source, and values that the source may name only as types. */
function loadsAngular(
  { path, angularModules }: SourceFacts,
  subjects: readonly SubjectPlan[],
): boolean {
  const imported = partsOf(subjects).filter(({ kind }) => kind === "import")
    .map(({ reference }) => moduleKey(reference as Reference));
  return [path, ...imported].some((key) =>
    key.startsWith("@angular/") || angularModules.includes(key)
  );
}
