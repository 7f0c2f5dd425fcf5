import type { Channel } from "./terminal.ts";

const CLEAR_LINE = "\r\x1b[2K";

export interface Progress {
  show(done: number, total: number, name: string): void;
  clear(): void;
}

/** One line that is redrawn for each file. It appears only on a terminal, and for several files. */
export function progressLine(channel: Channel): Progress {
  let shown = false;
  return {
    show(done: number, total: number, name: string): void {
      if (!channel.interactive || total < 2) return;
      const count = `[${done + 1}/${total}] `;
      // A line that wraps could not be cleared.
      const room = Math.max(channel.columns - count.length - 1, 2);
      const fitted = name.length > room ? `…${name.slice(1 - room)}` : name;
      channel.write(CLEAR_LINE + count + fitted);
      shown = true;
    },
    clear(): void {
      if (shown) channel.write(CLEAR_LINE);
      shown = false;
    },
  };
}
