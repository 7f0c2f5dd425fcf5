import fc from "fast-check";

const DEPENDENCIES = ["api", "log", "clock", "store"] as const;
export const classOf = (name: string) => name[0].toUpperCase() + name.slice(1);
export const SERVICES = DEPENDENCIES.map((name) =>
  `export class ${classOf(name)} {
  settings = { limit: 1 };
  send(text: string): void {}
  isOn(): boolean { return true; }
  find(id: number): Promise<{ name: string }> { return Promise.resolve({ name: '' }); }
}
`
).join("");

const MEMBERS = [
  (name: string, on: string) => `${name}(text: string): void { this.${on}.send(text); }`,
  (name: string, on: string) => `${name}(): number { return this.${on}.isOn() ? 1 : 0; }`,
  (name: string, on: string) => `async ${name}() { return (await this.${on}.find(1)).name; }`,
  (name: string, on: string) => `get ${name}(): number { return this.${on}.settings.limit; }`,
  (name: string, on: string) => `set ${name}(text: string) { this.${on}.send(text); }`,
  (name: string, on: string) => `${name} = () => this.${on}.send('${name}');`,
  (name: string) => `static ${name}(n: number): number { return n * 2; }`,
];

/** A class with some dependencies, and members that use them. */
export const shape = fc.record({
  dependencies: fc.shuffledSubarray([...DEPENDENCIES], { minLength: 1 }),
  members: fc.uniqueArray(
    fc.tuple(
      fc.constantFrom("save", "saveAll", "send", "find", "build"),
      fc.nat(MEMBERS.length - 1),
      fc.nat(3),
    ),
    { selector: ([name]) => name, minLength: 1 },
  ),
});

export type Shape = typeof shape extends fc.Arbitrary<infer Value> ? Value : never;

export function sourceOf({ dependencies, members }: Shape) {
  return `import { Api, Clock, Log, Store } from '../services';
export class Cart {
  constructor(${dependencies.map((name) => `private ${name}: ${classOf(name)}`).join(", ")}) {}
  ${
    members.map(([name, form, on]) => MEMBERS[form](name, dependencies[on % dependencies.length]))
      .join("\n  ")
  }
}
`;
}
