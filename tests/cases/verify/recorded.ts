import { opaque } from './opaque';

export class Money {
  private audit = 'internal';

  constructor(
    readonly amount: number,
    readonly currency: string,
  ) {}
}

export class Refused extends Error {}

export abstract class Mailer {
  abstract send(to: string, options: { query: URLSearchParams }): void;
}

export class Recorded {
  label = '';

  constructor(private mailer: Mailer) {}

  date(): Date {
    return opaque(new Date(Date.UTC(2001, 1, 3)));
  }

  map(): Map<string, number> {
    return opaque(new Map([['a', 1]]));
  }

  set(): Set<string> {
    return opaque(new Set(['a', 'b']));
  }

  url(): URL {
    return opaque(new URL('/a?b=1', 'https://shop.test'));
  }

  form(): FormData {
    const data = new FormData();
    data.append('name', 'Ada');
    return opaque(data);
  }

  third(): number {
    return opaque(1 / 3);
  }

  money(): Money {
    return opaque(new Money(5, 'EUR'));
  }

  many(): number[] {
    return opaque(Array.from({ length: 500 }, (_, index) => index + 7));
  }

  quoted(): string {
    return opaque('it\'s "${x}" */\n');
  }

  async later(): Promise<{ ok: boolean }> {
    return opaque({ ok: true });
  }

  rename(): void {
    this.label = opaque('renamed');
  }

  mail(): void {
    this.mailer.send(opaque('ada'), { query: opaque(new URLSearchParams('page=2')) });
  }

  refuse(): void {
    if (opaque(true)) throw new Refused();
  }

  allow(): string {
    if (opaque(false)) throw new Refused();
    return 'allowed';
  }
}

export function turnAway(path: string, reply: { deny(path: string): void }): void {
  if (opaque(true) && path.startsWith('/admin')) reply.deny(path);
}
