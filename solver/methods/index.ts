import type { Method } from './method.js';
import { rbffd } from './rbffd.js';

/** One for each method of the catalogue. */
export const methods: Record<string, Method> = { rbffd };
