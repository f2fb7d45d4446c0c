import type { Command } from 'commander';
import { policyOf } from '../engine/decision/policy';
import type { SourceText } from '../formats/source';
import { decode } from '../formats/text/decode';
import { loadXacml } from '../formats/xacml/load';
import { parseXml } from '../formats/xml/tree';
import { filesIn, load, readSource } from './files';
import { timeOption } from './options';
import { wantsJson, warn, write } from './output';

interface Options {
  policies?: string;
  model?: string;
  at?: number;
}

export function readText(name: string): SourceText {
  const warnings: string[] = [];
  const source = decode(readSource(name), warnings);
  warn(warnings);
  return source;
}

/** A folder may hold requests, responses and notes too. */
export function policiesIn(folder: string): SourceText[] {
  return filesIn(folder)
    .filter((name) => /\.(xml|xacml)$/i.test(name))
    .map(readText)
    .filter((source) => ['Policy', 'PolicySet'].includes(parseXml(source).name));
}

export function xacmlCommand(program: Command): void {
  program
    .command('xacml')
    .description('evaluate an XACML 3.0 request and print the response; exits 0 whatever the decision')
    .argument('<policy>')
    .argument('<request>')
    .option('--policies <folder>', 'the policies that it refers to')
    .option('--model <model>', 'whose roles role-check reads')
    .option('--at <time>', 'ISO 8601, for a request that does not state the time (default: now)', timeOption)
    .action(async (policy: string, requestFile: string, options: Options, command: Command) => {
      const { at = Date.now(), model } = options;
      const xacml = await loadXacml();
      const policies = xacml.readPolicies(
        readText(policy),
        options.policies === undefined ? [] : policiesIn(options.policies),
      );
      const request = xacml.readRequest(readText(requestFile));
      warn([...policies.faults, ...(request.fault?.message ? [request.fault.message] : [])]);
      const stores =
        model === undefined ? undefined : xacml.storesFor(policyOf((await load(model)).model), { at });
      const result = xacml.evaluate(policies, request, { at, stores });
      await write(wantsJson(command) ? `${JSON.stringify(result, null, 2)}\n` : xacml.writeResponse(result));
    });
}
