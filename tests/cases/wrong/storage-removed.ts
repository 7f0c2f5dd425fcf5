export function forget(): boolean {
  localStorage.setItem('draft', 'text');
  localStorage.removeItem('draft');
  return localStorage['draft'] === undefined;
}

export function copyMissing(): string | null {
  localStorage.setItem('copy', localStorage.getItem('original') as string);
  return localStorage.getItem('copy');
}

export function countAsText(count: number): unknown {
  localStorage['count'] = count;
  return localStorage['count'];
}
