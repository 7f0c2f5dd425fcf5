/**
 * Generated programs run for real, and the interpreter must agree or say that it does not know.
 * `PROGRAMS` is how many to run in all, `SEED` picks others, and `PACKAGES` names another project
 * whose libraries they run on.
 */
import { ok } from "node:assert";
import { installWorkspace } from "../../runners/install.ts";
import { compare } from "./differential/compare.ts";
import type { Domain } from "./differential/domain.ts";
import { ARITHMETIC } from "./domains/arithmetic.ts";
import { DATES } from "./domains/dates.ts";
import { ENTITIES } from "./domains/entities.ts";
import { SIGNAL_FORMS } from "./domains/field_trees.ts";
import { MATERIAL } from "./domains/material.ts";
import { QUERIES } from "./domains/queries.ts";
import { RESOURCES } from "./domains/resource_loading.ts";
import { STORES } from "./domains/stores.ts";
import { FORMS } from "./domains/forms.ts";
import { NGRX } from "./domains/ngrx.ts";
import { RXJS } from "./domains/rxjs.ts";
import { SIGNALS } from "./domains/signals.ts";
import { ARRAYS } from "./domains/arrays.ts";
import { LANGUAGE } from "./domains/language.ts";
import { OBJECTS } from "./domains/objects.ts";
import { PROMISES } from "./domains/promises.ts";
import { STRINGS } from "./domains/strings.ts";
import { TIMERS } from "./domains/timers.ts";

const DOMAINS: readonly Domain[] = [
  ARITHMETIC,
  RXJS,
  SIGNALS,
  FORMS,
  NGRX,
  STORES,
  ENTITIES,
  RESOURCES,
  SIGNAL_FORMS,
  MATERIAL,
  QUERIES,
  ARRAYS,
  DATES,
  LANGUAGE,
  OBJECTS,
  PROMISES,
  STRINGS,
  TIMERS,
];

const total = Number(Deno.env.get("PROGRAMS") ?? 300 * DOMAINS.length);
const seed = Number(Deno.env.get("SEED") ?? 1);

for (const domain of DOMAINS) {
  Deno.test(`the interpreter agrees or says unknown: ${domain.name}`, async () => {
    const folder = Deno.env.get("PACKAGES") ?? await installWorkspace("angular-vitest");
    const count = Math.ceil(total / DOMAINS.length);
    const { programs, known, disagreements, examples } = await compare(domain, {
      folder,
      count,
      seed,
    });
    const unknown = `${(100 - 100 * known).toFixed(1)}% unknown`;
    console.log(`${domain.name}: ${programs} programs, ${disagreements} wrong, ${unknown}`);
    ok(disagreements === 0, `It is wrong on:\n\n${examples.join("\n\n")}\n`);
    // Older libraries lack what some programs use.
    const share = Deno.env.has("PACKAGES") ? 0.4 : 0.95;
    ok(programs > count * share, `Only ${programs} of ${count} programs are valid.`);
    ok(known >= domain.floor, `${unknown} is more than the domain allows.`);
  });
}
