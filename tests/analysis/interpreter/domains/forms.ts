import type { Domain } from "../differential/domain.ts";
import { any, code, lines, mostly, names, numbered, perhaps } from "./pieces.ts";

const value = mostly(
  any("''", "'a'", "'abcd'", "null", "0", "5", "true"),
  any("undefined", "(yes ? 'a' : '')", "'a@b.c'"),
);
const state = mostly(
  value,
  code`{ value: ${value}, disabled: ${any("true", "true", "false")} }`,
  6,
);

const validator = mostly(
  any(
    "Validators.required",
    "Validators.required",
    code`Validators.${any("minLength", "maxLength", "min", "max")}(3)`,
    any("Validators.email", "Validators.requiredTrue", "Validators.nullValidator"),
    "(c) => c.value === 'a' ? { own: 1 } : null",
    "(c) => (log(#, c.value), null)",
  ),
  any("Validators.pattern('a+')", "Validators.compose([Validators.required])", "hide(() => null)"),
);
const validators = any("null", "null", validator, code`[${validator}, ${validator}]`);
const later = any(
  "() => of(null)",
  "(c) => (log(#, c.value), of({ taken: true }))",
  "[() => Promise.resolve(null)]",
  "() => timer(10)",
);
const rest = mostly(validators, code`${validators}, ${later}`, 25);

const control = any(
  code`new FormControl(${state}, ${rest})`,
  code`new FormControl(${state}, { validators: ${validators}, nonNullable: ${
    any("true", "false")
  } })`,
  code`${any("fb", "fb.nonNullable")}.control(${state}, ${rest})`,
);
const entry = any(control, code`[${state}, ${rest}]`, value);
const builder = any("fb", "fb", "fb.nonNullable");
const together = mostly(
  any(""),
  any(
    ", { validators: (g) => g.get('x')?.value === 'a' ? { pair: true } : null }",
    ", { validators: (g) => (log(#, g.value), null) }",
  ),
  5,
);

const leaf = any(
  "form.controls.x",
  "form.get('x')",
  "form.get('inner.y')",
  "form.get(['inner', 'z'])",
  "form.controls.inner.get('y')",
  "form.get('rows.0')",
  "rows.at(0)",
);
const container = any("form", "form", "form.get('inner')", "rows");
const target = any(leaf, container);
const options = mostly(
  any(""),
  any("{ emitEvent: false }", "{ onlySelf: true }", "{ emitEvent: true }", "{ emitEvent: no }"),
  4,
);
const inner = code`{ y: ${value}, z: ${value} }`;

const write = any(
  code`${leaf}?.${any("setValue", "patchValue")}(${value}, ${options});`,
  any(code`${leaf}?.reset(${state}, ${options});`, code`${target}?.reset();`),
  code`${target}?.${any("disable", "disable", "enable", "updateValueAndValidity")}(${options});`,
  any(
    code`form.${any("patchValue", "reset")}({ x: ${value}, other: 1 }, ${options});`,
    code`form.${any("patchValue", "reset")}({ rows: [${value}], inner: ${inner} }, ${options});`,
    code`form.get('inner').setValue(${inner}, ${options});`,
    code`rows.${any("patchValue", "reset")}([${value}, ${value}], ${options});`,
  ),
  any(
    code`rows.push(${control}, ${options});`,
    code`rows.${any("insert", "setControl")}(0, ${control});`,
    any("rows.removeAt(1);", "rows.clear();", "form.removeControl('more');"),
    code`form.${any("addControl", "setControl")}('more', ${control});`,
  ),
  any(
    code`${leaf}?.${any("set", "add", "remove")}Validators(${validator});`,
    code`${target}?.clearValidators();`,
    code`${target}?.setErrors(${any("null", "{ server: true }")});`,
    code`${target}?.${any("markAsDirty", "markAllAsTouched")}();`,
  ),
);
const hiddenWrite = any(
  code`hide(form).get('x').setValue(${value});`,
  code`form.get(hide('inner.y')).setValue(${value});`,
  "form.get('inner').root.disable();",
  "form.controls.x.markAsPending();",
  code`rows.at(-1)?.setValue(${value});`,
  code`rows.controls.pop();`,
);

const property = any("value", "value", "getRawValue()", "valid", "invalid", "status", "errors");
const read = any(
  code`log(#, ${target}?.${property});`,
  code`log(#, form.${property});`,
  code`log(#, ${target}?.${any("disabled", "hasError('required')", "getError('minlength')")});`,
);
const listen = code`${target}?.${any("valueChanges", "valueChanges", "statusChanges")}.subscribe(${
  any("(v) => log(#, v)", "(v) => log(#, v)", "() => log(#, [form.value, form.valid])")
});`;

export const FORMS: Domain = {
  name: "reactive forms",
  imports: {
    "@angular/forms": names("FormArray FormBuilder FormControl FormGroup Validators"),
    rxjs: names("of timer"),
  },
  programs: numbered(code`const fb = new FormBuilder();
const rows = ${
    any(code`new FormArray([${control}])`, code`${builder}.array([${entry}, ${entry}])`)
  };
const form = ${builder}.group({
x: ${entry},
inner: ${
    any(
      code`new FormGroup({ y: ${control}, z: ${control} })`,
      code`${builder}.group({ y: ${entry}, z: ${entry} }${together})`,
    )
  },
rows,
}${together});
${lines(listen, 0, 2)}
${lines(any(mostly(perhaps(write), hiddenWrite, 40), read), 2, 10)}
${read}`),
  floor: 0.75,
};
