import { InvalidArgumentError } from 'commander';
import { explainExportFormat, extensionOf } from '../../language/index.js';

export interface SolveFlags {
    json?: boolean;
    set?: Record<string, number>;
    method?: string[];
    nodes?: string;
    export?: string[];
    threads?: number;
    launcher?: string;
    shard?: { index: number; count: number };
}

export function addSetting(text: string, earlier: SolveFlags['set']): SolveFlags['set'] {
    const [, name, value] = /^\s*([^=\s]+)\s*=\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*$/i.exec(text.replace('−', '-')) ?? [];
    if (!Number.isFinite(Number(value))) {
        throw new InvalidArgumentError('Give a name and a number, as in k=2.5.');
    }
    return { ...earlier, [name]: Number(value) };
}

export function addExport(name: string, earlier: string[] = []): string[] {
    const complaint = explainExportFormat(name);
    if (complaint) {
        throw new InvalidArgumentError(complaint);
    }
    return [...earlier, name];
}

export function parseThreads(text: string): number {
    if (!/^[1-9]\d*$/.test(text)) {
        throw new InvalidArgumentError('Give a whole number, 1 or more.');
    }
    return Number(text);
}

export function parseShard(text: string): SolveFlags['shard'] {
    const [index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).slice(1).map(Number);
    if (!(index >= 1 && index <= count)) {
        throw new InvalidArgumentError('Give a share and the number of shares, counted from 1, as in 2/8.');
    }
    return { index, count };
}

export function parsePicture(name: string): string {
    if (!['.svg', '.png'].includes(extensionOf(name))) {
        throw new InvalidArgumentError('Give a file that ends in .svg or .png.');
    }
    return name;
}
