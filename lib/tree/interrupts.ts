import process from "node:process";
import { InterruptedError } from "./tree_errors.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const LISTEN_EVERY_MS = 50;

/** Signals that were held back, to be acted on between two steps. */
export interface Signals {
  /** Waits, which lets a signal be heard, and throws if one was. */
  checkAfter(milliseconds: number): Promise<void>;
  /** The same, but most calls return at once. */
  checkNowAndThen(): Promise<void>;
  stop(): void;
}

/** Keeps the signals that end a process from doing so, until `stop`. */
export function listenForSignals(): Signals {
  let heard: string | undefined;
  let checked = Date.now();
  const names = process.platform === "win32" ? SIGNALS.slice(0, 1) : SIGNALS;
  const listeners = names.map((name) => ({ name, hear: (): void => void (heard = name) }));
  for (const { name, hear } of listeners) process.on(name, hear);
  const checkAfter = async (milliseconds: number): Promise<void> => {
    await new Promise((done) => setTimeout(done, milliseconds));
    checked = Date.now();
    if (heard !== undefined) throw new InterruptedError(heard);
  };
  return {
    checkAfter,
    checkNowAndThen: async () => {
      if (Date.now() - checked > LISTEN_EVERY_MS) await checkAfter(1);
    },
    stop: () => listeners.forEach(({ name, hear }) => process.off(name, hear)),
  };
}
