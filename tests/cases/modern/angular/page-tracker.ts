declare global {
  interface Window {
    tracker?: { count(page: string): void };
  }
}

export function trackPage(page: string): boolean {
  if (!window.tracker) return false;
  window.tracker.count(page);
  return true;
}
