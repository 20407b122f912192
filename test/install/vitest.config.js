import { defineConfig } from 'vitest/config';

// Each file builds the package from nothing, which takes minutes without ccache.
export default defineConfig({
  test: {
    include: ['test/install/*.test.js'],
    // In turn, so that the second finds in ccache what the first has compiled.
    fileParallelism: false,
    hookTimeout: 900_000,
    testTimeout: 120_000,
  },
});
