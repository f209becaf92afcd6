import { drawn, expect, keysDrawn, rowsOf, test } from "./page";

const HEADER = "vehicle,time,lat,lon,speed";
const HTML = "<img src=x onerror=alert(1)>";

test("a dropped file is loaded, its rejects are counted, and an empty view names its command", async ({ page, silo }) => {
  await page.goto(`${silo.url}/#routes?dataset=dropped`);
  await expect(page.getByText("There is no dataset “dropped” yet")).toBeVisible();
  await page.getByLabel("The file holds").selectOption("positions");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "vans.csv"));
    return transfer;
  }, [HEADER, "A,1367625500,40,-3,5", "A,1367625510,0,0,5", "B,1367625510,0,0,5", "A,soon,40,-3,5", "B,1367625520,40,-3,5"].join("\n"));

  await page.locator(".drop").dispatchEvent("drop", { dataTransfer });

  await expect(page.getByText("vaiven ingest trips FILE --dataset dropped")).toBeVisible();
  await page.getByRole("link", { name: "Data" }).click();
  await expect(page.getByRole("row", { name: "dropped" }).locator(".number")).toHaveText(["0", "2", "0"]);
  await expect(page.getByRole("button", { name: /: \d+ rows?/ })).toHaveText(["no-fix: 2 rows", "malformed: 1 row"]);
  await expect(page.getByRole("group", { name: "Silos" })).toContainText((await silo.ask("status")).silos[0].address);
});

test("a posted position moves its marker, among ten thousand that are not page elements", async ({ page, silo }) => {
  const vans = Array.from(
    { length: 10_000 },
    (_, van) => `V${van},1367625500,${40 + (van % 100) / 1000},${-3 + Math.floor(van / 100) / 1000},30`,
  );
  await silo.post("datasets/crowd/positions", [HEADER, ...vans]);
  await page.goto(`${silo.url}/#fleet?dataset=crowd&tab=vehicles`);
  await expect.poll(async () => (await keysDrawn(page, "vehicles")).length).toBe(10_000);
  expect(await page.locator("*").count()).toBeLessThan(1000);

  await silo.post("datasets/crowd/positions", [HEADER, "V7,1367629000,40.05,-2.95,150"]);

  await expect
    .poll(async () => (await drawn(page, "vehicles")).find(({ key }) => key === "V7"))
    .toMatchObject({ coordinates: [expect.closeTo(-2.95, 3), expect.closeTo(40.05, 3)], ring: expect.any(String) });
});

test("names with HTML in them stay text, and the policy would stop a script", async ({ page, silo, expected }) => {
  const square = {
    type: "Polygon",
    coordinates: [
      [
        [-3.1, 39.9],
        [-2.9, 39.9],
        [-2.9, 40.1],
        [-3.1, 40.1],
        [-3.1, 39.9],
      ],
    ],
  };
  await silo.post("datasets/html/areas", JSON.stringify({ type: "Feature", properties: { name: HTML }, geometry: square }));
  await silo.post("datasets/html/owners", ["owner_id,name", `1,${HTML}`]);
  await silo.post("datasets/html/vehicles", ["vehicle,owner_id", "<b>/?#,1"]);
  await silo.post("datasets/html/positions", [HEADER, "<b>/?#,1367625500,40,-3,5"]);
  await silo.post("datasets/html/trips", [
    "pickup_datetime,dropoff_datetime,pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude,fare_amount",
    "2013-05-03 12:00,2013-05-03 12:10,-3,40,-3.01,40.01,7",
  ]);

  await page.goto(`${silo.url}/#routes?dataset=html`);
  await expect(rowsOf(page, "Routes")).toContainText([`${HTML} → ${HTML}`]);
  await page.goto(`${silo.url}/#fleet?dataset=html&tab=vehicles`);
  await rowsOf(page, "Vehicles").filter({ hasText: HTML }).click();
  await expect(page.getByRole("heading", { name: "<b>/?#" })).toBeVisible();
  await expect(page.getByRole("img", { name: "Chart: Speed" })).toBeVisible();
  await expect(page.locator(".legend.over-map")).toContainText(HTML);
  await expect(page.locator("main img")).toHaveCount(0);

  expected.push(/inline script violates/);
  const hasRun = await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement("script"), { text: "window.hasRun = true" }));
    return "hasRun" in window;
  });
  expect(hasRun).toBe(false);
});
