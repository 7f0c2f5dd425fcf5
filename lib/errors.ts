/** Where an error is. Lines and columns start at 1. */
export interface Place {
  readonly path?: string;
  readonly line?: number;
  readonly column?: number;
}

/**
 * An expected failure. The message gives the cause and the remedy, and leaves the file to `place`,
 * so that each front end can print the path in its own way.
 */
export class ScuriError extends Error {
  readonly place: Place;

  constructor(message: string, place: Place = {}, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
    this.place = place;
  }
}

/** One file cannot be handled. The run goes on with the others and exits 1. */
export class FileError extends ScuriError {}

/** Wrong flags, config or templates. The run stops, writes nothing and exits 2. */
export class UsageError extends ScuriError {}
