const source = (name: string) => `export class ${name} { total(): number { return 1; } }\n`;
const architect = { test: { builder: "@angular/build:unit-test" } };
const projects = {
  shop: { projectType: "application", root: "", sourceRoot: "src", architect },
  admin: { projectType: "application", root: "projects/admin", architect },
  kit: { projectType: "library", root: "projects/kit" },
};

/** An application at the root, another beside it, and a library with no tests. */
export const WORKSPACE = {
  "package.json": JSON.stringify({ devDependencies: { vitest: "^4.0.0" } }, null, 2),
  "tsconfig.json": JSON.stringify({ compilerOptions: { lib: ["es2015"] } }),
  "angular.json": JSON.stringify({ version: 1, cli: { analytics: false }, projects }, null, 2),
  "src/app/cart.ts": source("Cart"),
  "src/app/only-shop.ts": source("OnlyShop"),
  "projects/admin/src/app/cart.ts": source("AdminCart"),
  "projects/admin/src/app/users/list.ts": source("List"),
  "projects/kit/src/lib/button.ts": source("Button"),
};
