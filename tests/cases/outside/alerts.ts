import * as courier from 'courier';
import { connect, follow, lookUp, send, tidy } from 'courier';

export async function alert(text: string) {
  const receipt = await send(tidy(text));
  return receipt.id;
}

export async function alertAll(text: string) {
  await courier.send(text);
}

export function locate(name: string, found: (address: string) => void) {
  lookUp(name, (_error, address) => found(address));
}

export function watch(topic: string, heard: (text: string) => void) {
  follow(topic).on('data', heard);
}

export async function count(url: string) {
  const line = connect(url);
  return await line.queues.main.size();
}
