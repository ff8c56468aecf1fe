import { defineConfig } from 'vitest/config';

export default defineConfig({
    test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 240_000, expect: { poll: { timeout: 30_000 } }, isolate: false, maxWorkers: 2 },
});
