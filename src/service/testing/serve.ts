import Ajv from 'ajv/dist/2020';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import type { Model } from '../../model/model';
import { startService, type ServiceOptions } from '../service';
import { client, TOKEN } from './client';

const ajv = new Ajv({ strict: false });

/** Holds an answer, and a body that was accepted, against the OpenAPI description. */
function holdAgainst(description, method: string, path: string, answer, sent) {
  const fits = (template: string) => new RegExp(`^${template.replace('{id}', '[^/]+')}(\\?|$)`).test(path);
  const template = Object.keys(description.paths).find(fits);
  const operation = template && description.paths[template][method.toLowerCase()];
  if (!operation) return expect([401, 404, 405]).toContain(answer.status);

  const check = (value: unknown, ...steps: (string | number)[]) => {
    const pointer = [template, method.toLowerCase(), ...steps, 'schema']
      .map((step) => encodeURIComponent(String(step).replaceAll('/', '~1')))
      .join('/');
    const validate = ajv.getSchema(`api#/paths/${pointer}`);
    expect(validate, `${method} ${path} has ${steps.join(' ')}`).toBeDefined();
    expect(validate(value) || validate.errors, `${method} ${path}`).toBe(true);
  };
  check(answer.body, 'responses', answer.status, 'content', answer.type);
  // The portal also takes its fields in other spellings, which a schema cannot say.
  if (sent && answer.status < 300 && !path.startsWith('/awtrbac'))
    check(sent, 'requestBody', 'content', 'application/json');
}

let description;

/** A service for one test, on a real port. Every call to it also tests the OpenAPI description. */
export async function serve(model: Model, options: Partial<ServiceOptions> = {}) {
  const logged: string[] = [];
  const log = (message: string) => void logged.push(message);
  const service = await startService(model, { token: TOKEN, database: ':memory:', log, ...options });
  onTestFinished(() => service.close());
  if (!description) ajv.addSchema((description = await client(service.url).get('/openapi.json')), 'api');
  return {
    ...client(service.url, (...call) => holdAgainst(description, ...call)),
    close: service.close,
    logged,
  };
}

export function databaseFile() {
  const folder = mkdtempSync(join(tmpdir(), 'fourfold-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, 'test.db');
}
