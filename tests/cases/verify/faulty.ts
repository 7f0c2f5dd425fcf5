import { opaque } from './opaque';

export class Faulty {
  sound(): number {
    return opaque(7);
  }

  crashes(): number {
    return opaque<{ size: number }>(JSON.parse('null')).size;
  }

  strays(): void {
    opaque(Promise).reject(new Error('stray'));
  }

  async connects(): Promise<void> {
    await opaque(globalThis).fetch('http://127.0.0.1:PORT/').catch(() => undefined);
  }
}
