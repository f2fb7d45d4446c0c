// Runs the product over public files with known answers: `npm run conformance -- [--quick] [part of a name]`.
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { arbacCases } from './arbac';
import { browserCases } from './browser';
import { casbinCases } from './casbin';
import { directoryCases } from './directories';
import { eventLogCases } from './event-logs';
import { DATA } from './harness';
import { netCases } from './nets';
import { roleCases } from './roles';
import { staffingCases } from './staffing';
import { workflowFileCases } from './workflow-files';
import { xacmlCases } from './xacml';
import { authzenCases } from './authzen';

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
});
if (!existsSync(DATA)) {
  console.error(`There is no test data in ${DATA}. Set FOURFOLD_DATA to its folder.`);
  process.exit(2);
}

const cases = [
  ...roleCases(),
  ...casbinCases(),
  ...directoryCases(),
  ...netCases(),
  ...eventLogCases(),
  ...arbacCases(),
  ...staffingCases(),
  ...workflowFileCases(),
  ...xacmlCases(),
  ...authzenCases(),
  ...browserCases(),
].filter(({ name }) => name.includes(positionals[0] ?? ''));
const chosen = cases.filter(({ slow }) => !(slow && values.quick));
let failed = 0;
for (const { name, run } of chosen) {
  const began = performance.now();
  try {
    await run();
    console.log(`ok    ${name} (${((performance.now() - began) / 1000).toFixed(1)} s)`);
  } catch (error) {
    failed++;
    console.log(`FAIL  ${name}\n${String(error).slice(0, 2000)}`);
  }
}
console.log(
  `conformance: ${chosen.length - failed} passed, ${failed} failed, ${cases.length - chosen.length} skipped`,
);
process.exitCode = failed > 0 || chosen.length === 0 ? 1 : 0;
