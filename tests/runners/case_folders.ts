import type { WorkspaceName } from "./install.ts";

/** A folder of `tests/cases/`, and where its generated specs must pass. */
export interface CaseFolder {
  readonly folder: string;
  readonly workspaces: readonly WorkspaceName[];
  /** The files to copy; all of them when left out. */
  readonly files?: readonly string[];
  /** The files with nothing to test. Every other one must get a spec. */
  readonly skipped?: readonly string[];
  /** The files whose view cannot be rendered, and whose spec must say so in a todo. */
  readonly unrendered?: readonly string[];
  /** The `--style`, where it is not the default. */
  readonly style?: "before-each";
  /** The Prisma schema from which its client is generated first. */
  readonly schema?: string;
  /** Whether deleting any one dependency call must fail a spec. */
  readonly bites?: boolean;
  /** The calls that are excused from that, as `file: callee`. */
  readonly survivors?: readonly string[];
}

const ANGULAR = ["angular-vitest", "angular-jest", "angular-karma"] as const;

/** All of a workspace's folders share its runner starts, so a new row costs little. */
export const CASE_FOLDERS: readonly CaseFolder[] = [
  {
    folder: "shop",
    workspaces: ANGULAR,
    skipped: ["model.ts", "tokens.ts"],
    bites: true,
  },
  {
    folder: "shop",
    workspaces: ["plain-vitest", "nest-jest"],
    files: ["mixed.ts", "model.ts"],
    skipped: ["model.ts"],
    bites: true,
  },
  {
    folder: "kinds",
    workspaces: ANGULAR,
    skipped: ["model.ts", "environment.ts"],
    unrendered: ["leave-prompt.ts", "loose-types.ts"],
  },
  { folder: "libraries", workspaces: ["angular-vitest"] },
  { folder: "modern/angular", workspaces: ["angular-vitest"], skipped: ["window-extras.ts"] },
  { folder: "modern/nest", workspaces: ["nest-jest"] },
  { folder: "prisma", workspaces: ["nest-jest"], schema: "schema.prisma" },
  { folder: "strength", workspaces: ANGULAR },
  { folder: "strength", workspaces: ["angular-jest"], style: "before-each" },
  { folder: "wrong", workspaces: ANGULAR },
  { folder: "nest", workspaces: ["nest-jest"], skipped: ["member.ts", "settings.ts"], bites: true },
  ...[undefined, "before-each" as const].flatMap((style) => [
    { folder: "review", workspaces: ANGULAR, skipped: ["environment.ts"], style },
    { folder: "views", workspaces: ANGULAR, style },
    { folder: "requests", workspaces: ANGULAR, style },
  ]),
  {
    folder: "shop",
    workspaces: ["angular-vitest"],
    skipped: ["model.ts", "tokens.ts"],
    style: "before-each",
  },
  {
    folder: "nest",
    workspaces: ["nest-jest"],
    skipped: ["member.ts", "settings.ts"],
    style: "before-each",
  },
  { folder: "plain", workspaces: ["plain-vitest", "nest-jest", "angular-karma"] },
];
