import { InputError } from '../model/input-error';
import type { Model } from '../model/model';
import { isArbac, readArbac } from './arbac/read';
import { isCasbinModel } from './casbin/model';
import { isCasbinPolicy } from './casbin/policy';
import type { Sheet } from './csv/table';
import type { JsonSource } from './directories/json';
import { isKeycloak } from './directories/keycloak';
import { isLdif } from './directories/ldif-syntax';
import { isScim } from './directories/scim';
import { readModelFile } from './model-file/read';
import { readPnml } from './pnml/read';
import { isRecord } from './record';
import type { Imported, SourceFile, SourceText } from './source';
import { isStaffing, readStaffing } from './staffing/read';
import { decode } from './text/decode';
import { parseJson } from './text/json';
import { isXacml } from './xacml/load';
import type { Workbook } from './xlsx/read';

export type Unpacked = SourceFile | Workbook | (Imported & { name: string });

/** Files that stand alone are read. Those that may refer to each other are gathered by kind. */
export interface Recognised {
  models: Model[];
  parts: Imported[];
  tables: (SourceText | Sheet)[];
  ldif: SourceText[];
  scim: JsonSource[];
  keycloak: JsonSource[];
  casbinModels: SourceText[];
  casbinPolicies: SourceText[];
  warnings: string[];
}

const KUBERNETES = 'this is a Kubernetes manifest. Its roles and bindings cannot be imported';

/** JSON has no comments, and its parser is the one to say so. */
function afterComments(text: string): string {
  return text.replace(/^(\/\/.*\s*|\/\*(?:(?!\*\/)[^])*\*\/\s*)+/, '');
}
const XACML =
  'this is XACML, which holds no organisation. To try it, or to attach it as a regulation, open it in the studio under Policy, XACML, or run fourfold xacml POLICY REQUEST';

/** @throws InputError */
export function recognise(files: readonly Unpacked[]): Recognised {
  const found: Recognised = {
    models: [],
    parts: [],
    tables: [],
    ldif: [],
    scim: [],
    keycloak: [],
    casbinModels: [],
    casbinPolicies: [],
    warnings: [],
  };
  for (const file of files) {
    const refuse = (reason: string): InputError => new InputError(reason, { file: file.name });
    if ('model' in file) {
      found.parts.push(file);
      continue;
    }
    if ('sheets' in file) {
      const sheets = file.sheets.filter(({ rows }) => rows.length > 0);
      if (sheets.length === 0) throw refuse('the workbook is empty');
      found.tables.push(...sheets);
      found.warnings.push(...file.warnings);
      continue;
    }
    const source = decode(file, found.warnings);
    const start = source.text.trimStart().slice(0, 4000);
    if (start === '') throw refuse('the file is empty');
    if (/^(\{|\[\s*($|[[\]{"\d]))/.test(afterComments(start))) {
      const json = parseJson(source);
      if (isScim(json)) found.scim.push({ ...source, json });
      else if (isKeycloak(json)) found.keycloak.push({ ...source, json });
      else if (isRecord(json) && 'apiVersion' in json && 'kind' in json) throw refuse(KUBERNETES);
      else found.models.push(readModelFile(source, json));
    } else if (isArbac(source)) found.parts.push(readArbac(source));
    else if (isStaffing(source)) found.parts.push(readStaffing(source));
    else if (start.startsWith('<') && isXacml(source.text)) throw refuse(XACML);
    else if (start.startsWith('<')) {
      const { whole, ...read } = readPnml(source);
      if (whole)
        [found.models, found.warnings] = [
          [...found.models, read.model],
          found.warnings.concat(read.warnings),
        ];
      else found.parts.push(read);
    } else if (isLdif(source)) found.ldif.push(source);
    else if (isCasbinModel(source)) found.casbinModels.push(source);
    else if (isCasbinPolicy(source)) found.casbinPolicies.push(source);
    else if (/^apiVersion: /m.test(source.text) && /^kind: /m.test(source.text)) throw refuse(KUBERNETES);
    else found.tables.push(source);
  }
  return found;
}
