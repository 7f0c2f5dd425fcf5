import { assertMigrates } from "./assert_migrates.ts";

const CHANGES = {
  "theme-props": [
    { name: "$chip-color", replaceWith: "$color", owner: "chip-theme" },
    { name: "gone", remove: true, owner: "chip-theme" },
    { name: "$lost", remove: true, owner: "chip-theme" },
  ],
};
const C = "«$chip-color→$color»";

const CASES: Record<string, [string, ...RegExp[]]> = {
  "functions, mixins and namespaces": [
    `$a: chip-theme(${C}: $chip-color);\n.a { @include ui.chip-theme (${C} : red) { b: c } }
    .b { @include chip_theme(«$chip_color→$color»: red) }`,
  ],
  "only that owner": [
    `$a: my-chip-theme($chip-color: chip-theme(${C}: f($chip-color: 1), $map: ($gone: 1)));`,
  ],
  "not its definition": [`@mixin chip-theme($chip-color: red, $gone: 1) { a: $chip-color; }`],
  "not comments or strings, but interpolation": [
    `// chip-theme($gone: 1)\na { b: "chip-theme($gone: 1) #{chip-theme(${C}: ")")}" ` +
    `/* chip-theme($gone: 1) */ url(http://a.b/c) chip-theme(${C}: 1) }`,
  ],
  "removal from one line": [
    `$a: chip-theme(«$gone: (a: 1, b: 2), $lost: 'a,b', →»$b: 1);
    $b: chip-theme($a: 1,« $gone: 1,→» $b: 1«, $lost: f(1, 2)→»);
    $c: chip-theme(«$gone: 1→»);`,
  ],
  "removal of lines": [
    `$a: chip-theme(\r\n«  $gone: 1,\r\n→»  $a: 1«,→» // it's kept\r\n«  $lost: 2\r\n→»);
    $b: chip-theme(\n  ${C}: 1,\n«  $gone: 1,\n→»);`,
  ],
  "a name that is taken": [`$a: chip-theme($chip-color: 1, $color: 2);`, /already has \$color/],
};
for (const [name, [marked, ...warnings]] of Object.entries(CASES)) {
  Deno.test(`Sass: ${name}`, () => assertMigrates(CHANGES, { "a.scss": marked }, warnings));
}
