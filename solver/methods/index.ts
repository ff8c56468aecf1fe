import { fd } from './fd.js';
import { hermiteFd } from './hermite-fd.js';
import { hfd } from './hfd.js';
import { kansa } from './kansa.js';
import type { Method } from './method.js';
import { rbffd } from './rbffd.js';

/** One for each method of the catalogue. */
export const methods: Record<string, Method> = { rbffd, hfd, fd, hermite_fd: hermiteFd, kansa };
