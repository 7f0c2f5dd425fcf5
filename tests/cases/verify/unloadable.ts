import { opaque } from './opaque';

if (opaque(true)) throw new Error('no licence');

export class Unloadable {
  size(): number {
    return 1;
  }
}
