/** A small plain TypeScript project on Vitest. `Cart` needs a double, and `add` does not. */
export const SHOP = {
  "package.json": { devDependencies: { vitest: "^4.0.0" } },
  "tsconfig.json": { compilerOptions: { strict: true, target: "es2022" } },
  "src/api.ts":
    "export class Api {\n  save(name: string): void {\n    console.log(name);\n  }\n}\n",
  "src/cart.ts": "import { Api } from './api';\n\nexport class Cart {\n" +
    "  constructor(private api: Api) {}\n\n" +
    "  buy(name: string): void {\n    this.api.save(name);\n  }\n}\n",
  "src/add.ts": "export function add(a: number, b: number): number {\n  return a + b;\n}\n",
  "src/model.ts": "export interface Item {\n  name: string;\n}\n",
};
