import type { Domain } from "../differential/domain.ts";
import { any, code, lines, mostly, names, numbered, perhaps } from "./pieces.ts";

const text = mostly(any("''", "'a'", "'abcd'", "'a@b.c'"), any("(yes ? 'a' : '')"), 25);
const number = any("0", "3", "5", "null");
const config = mostly(
  any(""),
  any(", { message: 'Bad' }", ", { when: ({ valueOf }) => valueOf(p.age) > 2 }"),
  4,
);

const textRule = (path: string) =>
  any(
    code`${any("required", "required", "email")}(${any(path)}${config});`,
    code`${any("minLength", "maxLength")}(${any(path)}, 2);`,
    code`pattern(${any(path)}, /^a+$/);`,
    code`validate(${any(path)}, ({ value }) => value() === 'a' ? { kind: 'own' } : undefined);`,
  );

const rule = any(
  textRule("p.name"),
  textRule("p.home.street"),
  code`${any("min", "max")}(p.age, 3${config});`,
  any("required(p.age);", "required(p.agreed);", "hide(required)(p.name);"),
  code`${any("disabled", "hidden", "readonly")}(p.${
    any("name", "home")
  }, ({ valueOf }) => valueOf(p.agreed));`,
  code`applyEach(p.tags, (tag) => { ${textRule("tag")} });`,
  code`applyWhen(p, ({ value }) => value().agreed, (p) => { ${textRule("p.name")} });`,
);

const field = any("f", "f", "f.name", "f.name", "f.age", "f.home", "f.home.street", "f.tags[0]");

const statement = any(
  perhaps(any(
    code`${any("f.name", "f.home.street", "f.tags[0]")}().value.set(${text});`,
    code`f.age().value.set(${number});`,
    any("f.agreed().value.update((on) => !on);", "f().markAsTouched();"),
    code`model.update((all) => ({ ...all, name: ${text} }));`,
    code`f.home().reset({ street: ${text} });`,
  )),
  code`log(#, ${field}().${any("valid", "invalid", "value", "disabled", "hidden", "touched")}());`,
  code`log(#, ${field}().errors().map(({ kind, message }) => [kind, message]));`,
  any(
    "log(#, model());",
    code`log(#, await submit(f, async () => { log(#, f().submitting()); return ${
      any("undefined", "undefined", "{ kind: 'server' }")
    }; }));`,
  ),
);

export const SIGNAL_FORMS: Domain = {
  name: "signal forms",
  injects: true,
  imports: {
    "@angular/core": ["signal"],
    "@angular/forms/signals": names(`applyEach applyWhen disabled email form hidden max maxLength
      min minLength pattern readonly required submit validate`),
  },
  programs: numbered(
    code`const model = signal({ name: ${text}, age: ${number}, agreed: false, home: { street: ${text} }, tags: [${text}] });
const f = form(model, (p) => {
${lines(rule, 1, 4)}
});
(async () => {
${lines(statement, 3, 10)}
})();`,
  ),
  floor: 0.7,
};
