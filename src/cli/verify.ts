import type { Command } from 'commander';
import { readKeyFile, verifyFiles } from '../formats/evidence/verify';
import { InputError } from '../model/input-error';
import { readSource } from './files';
import { answer, EXIT } from './output';

export function verifyCommand(program: Command): void {
  program
    .command('verify')
    .description(
      'check a document against its evidence record, or a signed execution list; exits 1 if it fails',
    )
    .argument('<document>', 'the document, or with no --evidence an execution list')
    .option('--evidence <file>', 'the signed record')
    .requiredOption('--key <file>', "the issuer's public key, as PEM or JWK")
    .option('--operation <id>', 'also require that the record is for this operation')
    .action(
      async (
        name: string,
        options: { evidence?: string; key: string; operation?: string },
        command: Command,
      ) => {
        const { evidence, key, operation } = options;
        if (operation !== undefined && evidence === undefined)
          throw new InputError('--operation needs --evidence');
        const [keys, given] = [await readKeyFile(readSource(key)), readSource(name)];
        const result = await (evidence === undefined
          ? verifyFiles(given, undefined, keys)
          : verifyFiles(readSource(evidence), given, keys, operation));
        answer(command, result, [`${result.valid ? 'Valid' : 'Not valid'}. ${result.reason}`]);
        process.exitCode = result.valid ? EXIT.done : EXIT.no;
      },
    );
}
