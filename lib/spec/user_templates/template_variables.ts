import type { RunnerName } from "../../workspace/project.ts";
import type { SpecData } from "../spec_data.ts";

/** The functions that a template can call. Those of one argument are also pipes in a file name. */
export interface TemplateFunctions {
  /** `my-cart` as `myCart`. */
  camelize(text: string): string;
  /** `myCart` as `MyCart`. */
  capitalize(text: string): string;
  /** `my-cart` as `MyCart`. */
  classify(text: string): string;
  /** `MyCart` as `my-cart`. */
  dasherize(text: string): string;
  /** `myCart` as `my_cart`. */
  decamelize(text: string): string;
  /** `my-cart` as `my_cart`. */
  underscore(text: string): string;
  /** The number of edits between two texts. */
  levenshtein(a: string, b: string): number;
  /** Any text as a string literal, in the project's quotes. */
  quote(text: string): string;
  /** Indents each line of code but the first by some of the project's levels. */
  indent(code: string, levels: number): string;
}

/** What every template gets. `SpecData` is what the built-in templates lay out. */
export interface CommonTemplateData extends TemplateFunctions, SpecData {
  /** The name of the class, or of the first function. */
  readonly name: string;
  /** `cart.spec.ts` for `cart.ts`. It follows `specSuffix`. */
  readonly specFileName: string;
  /** The source's file name without its extension. */
  readonly normalizedName: string;
  /** The same as `normalizedName`. */
  readonly fileName: string;
  /** The source's folder from the working directory, with a slash at its end. */
  readonly folder: string;
  /** The first letter of the source's file name, in lower case. */
  readonly shorthand: string;
  /** The specifier by which the file being written imports the source, such as `./cart`. */
  readonly sourceImport: string;
  /** The specifier by which it imports the `autoSpy` helper. */
  readonly autoSpyImport: string;
  /** What must come first in the spec for it to load, such as the start of `TestBed`. Often empty. */
  readonly environment: string;
  /** The project's test runner. */
  readonly runner: RunnerName;
  /** The names of the public methods, or of the functions. In an update, only the untested. */
  readonly publicMethods: readonly string[];
  /** The constructor's parameters in order, then what `inject()` asks for. */
  readonly params: readonly TemplateParam[];
}

/** The variables of a class template. */
export interface ClassTemplateData extends CommonTemplateData {
  /** The same as `name`. */
  readonly className: string;
  /** What its decorator makes it. */
  readonly role: "plain" | "service" | "component" | "directive" | "pipe" | "module" | "nest";
  /** `r: Router, s: Service`. As the arguments of `new`, it prints `constructorArgs`. */
  readonly constructorParams: string;
  /** `r, s`. */
  readonly constructorArgs: string;
  /** For a `setup()`: the statements that make a double for each of `params`. */
  readonly declaration: string;
  /** For a `setup()`: the builder's entry for each double, each with its comma. */
  readonly builderExports: string;
  /** For a `setup()`: each prints a `with…` method of the builder, with `joiner` between lines. */
  readonly setupMethods: readonly ((joiner?: string) => string)[];
  /** The methods that `publicMethods` names. */
  readonly methods: readonly TemplateMethod[];
  /** The inputs of a component or a directive. */
  readonly inputs: readonly TemplateInput[];
  /** The names of its outputs. */
  readonly outputs: readonly string[];
  /** For a `beforeEach`: the doubles that `providers` and `tests` name. */
  readonly doubles: readonly TemplateDouble[];
  /** For a `beforeEach`: the entries of the testing module's `providers`. */
  readonly providers: readonly string[];
  /** Whole `beforeEach` and `afterEach` statements that keep timers and storage apart. */
  readonly hooks: readonly string[];
  /** Tests that pass after such a `beforeEach`. In an update, those of untested members. */
  readonly tests: readonly TemplateTest[];
}

/** The variables of a function template. `name` and `params` are those of the first function. */
export interface FunctionTemplateData extends CommonTemplateData {
  /** The exported functions. In an update, only the untested. */
  readonly functions: readonly TemplateFunction[];
}

/** A dependency. */
export interface TemplateParam {
  /** The name of its parameter or field, made fit to be a variable of the spec. */
  readonly name: string;
  /** Its type, as the source writes it. */
  readonly type: string;
  /** The specifier that imports its type. Absent when the source does not import it. */
  readonly importPath?: string;
  /** Whether it comes from `inject()`, and not from the constructor. */
  readonly injected: boolean;
}

/** A public method. */
export interface TemplateMethod {
  /** Its name, without quotes. */
  readonly name: string;
  /** Whether it is called on the class. */
  readonly static: boolean;
  /** Whether it returns a promise. */
  readonly async: boolean;
  /** Its parameters, with their types as the source writes them. */
  readonly parameters: readonly { readonly name: string; readonly type: string }[];
  /** Its return type, as the compiler prints it. */
  readonly returnType: string;
  /** Code for the arguments of a call, with commas between them. */
  readonly sampleArguments: string;
}

/** An exported function. */
export interface TemplateFunction extends TemplateMethod {
  /** Whole `beforeEach` and `afterEach` statements for its `describe`. */
  readonly hooks: readonly string[];
  /** Its tests, each of which makes the doubles that it needs. */
  readonly tests: readonly TemplateTest[];
}

/** An input of a component or a directive. */
export interface TemplateInput {
  /** The name of its field. */
  readonly name: string;
  /** The name that templates and `setInput` use. */
  readonly alias: string;
  /** Whether it must be set. */
  readonly required: boolean;
  /** `input()` or `@Input()`. */
  readonly form: "signal" | "decorator";
}

/** The stand-in of a dependency. */
export interface TemplateDouble {
  /** Its variable. */
  readonly name: string;
  /** The `let` statement of that variable. */
  readonly declaration: string;
  /** The statements that make it afresh, and arrange what the class uses of it. */
  readonly statements: readonly string[];
}

/** A test, as finished code. */
export interface TemplateTest {
  /** Its title, as a string literal. */
  readonly title: string;
  /** The member that it tests. Absent for the test of construction. */
  readonly member?: string;
  /** The whole statement of a test that cannot be arranged. Then `body` is empty. */
  readonly todo?: string;
  /** Whether its callback must be `async`. */
  readonly async: boolean;
  /** Its statements, which also create the instance. */
  readonly body: string;
}
