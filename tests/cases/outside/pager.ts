import beeper, { Beeper } from 'beeper';

export class Pager {
  private readonly device = new Beeper('ward');

  page(text: string) {
    return this.device.messages.send(text);
  }
}

export function beep(text: string) {
  beeper(text);
}
