import { type CodeStyle, hasGlobalMocker, type Runner } from "../workspace/project.ts";
import { renderBuiltIn } from "./built_in_template.ts";

export interface HelperOptions {
  readonly runner: Runner;
  /** Whether to do without conditional types. */
  readonly legacy: boolean;
  readonly style: CodeStyle;
}

/** The text of the helper that exports `autoSpy`, `stub` and `inTurn`. */
export function renderHelper({ runner, legacy, style }: HelperOptions): string {
  const data = { runner: runner.name, globals: hasGlobalMocker(runner), legacy };
  return renderBuiltIn("autospy/auto-spy.ts.template", data, style);
}
