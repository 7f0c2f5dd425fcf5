/** The shape of specs. `generated_specs_test.ts` runs the same ones. */
import assert from "node:assert/strict";
import { ScratchWorkspace } from "./scratch_workspace.ts";

/** What each spec must hold in either style, whatever its layout. */
const SHAPES = {
  "review/loans": [
    "http.expectOne({ method: 'GET', url: `${environment.api}/readers/11/loans` }).flush(",
    "it('should emit an empty list when the request fails'",
    "expect(req.request.body).toEqual({ days: 3 })",
    ".verify()",
  ],
  "review/loan-row": [
    "describe('renew'",
    "find(fixture, 'button', 'Renew').nativeElement.click()",
    "expect(loans.renew).toHaveBeenCalledWith(11, 14)",
    "textContent).toContain('Overdue')",
    "textContent).not.toContain('Overdue')",
  ],
  "requests/catalogue": [
    "url: '/api/works?q=A%20short%20note&page=3'",
    "expect(req.request.headers.get('X-Shelf')).toBe('public')",
    "url: '/api/authors/12'",
    "status: 404",
    "req.event({ type: HttpEventType.UploadProgress, loaded: 50, total: 200 })",
    "expect(emitted).toEqual([25])",
  ],
  "requests/interceptors": [
    "provideHttpClient(withInterceptors([withCard]))",
    "should add the Authorization header",
    "expect(req.request.headers.has('Authorization')).toBe(false)",
    "{ provide: HTTP_INTERCEPTORS, useExisting: ExpiryInterceptor, multi: true }",
    "url: '/v2/api/items'",
  ],
  "views/shelf": [
    "imports: [DatePipe, UpperCasePipe]",
    "toContain('AURORA')",
    "properties['routerLink']).toEqual(['/books', 11])",
    "properties['disabled']).toBe(true)",
    "classList.contains('missing')",
    "find(fixture, 'app-pager').properties['page']).toBe(1)",
    "triggerEventHandler('pageChange', 3)",
    ...["Lent out", "Ask at the desk", "No books yet"].map((text) =>
      `textContent).toContain('${text}')`
    ),
  ],
  "views/reader-list": [
    `find(fixture, '[data-testid="reader"]')`,
    "window.dispatchEvent(new Event('blur'))",
    "textContent).toContain('Works here')",
  ],
  "views/sign-in": [
    `enter(find(fixture, 'input[aria-label="Email"]'), 'alice@example.com')`,
    "form.markAllAsTouched()",
    "textContent).toContain('An address is needed')",
    "textContent).toContain('That is no address')",
    "expect(door.open).not.toHaveBeenCalled()",
  ],
  "views/directives": [
    "mount('<div appGlow>Content</div>')",
    "style.backgroundColor).toBe('yellow')",
    "*appUnless",
  ],
};

const packed = (code: string) => code.replace(/,(?=\s*[)\]}])|\s/g, "");

for (const style of ["builder", "before-each"]) {
  Deno.test(`specs in the ${style} style have the shape that a team writes`, async () => {
    using workspace = await ScratchWorkspace.create("angular-vitest");
    await workspace.generate(
      ...["review", "requests", "views"].map((each) => workspace.addCases(each)),
      "--style",
      style,
    );
    for (const [name, parts] of Object.entries(SHAPES)) {
      const spec = workspace.read(`src/app/${name}.spec.ts`);
      assert.deepEqual(parts.filter((part) => !packed(spec).includes(packed(part))), [], spec);
      assert.equal(/\.default\(\)/.test(spec), style === "builder", name);
      assert.doesNotMatch(spec, /should construct|autoSpy\(HttpClient/);
      const titles = [...spec.matchAll(/\bit\('(.*)', /g)].map(([, title]) => title);
      assert.deepEqual(titles.filter((title) => !/^should (?!.*\d more).{1,83}$/.test(title)), []);
    }
    assert.doesNotMatch(workspace.read("src/app/review/loan-row.spec.ts"), /loanRow\W+renew\b/);
  });
}

Deno.test("a Nest class comes from Nest's testing module in the before-each style", async () => {
  using workspace = await ScratchWorkspace.create("nest-jest");
  workspace.write({
    "src/bell.ts": `import { Inject, Injectable } from '@nestjs/common';
      @Injectable() export class Bell {
        constructor(@Inject('TONE') private readonly tone: string) {}
        ring(): string { return this.tone + '!'; }
      }`,
  });
  await workspace.generate("src/bell.ts", "--style", "before-each");
  assert.match(
    packed(workspace.read("src/bell.spec.ts")),
    /awaitTest\.createTestingModule\(\{providers:\[Bell,\{provide:'TONE',useValue:tone\}\]\}\)\.compile\(\)/,
  );
});
