import { fingerprint } from "../../fingerprint.ts";
import type { Code, Statement } from "../../plan/code.ts";
import { MAX_LISTS } from "../../plan/expectations.ts";
import { isExact } from "../../plan/expected.ts";
import { expectation, literal } from "../../plan/make_code.ts";
import type { Claim, Sketch } from "../../plan/sketch.ts";
import { checksOf, type Expectation } from "./probe_plan.ts";
import type { Asides, Recorder, Spot } from "./recorder.ts";
import { at, type Seen, type Sighting, valueOf } from "./sighting.ts";

/** One test's predictions, held against what was seen. It counts what it changes. */
export class Review {
  recorded = 0;
  corrected = 0;
  readonly #checks: readonly Expectation[];

  /** Without a `recorder`, it only strikes out what does not hold. */
  constructor(sketch: Sketch, readonly sighting: Sighting, readonly recorder?: Recorder) {
    this.#checks = checksOf(sketch);
  }

  holds(statement: Statement): boolean {
    return statement.kind !== "expect" || valueOf(this.#seen("holds", statement)) === true;
  }

  /** Expectations for a value that the plan said nothing of. */
  record(spot: Spot, seen: Seen): Statement[] {
    const assert = this.recorder?.equalities(spot, seen) ?? [];
    if (assert.length > 0) this.recorded++;
    return assert;
  }

  claim(claim: Claim): Claim {
    const [first] = claim.assert;
    if (first?.kind === "expect" && first.matcher.startsWith("toHaveBeenCalled")) {
      return this.#callClaim(claim, first);
    }
    const opaque = claim.verb.endsWith("emit");
    const assert = claim.assert.flatMap((statement) => this.value(statement, opaque));
    const detail = claim.assert.every((each) => this.holds(each)) ? claim.detail : undefined;
    const verb = assert.length > 0 || claim.implicit ? claim.verb : "";
    return { ...claim, assert: distinct(assert), verb, detail };
  }

  /** An expectation of a value: as it is, more exact, or put right. */
  value(statement: Statement, opaque: boolean): Statement[] {
    if (statement.kind !== "expect") return [statement];
    const seen = this.#seen("actual", statement);
    const spot = { code: statement.actual, opaque };
    if (!this.holds(statement)) {
      this.corrected++;
      const isValue = !statement.not && statement.matcher !== "toContain";
      return seen && isValue && this.recorder?.equalities(spot, seen) || [];
    }
    const [held] = statement.args;
    if (!seen || statement.not || statement.matcher !== "toEqual" || isExact(held)) {
      return [statement];
    }
    return this.#better([statement], this.recorder?.equalities(spot, seen, held));
  }

  /** What to expect of a spy whose calls were seen as `[how many came before the act, all]`. */
  calls(spy: Code, seen: Seen | undefined): Statement[] {
    const [count, all] = seen?.kind === "array" ? seen.items : [];
    const before = valueOf(count);
    if (typeof before !== "number" || all.kind !== "array" || all.length <= before) return [];
    const lists = all.items.slice(before, before + MAX_LISTS)
      .map((args, index) => this.#calledWith(spy, args, before + index));
    const assert = distinct(lists.flat());
    const said = assert.filter((each) => each.kind === "expect" && each.actual === spy).length;
    const times = expectation(spy, "toHaveBeenCalledTimes", literal(all.length));
    if (before > 0 || (all.length > 1 && said < all.length)) return [...assert, times];
    return said > 0 ? assert : [expectation(spy, "toHaveBeenCalled"), ...assert];
  }

  #callClaim(claim: Claim, first: Expectation): Claim {
    const seen = this.#seen("actual", first);
    if (!claim.assert.every((statement) => this.holds(statement))) {
      if (!claim.tentative) this.corrected++;
      const assert = this.calls(first.actual, seen);
      const verb = claim.verb === "not call" ? "call" : claim.verb;
      return { ...claim, assert, verb: assert.length > 0 ? verb : "" };
    }
    const assert = claim.assert.flatMap((statement) => {
      if (statement.kind !== "expect" || statement.not || claim.loose) return [statement];
      if (statement.matcher === "toHaveBeenCalled" && claim.verb === "call") {
        return this.#better([statement], this.calls(statement.actual, seen));
      }
      const index = valueOf(this.#seen("call", statement));
      const all = seen?.kind === "array" ? seen.items[1] : undefined;
      if (typeof index !== "number" || all?.kind !== "array" || !all.items[index]) {
        return [statement];
      }
      const exact = this.#calledWith(statement.actual, all.items[index], index, statement.args);
      return this.#better([statement], exact);
    });
    return { ...claim, assert: distinct(assert) };
  }

  #calledWith(spy: Code, seen: Seen, call: number, held: readonly Code[] = []): Statement[] {
    const { recorder } = this;
    if (!recorder || seen.kind !== "array" || seen.items.length < seen.length) return [];
    const asides: Asides = [];
    const args = seen.items.map((arg, index) => {
      const code: Code = { kind: "member", target: { kind: "argsOf", spy, call }, name: index };
      return recorder.expected({ code }, arg, asides, held[index]);
    });
    if (args.includes(undefined)) return asides;
    return [expectation(spy, "toHaveBeenCalledWith", ...args as Code[]), ...asides];
  }

  #better(planned: Statement[], found: Statement[] = []): Statement[] {
    const said = (list: Statement[]): string =>
      fingerprint(list.map((each) => each.kind === "expect" && [each.actual, each.args]));
    if (found.length === 0 || said(found) === said(planned)) return planned;
    this.recorded++;
    return found;
  }

  #seen(what: string, statement: Expectation): Seen | undefined {
    return at(this.sighting, what, this.#checks.indexOf(statement));
  }
}

export function distinct(statements: readonly Statement[]): Statement[] {
  return [...new Map(statements.map((each) => [fingerprint(each), each])).values()];
}
