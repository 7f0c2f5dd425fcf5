import { construct, fromPackage, member } from "../make_code.ts";
import type { Recipe } from "./recipe.ts";

const from = "@angular/forms";
const model = `${from}#FormBuilder`;
const builder = construct(fromPackage(from, "FormBuilder"));

/** A form is the subject's own state, so its builder is real. */
export const ANGULAR_FORMS: readonly Recipe[] = [
  { names: ["FormBuilder"], from, as: "real", model, create: builder },
  {
    names: ["UntypedFormBuilder"],
    from,
    as: "real",
    model,
    create: construct(fromPackage(from, "UntypedFormBuilder")),
  },
  {
    names: ["NonNullableFormBuilder"],
    from,
    as: "real",
    model: `${model}.nonNullable`,
    create: member(builder, "nonNullable"),
  },
];
