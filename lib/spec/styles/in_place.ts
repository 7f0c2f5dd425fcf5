import type { Test } from "../../plan/spec_plan.ts";
import { arrangementStatement } from "../parts/arrangements.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import type { Arranged, Style } from "../parts/test_body.ts";

/**
 * The style of a spec whose own hooks make the doubles, and the subject in a variable. `backend` is
 * its variable for the `HttpTestingController`.
 */
export function inPlace(writer: SubjectWriter, instance: string, backend?: string): Style {
  return {
    writer,
    arrange({ samples, relies, given, prepare }: Test): Arranged {
      const scope = writer.scope.inner({
        subject: () => instance,
        ...backend && { backend: () => backend },
      });
      const arranged = [...relies, ...given].map(arrangementStatement);
      const lines = writer.printer.statements([...samples, ...arranged, ...prepare], scope);
      return { scope, lines };
    },
  };
}
