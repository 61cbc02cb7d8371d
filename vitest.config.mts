import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  define: { ASSET_DIRECTORY: JSON.stringify(fileURLToPath(new URL('dist', import.meta.url))) },
  plugins: [
    {
      name: 'tgg-as-text',
      transform: (text, id) => (id.endsWith('.tgg') ? `export default ${JSON.stringify(text)}` : null),
    },
  ],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/e2e/**'],
    globalSetup: 'test/global-setup.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
