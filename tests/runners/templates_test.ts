import assert from "node:assert/strict";
import { assertGreen, assertSucceeded } from "./assertions.ts";
import { ScratchWorkspace } from "./scratch_workspace.ts";

/** What each source gains between the first run and the update, as a text and its replacement. */
const CHANGES: Record<string, [string, string][]> = {
  "cart.ts": [
    ["import { SHOP_CONFIG }", "import { Logger, SHOP_CONFIG }"],
    [
      "  add(item: Item)",
      "  private readonly logger = inject(Logger);\n\n" +
      "  remind(): void {\n    setTimeout(() => this.logger.warn('idle'), 500);\n  }\n\n" +
      "  add(item: Item)",
    ],
  ],
  "checkout.ts": [
    ["import { Router }", "import { ActivatedRoute, Router }"],
    [
      "  async pay(",
      "  private readonly route = inject(ActivatedRoute);\n\n" +
      "  back(): void {\n    this.cart.clear();\n" +
      "    void this.router.navigate(['/shop', this.route.snapshot.paramMap.get('id')]);\n  }\n\n" +
      "  async pay(",
    ],
  ],
  "order-page.component.ts": [
    ["import { ActivatedRoute }", "import { ActivatedRoute, Router }"],
    ["    route: ActivatedRoute,", "    private router: Router,\n    route: ActivatedRoute,"],
    ["  keep()", "  leave(): void {\n    void this.router.navigateByUrl('/');\n  }\n\n  keep()"],
  ],
  "guards.ts": [[
    "export const apiPrefix",
    "export const isEmpty: CanActivateFn = () => inject(Cart).items().length === 0;\n\n" +
    "export const apiPrefix",
  ]],
};

Deno.test("the starter templates give passing specs, before and after a marker update", async (t) => {
  using workspace = await ScratchWorkspace.create("angular-vitest");
  const before = workspace.addCases("shop");
  assertSucceeded(await workspace.scuri("init", "--starters"));
  assert.deepEqual((await workspace.generate(before)).errors, []);

  // The updated copy lies beside the first, so that one start of the runner covers both.
  const after = "src/app/updated";
  const names = workspace.files(before).map((path) => path.slice(before.length + 1));
  for (const name of names) {
    const text = (CHANGES[name] ?? []).reduce((source, [from, to]) => {
      assert.ok(source.includes(from), `${name} has no ${from}`);
      return source.replace(from, to);
    }, workspace.read(`${before}/${name}`));
    workspace.write({ [`${after}/${name}`]: text });
  }
  const update = await workspace.generate(after, "--update");

  await t.step("the update touches only the specs of changed sources", () => {
    assert.deepEqual(update.errors, []);
    assert.deepEqual(
      update.actions.map(({ kind, path }) => `${kind} ${path}`),
      Object.keys(CHANGES).sort().map((name) =>
        `update ${after}/${name.replace(/ts$/, "spec.ts")}`
      ),
    );
  });

  await t.step("a second update changes nothing", async () => {
    assert.deepEqual((await workspace.generate(after, "--update")).actions, []);
  });

  await t.step("both sets compile and pass, with a test for each new member", async () => {
    const run = await workspace.test();
    assertGreen(run, workspace.specs());
    const foldersTesting = (member: string) => [
      ...new Set(
        run.tests.filter(({ suite, place }) =>
          suite === member || place.includes(`${member} should `) || place.includes(`${member} > `)
        )
          .map(({ file }) => file.slice(0, file.lastIndexOf("/"))),
      ),
    ];
    for (const member of ["remind", "back", "leave", "isEmpty"]) {
      assert.deepEqual(foldersTesting(member), [after], member);
    }
    assert.deepEqual(foldersTesting("pay").sort(), [before, after]);
  });
});
