import { readFileSync } from 'node:fs';
import { causeOf, decodeText } from '../files/text.js';
import type { Outcome } from '../protocol.js';
import { exitStatuses, printable, printBadCall, printJson } from './output.js';

/** What `rbf solve --shard --json` adds, so that the shares can be checked and put in order. */
export interface Shard {
    index: number;
    count: number;
    /** The same for all the shares of one file and call. */
    study: string;
    status: Outcome['status'];
    /** For each run, which `method` it belongs to. */
    methods: number[];
}

interface Share {
    file: string;
    problem: string;
    diagnostics: { message: string }[];
    runs: object[];
    shard: Shard;
}

class BadShares extends Error {}

/** A file may hold several, one after another, as GNU parallel prints them. */
function sharesIn(name: string): Share[] {
    const file = name === '-' ? 'the standard input' : `'${name}'`;
    let text: string, contents: Partial<Share & { format: number }>[];
    try {
        text = decodeText(readFileSync(name === '-' ? 0 : name));
    } catch (error) {
        throw new BadShares(`Cannot read ${file}: ${causeOf(error)}.`);
    }
    try {
        contents = text.split(/(?<=\}\n)\s*(?=^\{)/m).map(part => JSON.parse(part) ?? {});
    } catch {
        throw new BadShares(`${text.trim() ? 'There is no whole JSON' : 'There is nothing'} in ${file}. Its job may have been stopped, or run without '--json'.`);
    }
    return contents.map(({ format, problem = '', diagnostics, runs, shard }) => {
        if (format !== 1 || !Array.isArray(diagnostics) || !Array.isArray(runs) || !shard || !Object.hasOwn(exitStatuses, shard.status) || shard.methods?.length !== runs.length
            || !Number.isInteger(shard.index) || !(shard.index >= 1 && shard.index <= shard.count)) {
            const said = runs?.length === 0 && diagnostics?.[0]?.message;
            throw new BadShares(`What is in ${file} did not come from 'rbf solve --json --shard'.${said ? ` It says: ${said}` : ''}`);
        }
        return { file, problem, diagnostics, runs, shard };
    });
}

function checkWhole(shares: readonly Share[]): void {
    const [first] = shares, { count, study } = first.shard;
    const stranger = shares.find(({ shard }) => shard.study !== study || shard.count !== count), twice = shares.findIndex(({ shard }, k) => shard.index === shares[k - 1]?.shard.index);
    if (stranger) {
        throw new BadShares(`The shares in ${first.file} and ${stranger.file} are of different sweeps: their problems, flags or numbers of shares differ.`);
    }
    if (twice >= 0) {
        throw new BadShares(`Share ${shares[twice].shard.index} of ${count} is given twice, in ${shares[twice - 1].file} and ${shares[twice].file}.`);
    }
    const given = new Set(shares.map(({ shard }) => shard.index)), lacking = count - shares.length;
    if (lacking > 0) {
        const missing = Array.from({ length: Math.min(count, shares.length + 20) }, (_, k) => k + 1).filter(index => !given.has(index)).slice(0, 20);
        throw new BadShares(`Of the ${count} shares, ${lacking === 1 ? 'this is' : 'these are'} missing: ${missing.join(', ')}${lacking > missing.length ? ', …' : ''}.`);
    }
}

/** Prints what one run of the whole sweep would have, and takes the worst of the shares' statuses. */
export function merge(files: string[]): void {
    try {
        const shares = files.flatMap(sharesIn).sort((a, b) => a.shard.index - b.shard.index);
        checkWhole(shares);
        const runs = shares.flatMap(({ runs: own, shard }) => own.map((run, k) => ({ run, method: shard.methods[k] }))).sort((a, b) => a.method - b.method).map(({ run }) => run);
        const diagnostics = new Map(shares.flatMap(share => share.diagnostics).map(diagnostic => [JSON.stringify(diagnostic), diagnostic]));
        printJson({ problem: shares[0].problem, diagnostics: [...diagnostics.values()], runs });
        shares.filter(({ shard }) => shard.status !== 'done').forEach(({ shard: { index, count, status } }) =>
            process.stderr.write(`error: Share ${index} of ${count} ${status === 'expectation-failed' ? 'failed an expect' : 'stopped short; the diagnostics say why'}.\n`));
        process.exitCode = shares.reduce((worst, { shard }) => Math.max(worst, exitStatuses[shard.status]), 0);
    } catch (error) {
        if (!(error instanceof BadShares)) {
            throw error;
        }
        process.stderr.write(printable(`error: ${error.message}\n`));
        printBadCall(error.message);
        process.exitCode = exitStatuses['bad-input'];
    }
}
