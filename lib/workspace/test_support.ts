import { ScuriError } from "../errors.ts";
import { basename, dirname, relative } from "../tree/path.ts";
import type { ProjectFiles } from "./project_files.ts";
import { findLayout } from "./project_layout.ts";

const END_TO_END_FOLDER = /^(cypress|playwright|(.+[-_.])?e2e([-_.].+)?)$/i;
const UTILITY_FOLDER = /^(testing|mocks|test(ing)?[-_]?(utils?|utilities|helpers?|support|data))$/i;
/** Deeper in the sources, these may well be features: exams have tests, and leagues fixtures. */
const TOP_FOLDER = /^(tests?|specs?|fixtures|stubs)$/i;
const UTILITY_FILE = new RegExp(
  "\\.(mocks?|stubs?|fakes?|fixtures?|po)\\.\\w+$|" +
    "(^|\\.)((test(ing)?|spec|jest|vitest)[-_.]?(utils?|helpers?|setup)|setup[-_.]?(tests?|jest|vitest))\\.\\w+$",
  "i",
);
const TEST_LIBRARY = new RegExp(
  "^(?:import|\\}) (?:[^'\"\\n]*\\bfrom )?['\"](" +
    "vitest|@jest/globals|node:test|@playwright/test|cypress|protractor|supertest|ng-mocks|" +
    "@ngneat/spectator[/\\w]*|@testing-library/[\\w-]+|@(?:angular|nestjs|ngrx)/(?:[\\w-]+/)*testing" +
    ")['\"]",
  "m",
);

/** What a path's name and folders say, if they say that it serves tests. It may be a folder's. */
export function supportByName(files: ProjectFiles, path: string): string | undefined {
  const root = files.workspaceRoot(dirname(path));
  const names = root === undefined ? [basename(path)] : relative(root, path).split("/");
  const folders = /\.[cm]?tsx?$/.test(path) ? names.slice(0, -1) : names;
  if (folders.some((name) => END_TO_END_FOLDER.test(name))) return "it serves end-to-end tests";
  const isInTopFolder = (): boolean => {
    const { root, sourceRoot } = findLayout(files, path);
    return [root, sourceRoot].some((top) => TOP_FOLDER.test(relative(top, path).split("/")[0]));
  };
  const isUtility = UTILITY_FILE.test(basename(path)) ||
    folders.some((name) => UTILITY_FOLDER.test(name)) ||
    (folders.some((name) => TOP_FOLDER.test(name)) && isInTopFolder());
  return isUtility ? "it is a test utility" : undefined;
}

/** Why a source serves tests and needs none itself, if it does. */
export function testSupport(files: ProjectFiles, path: string): string | undefined {
  const reason = supportByName(files, path);
  if (reason !== undefined) return reason;
  try {
    const imported = TEST_LIBRARY.exec(files.tree.readText(path) ?? "")?.[1];
    return imported && `it is a test utility, which imports ${imported}`;
  } catch (error) {
    // A file that cannot be read is reported when its turn comes.
    if (error instanceof ScuriError) return undefined;
    throw error;
  }
}
