import { nodeLayouts, solves } from './choices.js';
import type { Category, Entry } from './entry.js';
import { functions } from './functions.js';
import { kernels, methods } from './methods.js';
import { measures, plots } from './results.js';
import { shapes } from './shapes.js';

export const catalogue: readonly Entry[] = [...functions, ...measures, ...plots, ...shapes, ...nodeLayouts, ...methods, ...kernels, ...solves];

export function findEntry(category: Category, name: string): Entry | undefined {
    return catalogue.find(entry => entry.category === category && entry.name === name);
}

export function available(...categories: Category[]): Entry[] {
    return catalogue.filter(entry => categories.includes(entry.category));
}
