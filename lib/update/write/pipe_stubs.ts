import type { Doc } from "../../render/layout.ts";
import { pipeDeclaration } from "../../render/pipe_stub.ts";
import { pascalCase } from "../../render/quoting.ts";
import type { Revision } from "./revision.ts";

/** The classes that stand in for pipes when a new test renders. */
export class PipeStubs {
  readonly #names = new Map<string, string>();

  constructor(readonly revision: Revision) {}

  readonly name = (pipe: string): string => {
    const name = this.#names.get(pipe) ??
      this.revision.printer.names.claim(`${pascalCase(pipe)}PipeStub`);
    this.#names.set(pipe, name);
    return name;
  };

  declarations(): Doc[] {
    const { printer } = this.revision;
    return [...this.#names].map(([pipe, name]) => pipeDeclaration(printer, pipe, name));
  }
}
