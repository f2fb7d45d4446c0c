import { writeFileSync } from 'node:fs';
import { fileSchema } from '../src/formats/model-file/json-schema';

writeFileSync('public/model.schema.json', `${JSON.stringify(fileSchema(), null, 2)}\n`);
