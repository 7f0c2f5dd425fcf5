import { spyCalls } from "../interpreter/spy.ts";
import type { Trigger } from "../subject.ts";
import type { Explorer, Start } from "./explore.ts";
import { writtenFields } from "./fields.ts";

/** How many members a test may use to set one field, or to see it. */
const MAX_PER_FIELD = 2;

type Members = Map<string, string[]>;

/** Finds the members that give each field a value, hooks first, and those that only tell of it. */
export function scoutMembers(
  explorer: Explorer,
  triggers: readonly Trigger[],
  start: Start,
  found: Record<"writers" | "readers", Members>,
): void {
  const open = triggers.filter((each) => "member" in each)
    .filter(({ kind, member }) => kind !== "set" && !member.static && !member.hidden);
  const isHook = ({ member }: typeof open[number]): number =>
    Number(/^(ng|on)[A-Z]\w*Init$/.test(member.name));
  const uses: [Members, string, string][] = [];
  for (const trigger of open.sort((a, b) => isHook(b) - isHook(a))) {
    const { scenario: { run, error, listener, fieldsRead }, dead } = explorer.scout(trigger, start);
    if (dead || error) continue;
    const { name, returnType } = trigger.member;
    const written = writtenFields(run, run.subject!);
    if (listener ? !listener.failure && !listener.mayFail : trigger.kind === "call") {
      for (const field of written) uses.push([found.writers, field, name]);
    }
    const acts = written.size > 0 || spyCalls(run).some(({ acting }) => acting);
    const tells = !/^(void|Promise<void>|this)$/.test(returnType);
    for (const field of fieldsRead) {
      // A call may change what a field holds without setting it, or listen to it.
      const listens = run.subject!.props.get(field)?.kind === "stream" && acts;
      if (tells && !acts) uses.push([found.readers, field, name]);
      else if (!tells && (!acts || listens) && trigger.kind === "call") {
        uses.push([found.writers, field, name]);
      }
    }
  }
  for (const [members, field, name] of uses) {
    members.set(field, [...members.get(field) ?? [], name].slice(0, MAX_PER_FIELD));
  }
}
