// Writes the declarations that the package's entry points need, and no others, to dist/types.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const OUT = 'dist/types';
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap(({ types }) =>
  types ? [resolve('src', relative(OUT, types).replace(/\.d\.ts$/, '.ts'))] : [],
);
const { options, fileNames } = ts.parseJsonConfigFileContent(
  ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
  ts.sys,
  '.',
);
const program = ts.createProgram([...entries, ...fileNames.filter((name) => name.endsWith('.d.ts'))], {
  ...options,
  noEmit: false,
  declaration: true,
  emitDeclarationOnly: true,
  rootDir: 'src',
  outDir: OUT,
});

rmSync(OUT, { recursive: true, force: true });
const needed = new Set(entries);
for (const file of needed) {
  const write = (name, text) => {
    // Node's module resolution wants the extension that the sources leave out.
    const complete = text.replace(/(from |import ?\(?)(['"])(\.\.?\/[^'"]+)\2/g, (_, lead, quote, path) => {
      needed.add(resolve(dirname(file), `${path}.ts`));
      return `${lead}${quote}${path}.js${quote}`;
    });
    mkdirSync(dirname(name), { recursive: true });
    writeFileSync(name, complete);
  };
  const source = program.getSourceFile(file);
  if (!source) throw new Error(`${file} is not a source file`);
  const { diagnostics } = program.emit(source, write);
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}
