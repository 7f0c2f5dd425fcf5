import { environment } from './environment';
import { opaque } from './opaque';

let serial = 0;

export class Varying {
  year(): number {
    return new Date().getUTCFullYear();
  }

  dice(): number {
    return Math.floor(Math.random() * 100);
  }

  hour(at: Date): { hour: number; unit: string } {
    return { hour: opaque(at).getHours(), unit: opaque('h') };
  }

  day(at: Date): { day: number; unit: string } {
    return { day: opaque(at).getDate(), unit: opaque('d') };
  }

  price(): { text: string; unit: string } {
    return { text: (1234.5).toLocaleString(), unit: opaque('EUR') };
  }

  first(): { serial: number; unit: string } {
    return { serial: opaque(++serial), unit: opaque('first') };
  }

  second(): { serial: number; unit: string } {
    return { serial: opaque(++serial), unit: opaque('second') };
  }

  header(): string {
    return opaque(`Bearer ${environment.key}`);
  }
}
