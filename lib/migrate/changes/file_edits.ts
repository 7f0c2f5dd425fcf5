import { FileError } from "../../errors.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Warn } from "../../workspace/project_files.ts";
import type { Findings } from "../findings.ts";
import { unparsable, type UserFile } from "../unparsable.ts";
import { mentionsOf } from "./changed_names.ts";
import type { ClassOrigins } from "./class_origins.ts";
import { SASS, TEMPLATE, TYPESCRIPT } from "./find_targets.ts";
import type { Tables } from "./tables.ts";

/** Finds the edits of each of `all`. A parser is loaded with the first file that needs it. */
export function editFinder(
  tree: Tree,
  tables: Tables,
  all: readonly UserFile[],
  warn: Warn,
): (file: UserFile) => Promise<Findings> {
  const mentions = mentionsOf(tables);
  let origins: ClassOrigins | undefined;

  async function inTypeScript(file: UserFile): Promise<Findings> {
    const [hasClass, hasTemplate] = [mentions.classes(file.text), mentions.templates(file.text)];
    if (!hasClass && !hasTemplate) return nothing();
    const source = (await import("./parse_source.ts")).parseSource(file);
    const { edits, notes } = hasTemplate
      ? (await import("./inline_templates.ts")).inlineTemplateEdits(source, tables, mentions)
      : nothing();
    if (!hasClass) return { edits, notes };
    origins ??= new (await import("./class_origins.ts")).ClassOrigins(
      tree,
      tables.classes,
      all.filter(({ path }) => TYPESCRIPT.test(path)),
      warn,
    );
    const { classEdits } = await import("./class_edits.ts");
    return { edits: [...edits, ...classEdits(source, tables, origins)], notes };
  }

  return async (file) => {
    const { path, text } = file;
    if (TYPESCRIPT.test(path)) return await inTypeScript(file);
    if (TEMPLATE.test(path) && mentions.templates(text)) {
      const { templateEdits } = await import("./template_edits.ts");
      return templateEdits(text, tables, (offset, cause) => unparsable(file, offset, cause));
    }
    if (!SASS.test(path) || !mentions.themeProps(text)) return nothing();
    if (/\.sass$/i.test(path)) {
      throw new FileError("SCuri reads SCSS, not indented Sass. Edit this file by hand.", { path });
    }
    return (await import("./sass_edits.ts")).sassEdits(file, tables);
  };
}

function nothing(): Findings {
  return { edits: [], notes: [] };
}
