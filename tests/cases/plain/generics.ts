export interface Signer {
  verify<T extends object = any>(token: string): T;
}

export class Schema<Shape extends { [field: string]: { optional: boolean } }> {
  constructor(readonly shape: Shape) {}
}

export function isSigned(signer: Signer, token: string): boolean {
  if (!signer.verify(token)) return false;
  return token.length > 0;
}

export class Table {
  constructor(private readonly schemas: { of(name: string): Schema<any> }) {}

  columns(name: string): unknown {
    return this.schemas.of(name).shape;
  }
}

export function firstLine(parts: TemplateStringsArray, ...values: string[]): string {
  return `${parts[0]}${values[0]}`;
}

export function register(registry: { add(schema: Schema<any>): void }, schema: Schema<any>): void {
  registry.add(schema);
}

export function pluck<T>(rows: readonly T[], field: keyof T): unknown[] {
  return rows.map((row) => row[field]);
}

export function labelOf<T extends { title: string }, K extends keyof T>(row: T, key: K): T[K] {
  return row[key];
}

export class Sorter<Row> {
  by?: keyof Row;

  choose(rows: Row[], by: keyof Row): number {
    this.by = by;
    return rows.length;
  }
}
