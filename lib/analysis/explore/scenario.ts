import type ts from "typescript";
import type { ClassFacts } from "../class_facts.ts";
import type { Dependencies } from "../dependencies.ts";
import { get, set } from "../interpreter/access.ts";
import { apply, call } from "../interpreter/calls.ts";
import { varied } from "../interpreter/choice.ts";
import { symbolValue } from "../interpreter/module_values.ts";
import { drain, isBusy, outcomeOf, queueOf, toPromise } from "../interpreter/promise_queue.ts";
import { Dead, type Run, Thrown } from "../interpreter/run.ts";
import type { Slot } from "../interpreter/slot.ts";
import { lend } from "../interpreter/unfollowed.ts";
import {
  type ObjectValue,
  type PromiseValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../interpreter/value.ts";
import { releaseClock } from "../models/language/still_sources.ts";
import { advance } from "../models/language/timers.ts";
import { injectorOf, runEffects } from "../models/libraries/angular.ts";
import { isForm } from "../models/libraries/forms/form_filling.ts";
import { isOperator, subscribe } from "../models/libraries/rxjs/streams.ts";
import { LOADED, resourcesOf } from "../models/libraries/signals/resource_state.ts";
import type { ViewFacts } from "../page_facts.ts";
import type { Trigger } from "../subject.ts";
import type { Outcome } from "../trace.ts";
import { argumentSamples } from "./arguments.ts";
import { type Callback, heldInFields } from "./callbacks.ts";
import { Exchanges, type Taken } from "./exchanges.ts";
import {
  arrangeFields,
  type FieldStep,
  typeOfMember,
  watchFields,
  watchRules,
  type Writers,
} from "./fields.ts";
import { enterChosen, type FormEntry, heardControls } from "./form_entries.ts";
import { intercept } from "./interception.ts";
import { Listener } from "./listener.ts";
import { loadResources } from "./loading.ts";
import { isMisfit } from "./misfit.ts";
import { observe } from "./observe.ts";
import { playPrelude, type Prelude } from "./prelude.ts";
import { SEQUEL, Sequel } from "./sequel.ts";
import { arrangeState, type StateStep, watchState } from "./store_state.ts";
import { supplied } from "./supplied.ts";
import type { Viewing } from "./viewing.ts";
import { CLOCK, offerViewpoints } from "./viewpoints.ts";
import { Watch } from "./watch.ts";

/** What all scenarios of one subject have in common. */
export interface Stage {
  readonly symbol: ts.Symbol;
  readonly facts?: ClassFacts;
  readonly dependencies: Dependencies;
  readonly abstractMembers?: readonly string[];
  readonly writers: Writers;
  /** The members that tell something of each field and do nothing else, by the field's name. */
  readonly readers: Writers;
  /** The class or function under test, where that is not the export itself. */
  value?(run: Run, dependencies: Dependencies): Value;
  /** Whether a test can patch the state of a signal store that protects it. */
  readonly unprotects?: boolean;
  /** The function or method that a test reaches by sending a request. */
  readonly interceptor?: string;
  /** Whether a field without a value hides what its prototype has. */
  readonly definesFields?: boolean;
  /** The signature by which a test calls or sets a member. */
  signature(member: string): ts.Signature | undefined;
  viewing?(run: Run, view: ViewFacts): Viewing;
}

/** The key of the hint that the test will not await the act, and so cannot wait for a library. */
const UNAWAITED = "unawaited";

export type ScenarioStep =
  | FieldStep
  | StateStep
  | Prelude
  | { readonly kind: "exchange"; readonly taken: Taken }
  | { readonly kind: "settle" | "detectChanges" | "flush" };

/** One test, played through: build, arrange, act, and wait for what follows. */
export class Scenario {
  readonly steps: ScenarioStep[] = [];
  args: readonly Slot[] = [];
  resultArgs?: readonly Slot[];
  through?: string;
  intercepts?: string;
  result: Value = UNDEFINED;
  /** The declared type of the result, as the test gets it. */
  resultType?: ts.Type;
  error?: Value;
  listener?: Listener;
  watch?: Watch;
  viewing?: Viewing;
  /** The requests that follow the act. */
  exchanges: readonly Taken[] = [];
  readonly backend: Exchanges;
  awaits = false;
  /** Whether the test can await the act only once it has moved the clock. */
  awaitsLate = false;
  advance?: number;
  /** Whether work goes on in promises that the act does not give. */
  settles = false;
  /** The rounds that resources are given after the act. */
  loads = 0;
  sequel?: Sequel;
  /** The fields that the act reads. */
  fieldsRead: ReadonlySet<string> = new Set();
  /** What the test enters into a form once the act has begun to listen to it. */
  entry?: FormEntry;
  /** The callbacks that the fields held, and the controls that were listened to, before the act. */
  heldBefore: readonly Callback[] = [];
  heardBefore: readonly string[] = [];
  #unawaited?: { promise: PromiseValue; declared?: ts.Type };

  /** `original` is the test that a mutant is held against. */
  constructor(
    readonly run: Run,
    readonly stage: Stage,
    readonly trigger: Trigger,
    readonly original?: Scenario,
  ) {
    this.backend = new Exchanges(run);
  }

  /** Throws `Dead` if the test could not pass, and `Restart` if its samples changed. */
  play(): void {
    const { run, stage, trigger } = this;
    const owner = stage.value?.(run, stage.dependencies) ?? symbolValue(run, stage.symbol);
    const isStatic = "member" in trigger && trigger.member.static;
    if (trigger.kind === "render" && trigger.obstacle) throw new Dead(trigger.obstacle);
    const viewing = this.viewing = "view" in trigger
      ? stage.viewing!(run, trigger.view)
      : undefined;
    injectorOf(run).rendering = viewing && ((token) => viewing.part(token));
    const target = stage.facts && !isStatic ? this.#build(owner, stage.facts) : owner;
    run.built = true;
    run.writesBefore = run.writes.length;
    this.watch = new Watch(run, stage.facts, trigger.kind === "construct");
    if (trigger.kind !== "construct" && trigger.kind !== "render" && !run.mutant) {
      this.heldBefore = heldInFields(run, stage.facts);
    }
    if (trigger.kind === "call" && !run.mutant) {
      this.heardBefore = heardControls(run, stage.facts).map(({ key }) => key);
    }
    run.acting = true;
    try {
      this.#act(target);
      if ("member" in trigger && trigger.kind !== "read") this.watch.follow();
      if (trigger.kind === "call") this.entry = enterChosen(run, stage.facts);
    } catch (signal) {
      if (!(signal instanceof Thrown)) throw signal;
      if (!("member" in trigger)) throw new Dead("it throws on its samples");
      this.error = signal.value;
    }
    this.#finish();
  }

  outcome(): Outcome {
    const { run, error, listener, result, resultType } = this;
    if (run.flow.mayHaveThrown || listener?.mayFail) return { kind: "unsure", risk: run.flow.risk };
    const failure = error ?? listener?.failure;
    if (failure) return { kind: "throws", error: observe(run, failure) };
    return listener
      ? { kind: "emits", ...listener.emissions() }
      : { kind: "returns", value: observe(run, result), misfit: isMisfit(run, result, resultType) };
  }

  #build(owner: Value, facts: ClassFacts): ObjectValue {
    const { run, stage } = this;
    if (owner.kind !== "function" || !owner.initialise) {
      throw new Dead("its class cannot be followed");
    }
    const subject: ObjectValue = { ...run.object(), class: owner };
    run.subject = subject;
    if (stage.abstractMembers?.length) {
      const subclass = stage.dependencies.subclass(run, facts.type, stage.abstractMembers);
      subject.model = (name) =>
        stage.abstractMembers!.includes(name) ? get(run, subclass, name) : undefined;
    }
    const constructs = this.trigger.kind === "construct";
    // What a view shows may be decided as early as this.
    run.acting = constructs || this.trigger.kind === "render";
    subject.onRead = (name, value) => {
      if (facts.members.get(name)?.binding !== "foreign" || run.built) return value;
      return supplied(run, stage, name);
    };
    try {
      owner.initialise(subject, stage.dependencies.arguments(run));
      run.built = true;
      this.steps.push(
        ...arrangeFields(run, facts, subject, "view" in this.trigger && !!this.trigger.view.host),
      );
      // What the constructor has started may still set the state.
      if (!constructs) this.#settle();
      const patches = arrangeState(run, stage, subject);
      this.steps.push(...patches);
      if (constructs) return watchRules(run, facts, subject), subject;
      if (patches.length > 0) this.#settle();
      this.fieldsRead = watchFields(run, facts, subject, stage.writers);
      const preludes = [...run.choices.values()].flatMap((pick) =>
        pick.kind === "after" && !(this.viewing && /^ng[A-Z]/.test(pick.member))
          ? [pick.member]
          : []
      );
      preludes.sort((a, b) => Number(b.startsWith("ng")) - Number(a.startsWith("ng")));
      for (const member of preludes) {
        this.steps.push(playPrelude(run, stage, subject, member));
        this.#settle();
      }
      if (run.choices.has(LOADED)) this.#load();
      watchState(run, stage);
      if (this.trigger.kind === "fire") {
        this.#render();
        this.steps.push({ kind: "detectChanges" });
        this.#settle();
        this.viewing!.approach(this.trigger.event);
      }
    } catch (signal) {
      throw signal instanceof Thrown ? new Dead("it throws before the test can act") : signal;
    }
    return subject;
  }

  #render(): void {
    this.viewing!.render(
      this.steps.flatMap((step) => step.kind === "input" ? step.field.name : []),
    );
  }

  /** Lets the resources load before the act. */
  #load(): void {
    const { run, viewing } = this;
    const flush = (): void => viewing ? this.#render() : runEffects(run);
    for (const round of loadResources(this.backend, "before", flush)) {
      this.steps.push(
        { kind: viewing ? "detectChanges" : "flush" },
        ...round.map((taken) => ({ kind: "exchange" as const, taken })),
        { kind: "settle" },
      );
    }
  }

  /** Lets them load what the act has asked for. */
  #reload(): void {
    const { run, trigger: { kind } } = this;
    if (kind !== "effects" && !(run.choices.has(LOADED) && /^(call|set|fire)$/.test(kind))) return;
    const flush = (): void => kind === "fire" ? this.#render() : runEffects(run);
    const rounds = loadResources(this.backend, "after", flush);
    this.loads = rounds.length;
    this.exchanges = [
      ...this.exchanges,
      ...rounds.flatMap((all, round) => all.map((taken) => ({ ...taken, round }))),
    ];
    // Versions of Angular differ on whether a value that is there at once takes a turn.
    this.settles ||= kind === "effects" && resourcesOf(run).length > 0;
  }

  #settle(): void {
    const { run } = this;
    this.steps.push(...this.backend.serve().map((taken) => ({ kind: "exchange" as const, taken })));
    if (!queueOf(run).floating && !isBusy(run)) return;
    drain(run);
    queueOf(run).floating = false;
    this.steps.push({ kind: "settle" });
  }

  #act(target: Value): void {
    const { run, stage, trigger } = this;
    if (trigger.kind === "effects") return runEffects(run);
    if (trigger.kind === "render") return this.#render(), this.viewing!.look();
    if (trigger.kind === "fire") {
      const { args, result } = this.viewing!.fire();
      this.args = args;
      queueOf(run).floating ||= result.kind === "promise";
    }
    if (!("member" in trigger)) return;
    const { name } = trigger.member;
    const signature = stage.signature(trigger.member.static ? `static ${name}` : name);
    if (trigger.kind === "read") {
      this.#deliver(get(run, target, name), undefined);
      if (!this.resultArgs && !this.awaits) this.resultType = typeOfMember(run, stage.facts!, name);
      return;
    }
    if (trigger.kind === "set") {
      this.args = argumentSamples(run, name, signature);
      return set(run, target, name, this.args[0]?.value ?? UNDEFINED);
    }
    const callee = this.#inner(
      stage.facts || trigger.member.static ? get(run, target, name) : target,
    );
    if (name === stage.interceptor) {
      const { verb, args, result } = intercept(run, callee, target);
      this.intercepts = verb;
      this.args = args;
      return this.#receive(result, undefined);
    }
    this.args = argumentSamples(run, name, signature, callee);
    this.awaits = trigger.member.async;
    const result = call(callee, { run, self: target, args: this.args.map(({ value }) => value) });
    this.#deliver(result, signature?.getReturnType());
  }

  /** A selector's own code is its projector, which needs no state but what it selects from. */
  #inner(callee: Value): Value {
    const projector = callee.kind === "function" && callee.props.get("projector");
    if (!projector || projector.kind !== "function" || !projector.parameters) return callee;
    this.through = "projector";
    return projector;
  }

  /** Takes a result as its user would: calls it, awaits it, subscribes to it. */
  #deliver(given: Value, type: ts.Type | undefined): void {
    const { run } = this;
    let result = this.through || !type ? given : this.#inner(given);
    // A decorator does nothing that a test can see without a class to put it on.
    const inner = type?.aliasSymbol?.name.endsWith("Decorator")
      ? undefined
      : type?.getCallSignatures()[0];
    if (
      result.kind === "function" &&
      ((result.signal && (inner || !type)) ||
        (inner && (result.node || result !== given || isOperator(result))))
    ) {
      this.resultArgs = argumentSamples(run, "result", inner, result);
      this.awaits = false;
      result = apply(run, result, ...this.resultArgs.map(({ value }) => value));
    }
    this.result = UNKNOWN;
    const declared = this.resultArgs ? inner?.getReturnType() : type;
    const vague = result.kind === "unknown" && this.awaits;
    if (vague) result = toPromise(run, result);
    if (result.kind === "promise") {
      if (!run.hints.has(UNAWAITED)) drain(run, result);
      // A promise that may never settle must not be awaited.
      if (result.state === "pending" || result.unsure) run.hint(UNAWAITED, { needed: true });
      this.awaits = !run.hints.has(UNAWAITED);
      queueOf(run).floating ||= !this.awaits;
      if (!this.awaits) return void (this.#unawaited = { promise: result, declared });
      result.handled = true;
      const outcome = outcomeOf(run, result);
      result = vague ? UNKNOWN : outcome;
    } else this.awaits = false;
    this.#receive(result, declared);
  }

  #receive(result: Value, declared: ts.Type | undefined): void {
    const { run } = this;
    this.resultType = declared && this.awaits ? run.checker.getAwaitedType(declared) : declared;
    if (isForm(result) && this.resultType?.getProperty("getRawValue")) {
      this.watch!.returnedForm = result;
    }
    // An answer that is always the same would pass for a condition that is gone.
    if (result.kind === "primitive" && typeof result.value === "boolean") {
      run.offer(result.flips?.map(varied));
    }
    // A run would subscribe to what may be a stream, so its uses are arranged.
    for (const each of result.kind === "unknown" && result.candidates || []) {
      if (each.kind === "stream" && !each.origin) lend(run, each, []);
    }
    if (result.kind !== "stream") this.result = result;
    else subscribe(run, result, this.listener = new Listener(run));
  }

  /** Awaits a promise that moving the clock has settled, or else tolerates its failure. */
  #collect(wasPending: boolean): void {
    if (!this.#unawaited) return;
    const { promise, declared } = this.#unawaited;
    const { state, value, unsure, mayReject } = promise;
    promise.handled = true;
    if (!wasPending || state === "pending" || unsure || mayReject || value.kind === "stream") {
      this.run.flow.mayHaveThrown ||= mayReject || state === "rejected";
      return;
    }
    this.awaits = this.awaitsLate = true;
    if (state === "rejected") this.error = value;
    else this.#receive(value, declared);
  }

  #finish(): void {
    const { run } = this;
    const { original, trigger, backend } = this;
    const awaited = this.#unawaited?.promise;
    // A rendering is looked at before any response comes.
    const early = trigger.kind === "render" ? [] : backend.serve(awaited);
    drain(run);
    const wasPending = awaited?.state === "pending";
    const waits = original
      ? original.advance !== undefined
      : trigger.kind !== "render" && !run.choices.has(CLOCK);
    const failed = early.length > 0 && awaited?.state === "rejected";
    if (waits) this.advance = advance(run, original?.advance);
    if (failed && this.advance !== undefined) throw new Dead("it leaves a promise rejected");
    const floats = queueOf(run).floating ||
      (this.advance !== undefined && early.length > 0 && !!awaited);
    const late = this.advance === undefined ? [] : backend.serve(awaited);
    this.exchanges = [
      ...early,
      ...late.map((taken) => ({ ...taken, late: true, settles: taken.settles || floats })),
    ];
    this.#collect(wasPending || early.length > 0);
    this.settles = floats || queueOf(run).floating;
    this.#reload();
    if (trigger.kind === "fire") {
      this.viewing!.finish(this.settles || this.loads > 0 || this.advance !== undefined);
    }
    const then = run.choices.get(SEQUEL);
    if (then?.kind === "asks" || then?.kind === "callsBack") {
      if (this.error || this.awaitsLate) throw new Dead("nothing can follow its act");
      (this.sequel = new Sequel(run, then)).play(this.stage);
    }
    if (queueOf(run).waitsForLibrary) releaseClock(run);
    this.watch!.look();
    if (!run.mutant) offerViewpoints(this);
    const { mayHaveThrown } = run.flow;
    run.acting = false;
    // Moving the clock also lets Angular run the pending effects.
    if (this.advance !== undefined && this.trigger.kind !== "effects") {
      run.maybe(() => runEffects(run));
    }
    for (const work of injectorOf(run).teardown) run.maybe(work);
    run.flow.mayHaveThrown = mayHaveThrown;
    if (queueOf(run).rejections.some(({ handled }) => !handled)) {
      throw new Dead("it leaves a promise rejected");
    }
  }
}
