import * as z from "zod/mini";
import { fileSchema } from "./file-schema.ts";
import { editorHints } from "./schema-parts.ts";

/** The file format as a JSON Schema, for completion and help in editors. */
export function timelineJsonSchema(): object {
  const schema = z.toJSONSchema(fileSchema, { io: "input", target: "draft-7", metadata: editorHints });
  // `allowComments` and `allowTrailingCommas` tell Visual Studio Code that the file is JSON with comments.
  return { title: "Escapement timeline", ...schema, allowComments: true, allowTrailingCommas: true };
}
