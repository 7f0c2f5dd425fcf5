import Till from 'till';

export const shared = new Till('lazy');

export function openTill(key: string) {
  return new Till(key);
}
