import { fingerprint } from "../../fingerprint.ts";
import { asReason, demoted, type Verdict, type Verdicts } from "../verdict.ts";
import { type Candidacy, idOf, type Results } from "./candidacy.ts";
import { judge, untried } from "./judge.ts";
import { SOURCES } from "./probe_plan.ts";
import { Recorder } from "./recorder.ts";
import type { Secrets } from "./secrets.ts";
import { agreed } from "./sighting.ts";

/** What two runs make of each test of a plan. */
export function verdictsOf(
  { plan, classes, source }: Candidacy,
  first: Results,
  second: Results,
  secrets: Secrets,
): Verdicts {
  const recorder = new Recorder(classes, secrets);
  const subjects = plan.subjects.map(({ tests }, subject) =>
    withoutRepeats(tests.flatMap((test, index) => {
      const id = idOf(subject, index);
      const [plain, varied] = [first.get(id), second.get(id)];
      const { openings } = test;
      if (!plain) {
        const isOpen = openings && (openings.spare || openings.doubt);
        return isOpen ? demoted(untried(test), openings.doubt ?? "") : [untried(test)];
      }
      const fault = plain.fault ??
        (varied?.fault && `in another order, zone or locale, ${varied.fault}`);
      if (fault) return demoted(untried(test), asReason(fault, secrets));
      if (!openings) return [untried(test)];
      const disturbed = SOURCES.flatMap((name) => {
        const twin = second.get(`${id} ${name}`);
        return twin ? [[name, twin.fault ? {} : twin.sighting] as const] : [];
      });
      const again = second.get(`${id} again`);
      if (again?.fault) {
        return demoted(untried(test), asReason(`run again, ${again.fault}`, secrets));
      }
      const sighting = [varied!, ...again ? [again] : []].map((each) => each.sighting).reduce(
        agreed,
        plain.sighting,
      );
      return judge({ ...test, openings }, { sighting, disturbed }, recorder, source);
    }))
  );
  return { plan, subjects };
}

/** A spare test stays only if it expects something that no other test of its member does. */
function withoutRepeats(verdicts: readonly Verdict[]): Verdict[] {
  const said = ({ test }: Verdict): string =>
    fingerprint([
      test.assert,
      test.act.filter((s) => s.kind !== "do" && s.kind !== "const").length,
    ]);
  const kept = verdicts.filter(({ spare }) => !spare);
  for (const verdict of verdicts.filter(({ spare }) => spare)) {
    const own = kept.filter(({ test }) => test.member === verdict.test.member);
    if (!own.some((other) => said(other) === said(verdict))) {
      kept.push(verdict);
    }
  }
  return verdicts.filter((verdict) => kept.includes(verdict));
}
