import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests",
  outputDir: "../../artifacts/web-tests",
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    actionTimeout: 30_000,
    viewport: { width: 1100, height: 700 },
    // Far from every dataset's zone, so that a time shown in the browser's would be noticed.
    timezoneId: "Pacific/Auckland",
    launchOptions: { executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: ["--enable-unsafe-swiftshader"] },
  },
});
