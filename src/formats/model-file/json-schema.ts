import * as z from 'zod';
import { modelSchema } from '../../model/schema';
import { FORMAT_VERSION } from '../../model/versions';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The JSON Schema of a model file. `npm run schema` writes it to public/. */
export function fileSchema(): JsonSchema {
  const file = z.strictObject({
    $schema: z.string().optional(),
    format: z.literal('fourfold'),
    version: z.literal(FORMAT_VERSION),
    ...modelSchema.shape,
  });
  return z.toJSONSchema(file.meta({ title: 'Fourfold model' }), { io: 'input' });
}
