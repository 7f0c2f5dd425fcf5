import { readText, writeText } from "../field/files.ts";

/**
 * Adds a test to the end of a spec's last `describe`, and gives its text. It takes the subject from
 * the spec's set-up, as a person's test would.
 */
export function addPersonsTest(root: string, spec: string): string {
  const text = readText(root, spec);
  const suite = [...text.matchAll(/^describe\([^]*?^(?=\}\))/gm)].at(-1)!;
  const test = `\n  // A person wrote this.\n  it("is there",  async () => {\n` +
    `    expect( ${subjectIn(suite[0])} ).toBeTruthy(); // by hand\n  });\n`;
  const at = suite.index + suite[0].length;
  writeText(root, spec, text.slice(0, at) + test + text.slice(at));
  return test;
}

function subjectIn(suite: string): string {
  const name = /^describe\(['"](\w+)/.exec(suite)?.[1] ?? "";
  if (!/^[A-Z]/.test(name)) return name;
  const [, maker, setup] = /const \{ (build|mount)\b[^}]*\} =\s*(setup\w*)\(/.exec(suite) ?? [];
  // A directive's `mount` wants a template.
  if (setup && new RegExp(`\\b${maker}\\([){]`).test(suite)) {
    return `await ${setup}().default().${maker}()`;
  }
  const variable = new RegExp(`^\\s+let (\\w+): (ComponentFixture<)?${name}\\b`, "m").exec(suite)
    ?.[1];
  const own = /^\s+(?:async )?function (create|mount)\((?!template)/m.exec(suite)?.[1];
  return variable ?? (own ? `await ${own}()` : name);
}
