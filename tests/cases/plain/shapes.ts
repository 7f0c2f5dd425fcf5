export type Shape = { kind: 'circle'; radius: number } | { kind: 'square'; side: number };

export function area(shape: Shape): number {
  switch (shape.kind) {
    case 'circle':
      return Math.PI * shape.radius ** 2;
    case 'square':
      return shape.side ** 2;
  }
}

export const describe = (value: string | number[] | null): string => {
  if (value === null) throw new RangeError('nothing to describe');
  return Array.isArray(value) ? value.join(' ') : value.trim();
};

export interface Tree {
  label: string;
  children: Tree[];
}

export function labels(tree: Tree): string[] {
  return [tree.label, ...tree.children.flatMap(labels)];
}

export default function (json: string): string {
  return JSON.parse(json).items[0].name;
}
