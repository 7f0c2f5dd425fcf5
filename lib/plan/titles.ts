import type { Draft } from "./drafts.ts";

const MAX_CONDITIONS = 2;
const MAX_OBJECTS = 2;

function occasion({ trigger }: Draft): string {
  if (!("member" in trigger)) {
    return trigger.kind === "effects" ? "its effects run" : "it is constructed";
  }
  return `${trigger.member.name} is ${{ call: "called", read: "read", set: "set" }[trigger.kind]}`;
}

/** Such as "call cart.submit and router.navigate". It names the first two kinds of expectation. */
function promise({ claims, act }: Draft): string {
  const failure = act.claim && /^(throw|reject|fail)$/.test(act.claim.verb)
    ? [act.claim]
    : undefined;
  const omitted = claims.filter(({ verb }) => verb === "not call");
  const others = claims.filter(({ verb }) => verb !== "not call" && verb !== "");
  const all = failure ?? [...others, ...act.claim ? [act.claim] : [], ...omitted];
  const verbs = [...new Set(all.map(({ verb }) => verb))];
  const shown = omitted.length && !failure
    ? [...new Set([verbs[0], "not call"])]
    : verbs.slice(0, 2);
  return shown.map((verb) => {
    const objects = [
      ...new Set(all.filter((claim) => claim.verb === verb).map(({ object }) => object)),
    ];
    const limit = shown.length > 1 && objects.length > MAX_OBJECTS ? 1 : MAX_OBJECTS;
    const rest = objects.length > limit ? [`${objects.length - limit} more`] : [];
    const named = [...objects.slice(0, limit), ...rest];
    return `${verb} ${
      named.length > 2
        ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)}`
        : named.join(" and ")
    }`.trim();
  }).join(", and ") || "complete";
}

export function titleOf(draft: Draft): string {
  if (draft.trigger.kind === "render") return "should render";
  if (draft.todo !== undefined) return `when ${occasion(draft)}`;
  const when = [occasion(draft), ...draft.trace.conditions.slice(-MAX_CONDITIONS)].join(" and ");
  return `when ${when} it should ${promise(draft)}`;
}
