// `npm run bench -- [name...]`. Run it on a machine that is otherwise idle.
import { cpus } from 'node:os';
import { arbac, crowd } from './attacks';
import { audit } from './audit';
import { browser } from './browser';
import { canvas } from './canvas';
import { decisions } from './decisions';
import { service } from './service';
import { staffing } from './staffing';
import { stateSpace } from './state-space';

const BENCHMARKS = {
  decisions,
  'state-space': stateSpace,
  audit,
  arbac,
  crowd,
  staffing,
  service,
  browser,
  canvas,
};

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark “${unknown}”. Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
for (const [name, run] of Object.entries(BENCHMARKS)) {
  if (wanted.length === 0 || wanted.includes(name)) await run();
}
