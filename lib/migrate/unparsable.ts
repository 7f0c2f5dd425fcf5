import { FileError } from "../errors.ts";
import { placeAt } from "../workspace/json.ts";

/** A user's file and its text. */
export interface UserFile {
  readonly path: string;
  readonly text: string;
}

/** The error for a file that a parser refused. */
export function unparsable({ path, text }: UserFile, offset: number, cause: string): FileError {
  const firstSentence = cause.split(/\.(?:\s|$)|\n/)[0];
  return new FileError(
    `This cannot be parsed (${firstSentence}), so the file is left as it is. Fix it and run again.`,
    placeAt(path, text, offset),
  );
}
