import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/targets/*.test.js'], testTimeout: 300_000 },
});
