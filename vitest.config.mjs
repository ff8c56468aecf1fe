import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** These start first, so that no worker is left to run one of them alone at the end. */
const slowest = ['editor/editor', 'papers/papers', 'solver/transient', 'methods/catalogue', 'examples'];

class SlowestFirst extends BaseSequencer {
    async sort(files) {
        const place = ({ moduleId }) => (slowest.findIndex(name => moduleId.endsWith(`/${name}.test.ts`)) + 1) || slowest.length + 1;
        return (await super.sort(files)).sort((a, b) => place(a) - place(b));
    }
}

export default defineConfig({
    test: {
        include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 240_000, expect: { poll: { timeout: 30_000 } }, isolate: false, maxWorkers: 2,
        sequence: { sequencer: SlowestFirst },
    },
});
