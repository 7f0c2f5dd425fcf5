import ts from "typescript";
import type { SpecPlan } from "../../../plan/spec_plan.ts";
import { wordsOf } from "../../record/code_words.ts";
import { isSetUp, topicAround, topicKey } from "../../record/ownership.ts";
import { type Piece, piecesOf, titlesAround, within } from "../../record/pieces.ts";
import { NO_MARK, type SpecRecord } from "../../record/record_comment.ts";
import { MAKING, WHOLE } from "../../record/source_marks.ts";
import { SpecFile } from "../read/spec_file.ts";
import { callTo, isAssignment, isValueUse, nodesOf, valueAt } from "../read/syntax.ts";
import { applyEdits, type Edit, offsetAfter } from "../write/edits.ts";
import { likeness } from "./claims.ts";
import { declaredBy, usedBy, variableOf } from "./counterparts.ts";
import { variableName } from "./stored_data.ts";
import { StoredSpec } from "./stored_spec.ts";

/** A subject or a member that has another name. A subject's `member` is `WHOLE`. */
export interface Rename {
  readonly suite: Piece;
  readonly from: string;
  readonly to: string;
  readonly isSubject: boolean;
}

const ALIKE = 0.85;

/** Any other name is written in brackets and quotes, and its tests are written anew. */
const WORD = /^[\p{L}_$][\p{L}\d_$]*$/u;

/** Pairs what is gone from the source with what is new in it, by their code or else by their tests. */
export function findRenames(stored: StoredSpec, fresh: Piece, isSubject: boolean): Rename[] {
  const testWords = (tests: readonly Piece[]): string[] =>
    tests.flatMap(({ node }) => wordsOf(node));
  const made = within(fresh).filter(({ kind }) => kind === "test");
  const open = stored.topics.filter(({ recorded, name }) =>
    !recorded && name !== MAKING && (name === WHOLE) === isSubject
  );
  return stored.pieces.filter(({ kind }) => kind === "suite").flatMap((suite): Rename[] => {
    const titles = [...titlesAround(suite), suite.title!];
    if (titles.length !== (isSubject ? 1 : 2)) return [];
    const gone = stored.gone.find(({ key }) => key === topicKey(titles[0], titles[1] ?? WHOLE));
    if (!gone) return [];
    const own = testWords(within(suite).filter((piece) => stored.ours.tests.has(piece)));
    const [best] = open.filter(({ subject }) => isSubject || subject === titles[0]).map((topic) => {
      const to = isSubject ? topic.subject : topic.name;
      const tests = made.filter((test) =>
        isSubject ? titlesAround(test)[0] === to : topicAround(test, stored.marks) === topic.key
      );
      const alike = likeness(own.map((word) => word === suite.title ? to : word), testWords(tests));
      return {
        topic,
        to,
        score: alike + (gone.marks.includes(topic.mark) && (!isSubject || alike > 0.6) ? 1 : 0),
      };
    }).sort((a, b) => b.score - a.score);
    // A class that has become a function is another subject.
    const isCalled = (root: Piece, name: string): boolean =>
      nodesOf(root.node).some((node) =>
        ts.isCallExpression(node) && node.expression.getText() === name
      );
    if (best && isSubject && isCalled(stored.root, suite.title!) !== isCalled(fresh, best.to)) {
      return [];
    }
    if (!best || best.score < ALIKE || ![suite.title!, best.to].every((name) => WORD.test(name))) {
      return [];
    }
    open.splice(open.indexOf(best.topic), 1);
    return [{ suite, from: suite.title!, to: best.to, isSubject }];
  });
}

/** Gives our pieces the new names, and the record their new hashes. */
export function renamed(
  stored: StoredSpec,
  renames: readonly Rename[],
): { edits: Edit[]; stored: StoredSpec } {
  const { spec, record } = stored;
  const edits = renames.flatMap(({ suite, from, to, isSubject }) => {
    const top = isSubject ? stored.root : suite.parent!;
    const nodes = within(top).filter((piece) => stored.isOurs(piece) && !piece.body).flatMap((
      { node },
    ) => nodesOf(node));
    const names = nodes.filter(ts.isIdentifier).filter((node) => node.text === from).filter(
      (node) => {
        const { parent } = node;
        if (isSubject) return isValueUse(node) || ts.isTypeNode(parent);
        // A double may have a method of the same name, which the compiler still finds.
        return ts.isPropertyAccessExpression(parent) && parent.name === node &&
          (stored.faults.some(({ at }) => at === node.getStart()) ||
            (stored.faults.length === 0 && !callTo(parent.parent, /^expect$/)));
      },
    );
    const title = nodesOf(suite.node).find(ts.isStringLiteralLike)!;
    return [
      ...title.text === from ? [{ at: title.getStart() + 1, removes: from.length, text: to }] : [],
      ...names.map((node) => ({ at: node.getStart(), removes: from.length, text: to })),
    ];
  }).sort((a, b) => a.at - b.at);
  const after = new SpecFile(spec.path, applyEdits(spec.text, edits), spec.origins);
  const pieces = within(piecesOf(after.file));
  const hashes = new Map(
    stored.pieces.flatMap((piece, index) =>
      stored.isOurs(piece) ? [[piece.hash, pieces[index].hash]] : []
    ),
  );
  const keys = new Map(renames.flatMap(({ suite, from, to, isSubject }) => {
    const [subject] = titlesAround(suite);
    if (!isSubject) return [[topicKey(subject, from), topicKey(subject, to)]];
    const members = [
      ...stored.marks.topics.get(to)!.keys(),
      ...suite.children.flatMap(({ title }) => title ?? []),
    ];
    return members.map((member) => [topicKey(from, member), topicKey(to, member)] as const);
  }));
  const moved: SpecRecord = {
    ...record,
    source: [NO_MARK],
    lines: record.lines.map((hash) => hashes.get(hash) ?? hash),
    topics: record.topics.map((topic) => ({
      ...topic,
      key: keys.get(topic.key) ?? topic.key,
      tests: topic.tests.map((test) => ({ ...test, hash: hashes.get(test.hash) ?? test.hash })),
    })),
  };
  const faults = stored.faults.filter((fault) => !edits.some(({ at }) => at === fault.at))
    .map((fault) => ({
      ...fault,
      at: offsetAfter(fault.at, edits.filter(({ at }) => at < fault.at)),
    }));
  return { edits, stored: new StoredSpec(after, moved, stored.marks, faults) };
}

/** The plan, with each double under the name that the stored spec has for the same class or token. */
export function withStoredNames(plan: SpecPlan, stored: StoredSpec, fresh: Piece): SpecPlan {
  const [before, after] = [stored.root, fresh].map(doublesIn);
  const subjects = plan.subjects.map((subject) => {
    const taken = new Set(subject.doubles.map(({ name }) => variableName(name)));
    const names = new Map(subject.doubles.flatMap(({ name }) => {
      const own = variableName(name);
      const signs = before.has(own) ? [] : after.get(own) ?? [];
      const [old] = [...before].find(([each, known]) =>
        !taken.has(each) && known.some((sign) =>
          signs.includes(sign)
        )
      ) ?? [];
      return old === undefined ? [] : (taken.add(old), [[name, old] as const]);
    }));
    if (names.size === 0) return subject;
    const doubles = subject.doubles.map((double) => ({
      ...double,
      name: names.get(double.name) ?? double.name,
    }));
    return { ...withNames({ ...subject, doubles }, names), outline: subject.outline };
  });
  return { ...plan, subjects };
}

function withNames<Part>(part: Part, names: ReadonlyMap<unknown, string>): Part {
  if (Array.isArray(part)) return part.map((item) => withNames(item, names)) as Part;
  if (typeof part !== "object" || part?.constructor !== Object) return part;
  const isDouble = "kind" in part && part.kind === "double";
  return Object.fromEntries(
    Object.entries(part).map(([key, value]) => {
      if (key === "openings") return [key, value];
      return [
        key,
        ((key === "double" || (isDouble && key === "name")) && names.get(value)) ||
        withNames(value, names),
      ];
    }),
  ) as Part;
}

/** By the variable of each double of a set-up, what it stands for: its class, its type or its token. */
export function doublesIn(root: Piece): Map<string, string[]> {
  const found = new Map<string, string[]>();
  const note = (name: string, sign: string): void =>
    void found.set(name, [...found.get(name) ?? [], sign]);
  for (const line of within(root).filter(({ kind }) => kind === "line")) {
    const variable = variableOf(line);
    for (const node of nodesOf(line.node)) {
      const [token, value] = [valueAt(node, "provide"), valueAt(node, "useValue")];
      if (token && value && ts.isIdentifier(value)) note(value.text, token.getText());
      const made = (ts.isVariableDeclaration(node.parent) || isAssignment(node.parent)) &&
        callTo(node, /autoSpy$/i);
      const [sign] = made
        ? [
          ...made.arguments.filter((each) => !ts.isObjectLiteralExpression(each)),
          ...made.typeArguments ?? [],
        ]
        : [];
      if (variable !== undefined && sign) note(variable, sign.getText());
    }
  }
  return found;
}

/** A new spec, with its `setup()` functions under the names that the stored tests call them by. */
export function withStoredFunctions(made: SpecFile, stored: StoredSpec): SpecFile {
  const fresh = piecesOf(made.file);
  const setUpOf = (root: Piece, suite: Piece | undefined): string | undefined => {
    const used = new Set(
      suite ? within(suite).filter((each) => !isSetUp(each)).flatMap(usedBy) : [],
    );
    return root.children.filter((each) =>
      each.kind === "holder" && each.children.some(({ kind }) => kind === "holder") &&
      (root === fresh || stored.isOurs(each) || each.children.some((line) => stored.isOurs(line)))
    )
      .flatMap(declaredBy).find((name) => used.has(name));
  };
  const names = new Map(
    fresh.children.filter(({ kind }) => kind === "suite").flatMap((suite) => {
      const [from, to] = [
        setUpOf(fresh, suite),
        setUpOf(stored.root, stored.suiteOf(suite.title!)),
      ];
      return from !== undefined && to !== undefined && from !== to ? [[from, to] as const] : [];
    }),
  );
  const edits = made.nodes.filter(ts.isIdentifier)
    .filter((node) =>
      names.has(node.text) && (ts.isFunctionDeclaration(node.parent) || isValueUse(node))
    )
    .map((node) => ({
      at: node.getStart(),
      removes: node.text.length,
      text: names.get(node.text)!,
    }));
  return edits.length === 0
    ? made
    : new SpecFile(made.path, applyEdits(made.text, edits), made.origins);
}
