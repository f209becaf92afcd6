import { expect, type Page, test as base } from "@playwright/test";
import { Silo } from "./silo";

export { expect };

/** Every test fails on a request that leaves the silo, and on an error in the console that it has not expected. */
export const test = base.extend<{ silo: Silo; expected: RegExp[] }, { demo: Silo }>({
  demo: [
    async ({}, use) => {
      const silo = new Silo();
      await silo.run("demo");
      await use(await silo.start());
      await silo.remove();
    },
    { scope: "worker", timeout: 180_000 },
  ],
  silo: ({ demo }, use) => use(demo),
  expected: ({}, use) => use([]),
  page: async ({ page, silo, expected }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error.stack)));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await page.context().route(
      (url) => url.origin !== silo.url && url.protocol !== "blob:",
      (route) => {
        faults.push(`A request left the silo: ${route.request().url()}`);
        return route.abort();
      },
    );
    await use(page);
    await page.close();
    expect(faults.filter((fault) => !expected.some((pattern) => pattern.test(fault)))).toEqual([]);
  },
});

export const rowsOf = (page: Page, list: string) => page.getByRole("list", { name: list, exact: true }).locator("> li > button");

export const valuesOf = (page: Page, list: string) => rowsOf(page, list).locator(".value b");

export const shown = (value: number, decimals = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** What the map has really drawn from a source. */
export function drawn(page: Page, source: string) {
  return page.evaluate((source) => {
    const { map } = document.getElementById("map");
    const features = map?.getSource(source) ? map.queryRenderedFeatures().filter((feature) => feature.source === source) : [];
    return features.map(({ properties, geometry }) => ({ ...properties, coordinates: geometry.coordinates }));
  }, source);
}

export const keysDrawn = async (page: Page, source: string) => [...new Set((await drawn(page, source)).map(({ key }) => key))].sort();

export async function clickMap(page: Page, place: number[]) {
  await page
    .locator("#map canvas")
    .click({ position: await page.evaluate((at) => ({ ...document.getElementById("map").map.project(at) }), place) });
}
