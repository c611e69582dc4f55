import { defineConfig } from "vitest/config";

const project = (name, folder) => ({
  test: { name, include: [`${folder}/**/*.test.ts`], testTimeout: 120_000 },
});

export default defineConfig({
  test: { projects: [project("unit", "test"), project("validate", "validate")] },
});
