import { rm } from 'node:fs/promises';

export async function discard(path: string) {
  await rm(path);
}
