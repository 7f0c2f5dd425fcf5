import Till from 'till';
import { openTill, shared } from './clients';

const own = new Till('lazy');

export class Refunds {
  readonly #till = openTill('key');

  async reopen(price: string) {
    const { sessions } = this.#till.checkout;
    return (await sessions.create({ line_items: [{ price, quantity: 1 }] })).url;
  }
}

export async function resell(price: string) {
  const session = await shared.checkout.sessions.create({ line_items: [{ price, quantity: 2 }] });
  return session.url;
}

export async function isUp() {
  return await own.ping();
}
