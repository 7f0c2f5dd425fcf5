import { type Flip, flip, quiet, varied } from "../interpreter/choice.ts";
import { VISIBLE } from "../interpreter/run.ts";
import { spyCalls } from "../interpreter/spy.ts";
import { subscribers } from "../models/libraries/rxjs/subscriptions.ts";
import { after, contrasts, formTrials } from "./fields.ts";
import { entryFlips } from "./form_entries.ts";
import { loadingFlips } from "./loading.ts";
import type { Scenario } from "./scenario.ts";
import { callbackFlips, SEQUEL } from "./sequel.ts";
import { stateContrasts, watchedStates } from "./store_state.ts";

/** The key of the choice not to move the clock. */
export const CLOCK = "clock";

const HOOKS = ["ngOnInit", "ngAfterViewInit", "onModuleInit"];

/** Offers the choices that would let a test see more of what its act does. */
export function offerViewpoints(scenario: Scenario): void {
  const { run, stage: { facts, writers }, trigger, watch } = scenario;
  if (trigger.kind === "render") return;
  run.offer(callbackFlips(run, scenario.stage, scenario.heldBefore));
  if (scenario.advance) {
    run.offer([varied({ key: CLOCK, pick: { kind: "silent" }, label: "no time has passed" })]);
  }
  if (!facts || !run.subject) return;
  if (trigger.kind === "construct") {
    return run.offer([...formTrials(run, facts), ...watchedStates(run, scenario.stage)]);
  }
  if (trigger.kind !== "call" && trigger.kind !== "set" && trigger.kind !== "fire") return;
  run.offer(loadingFlips(run));
  if (trigger.kind === "call") run.offer(entryFlips(run, facts, scenario.heardBefore));
  const calls = spyCalls(run).some(({ acting }) => acting) || scenario.exchanges.length > 0;
  const changes = watch!.changed();
  // An act that only sets fields to what they already hold is worth trying from another state.
  const otherStates = [...stateContrasts(run, scenario.stage), ...contrasts(run, facts, writers)];
  run.offer(calls || changes || trigger.kind === "set" ? otherStates.map(varied) : otherStates);
  // A blank form hides what the act does with its values.
  const fillings = formTrials(run, facts).filter(({ key, pick }) =>
    pick.kind === "filled" && scenario.fieldsRead.has(key.slice("field:".length))
  );
  run.offer(fillings.map((each) => ({ ...each, variation: calls || changes })));
  if (changes && !calls && trigger.kind !== "set") run.covered.add(VISIBLE);
  // A view has run the hooks, and shows for itself what an event has done.
  if (trigger.kind === "fire") return;
  run.offer(questions(scenario, trigger.member.name));
  if (changes && !/Destroy$/.test(trigger.member.name)) return;
  const hooks = HOOKS.filter((name) => name !== trigger.member.name && facts.members.has(name));
  if (!calls || /Destroy$/.test(trigger.member.name)) run.offer(hooks.map(after).map(varied));
  for (const { origin } of subscribers(run).keys()) {
    run.offer([varied(quiet(flip(origin, { kind: "open" }, "has not ended")))]);
  }
}

/** Private state, and what a collection holds, shows through the members that read it. */
function questions({ run, stage: { facts, readers }, fieldsRead }: Scenario, own: string): Flip[] {
  const written = run.writes.slice(run.writesBefore)
    .flatMap(({ object, name }) => object === run.subject ? [name] : []);
  const isUnseen = (name: string): boolean => {
    const { internal, binding } = facts!.members.get(name) ?? {};
    return internal || (binding !== "query" && "iterate" in (run.subject!.props.get(name) ?? {}));
  };
  const members = [...written, ...fieldsRead].filter(isUnseen)
    .flatMap((name) => readers.get(name) ?? []).filter((member) => member !== own);
  return [...new Set(members)].map((member) =>
    varied(quiet({ key: SEQUEL, pick: { kind: "asks", member }, label: `${member} follows` }))
  );
}
