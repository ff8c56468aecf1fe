import { fd } from './fd.js';
import { hermiteFd } from './hermite-fd.js';
import { hfd } from './hfd.js';
import { irbfBiharmonic } from './integrated/biharmonic.js';
import { irbfCombined } from './integrated/combined.js';
import { irbfCompact } from './integrated/compact.js';
import { irbfElement } from './integrated/element.js';
import { irbfGlobal } from './integrated/global.js';
import { irbfHigh } from './integrated/high.js';
import { irbfLine } from './integrated/line.js';
import { irbfLocal } from './integrated/local.js';
import { irbfNetwork } from './integrated/network.js';
import { kansa } from './kansa.js';
import type { Method } from './method.js';
import { multiscale } from './multiscale/method.js';
import { rbffd } from './rbffd.js';

/** One for each method of the catalogue. */
export const methods: Record<string, Method> = {
    rbffd, hfd, fd, hermite_fd: hermiteFd, kansa,
    irbf_global: irbfGlobal, irbf_network: irbfNetwork, irbf_line: irbfLine, irbf_local: irbfLocal,
    irbf_compact: irbfCompact, irbf_high: irbfHigh, irbf_biharmonic: irbfBiharmonic, irbf_combined: irbfCombined,
    irbf_element: irbfElement, multiscale,
};
