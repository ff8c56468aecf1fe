import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { check } from './check.js';
import { addExport, addSetting, parsePicture, parseShard, parseThreads } from './flags.js';
import { exitStatuses, printBadCall } from './output.js';
import { solve } from './solve.js';

function program(): Command {
    const rbf = new Command('rbf').description('Solves the partial differential equation of a .rbf file.').version(version)
        .exitOverride().showHelpAfterError("Run 'rbf --help' for the usage.")
        .addHelpText('after', '\nExit status: 0 done, 1 an expect failed, 2 bad file or call, 3 the solve failed.');
    rbf.command('solve').description('solve a problem and print its reports').argument('<file>', 'a .rbf file')
        .option('--json', 'print one JSON object')
        .option('--set <name=value>', 'replace a param (repeatable)', addSetting)
        .option('--method <text>', "replace the file's method (repeatable)", (text: string, earlier: string[] = []) => [...earlier, text])
        .option('--nodes <text>', "replace the file's nodes")
        .option('--export <file>', 'write a file in the format of its extension (repeatable)', addExport)
        .option('--threads <n>', 'use at most this many threads (default: the cores)', parseThreads)
        .option('--launcher <command>', 'what starts the ranks of linear: petsc, such as "mpirun -n 4"')
        .option('--shard <i/n>', 'run share i of n of the sweep', parseShard)
        .action(solve);
    rbf.command('merge').description("join the JSON of a sweep's shards").argument('<files...>', 'the outputs of solve --json --shard, or - for standard input')
        .action(async files => (await import('./merge.js')).merge(files));
    rbf.command('check').description('print the diagnostics of files, without solving').argument('<files...>', '.rbf files')
        .option('--json', 'print one JSON object')
        .action(check);
    rbf.command('format').description('tidy the spacing of files, in place').argument('<files...>', '.rbf files')
        .option('--check', 'write nothing, and exit with 1 if a file would change')
        .action(async (files, flags) => (await import('./format.js')).formatFiles(files, flags));
    rbf.command('stencil').description('print the weights of one stencil, and its truncation error')
        .option('--method <text>', 'a method, such as "rbffd(kernel: gaussian(0.1), degree: none)"')
        .requiredOption('--operator <text>', 'linear in u, such as "laplace(u)"')
        .requiredOption('--points <list>', 'such as "[(0, 0), (0.1, 0), (0, 0.1)]", or "[0, -1, 1]" in 1D')
        .option('--at <point>', 'the target (default: the first point)')
        .option('--compact <list>', 'points at which the operator is a datum too')
        .option('--function <text>', 'give the error on this function, and the shape parameters that cancel it')
        .option('--dispersion [file]', 'give the dispersion curve, and plot it in an .svg or .png file', parsePicture)
        .option('--json', 'print one JSON object')
        .action(async flags => (await import('./stencil.js')).stencil(flags));
    rbf.command('lsp').description('run the language server, for any editor')
        .option('--stdio', 'talk over standard input and output (the default)')
        .option('--clientProcessId <id>', 'stop when this process does')
        .action(async () => (createRequire(__filename)('./server.cjs') as typeof import('./lsp.js')).serveOverStdio());
    return rbf;
}

// A reader such as `head` may close the pipe before we are done.
process.stdout.on('error', () => undefined);

program().parseAsync().catch((error: unknown) => {
    const isCall = error instanceof CommanderError;
    if (isCall && error.exitCode === 0) {
        return;
    }
    const message = error instanceof Error ? error.message.replace(/^error: /, '') : String(error);
    if (!isCall) {
        process.stderr.write(`error: Internal error: ${message}\n`);
    }
    if (process.argv.includes('--json')) {
        printBadCall(message);
    }
    process.exitCode = exitStatuses[isCall ? 'bad-input' : 'failed'];
});
