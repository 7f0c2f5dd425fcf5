import process from "node:process";

const COLOURS = { red: 31, green: 32, yellow: 33, cyan: 36, dim: 2 };

export type Colour = keyof typeof COLOURS;

/** One of the two output streams. */
export interface Channel {
  write(text: string): void;
  /** Whether a person is watching it. */
  readonly interactive: boolean;
  readonly coloured: boolean;
  readonly columns: number;
}

/** All that the front end takes from its process, so that a test can stand in for it. */
export interface Terminal {
  readonly cwd: string;
  readonly out: Channel;
  readonly err: Channel;
  /** Whether to show the stack of a fault of ours. */
  readonly debug: boolean;
  /** Takes away the permission to start processes, where a run has kept it only for Git. */
  readonly giveUpProcesses?: () => void;
}

export function processTerminal(): Terminal {
  return {
    cwd: process.cwd(),
    out: channelOf(process.stdout),
    err: channelOf(process.stderr),
    debug: Boolean(variable("SCURI_DEBUG")),
  };
}

export function paint(channel: Channel, colour: Colour, text: string): string {
  return channel.coloured ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** Help and the version need no permission, so a variable that may not be read counts as unset. */
function variable(name: string): string | undefined {
  try {
    return process.env[name];
  } catch (error) {
    if (error instanceof Error && error.name === "NotCapable") return undefined;
    throw error;
  }
}

function channelOf(stream: typeof process.stdout | typeof process.stderr): Channel {
  const interactive = stream.isTTY === true && variable("TERM") !== "dumb";
  let closed = false;
  // A reader such as `head` may go before the output ends. That is no fault of the run.
  const onError = (error: unknown): void => {
    closed = true;
    if (!/EPIPE|BrokenPipe|Broken pipe/.test(String(error))) throw error;
  };
  stream.on("error", onError);
  return {
    interactive,
    coloured: interactive && !variable("NO_COLOR"),
    columns: stream.columns || 80,
    write(text: string): void {
      try {
        if (!closed) stream.write(text);
      } catch (error) {
        onError(error);
      }
    },
  };
}
