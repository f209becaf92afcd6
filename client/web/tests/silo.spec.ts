import { expect, keysDrawn, test as base } from "./page";
import { Silo } from "./silo";

const HEADER = "vehicle,time,lat,lon";

const test = base.extend({
  silo: async ({}, use) => {
    const silo = await new Silo().start();
    await silo.post("datasets/vans/positions", [HEADER, "A,1367625500,40,-3", "B,1367625500,40.01,-3.01"]);
    await use(silo);
    await silo.remove();
  },
});

test("the page carries on after its silo is killed, and takes an operator's style", async ({ page, silo, expected }) => {
  expected.push(/net::ERR_(CONNECTION|INCOMPLETE|EMPTY)/);
  await page.goto(`${silo.url}/#fleet`);
  await expect.poll(() => keysDrawn(page, "vehicles")).toEqual(["A", "B"]);

  await silo.kill();
  await expect(page.getByText("Reconnecting")).toBeVisible();
  await silo.start("--map-style", `${silo.url}/style.json?key=a&b="c"`);
  await silo.post("datasets/vans/positions", [HEADER, "C,1367625600,40.005,-3.005"]);

  await expect.poll(() => keysDrawn(page, "vehicles")).toEqual(["A", "B", "C"]);
  await expect(page.getByText("Reconnecting")).toBeHidden();

  await page.route("**/style.json?key=a&b=%22c%22", (route) =>
    route.fulfill({ json: { version: 8, name: "Own", sources: {}, layers: [] } }),
  );
  await page.reload();
  await expect.poll(() => keysDrawn(page, "vehicles")).toEqual(["A", "B", "C"]);
  expect(await page.evaluate(() => document.getElementById("map").map.getStyle().name)).toBe("Own");
});

test("a token is asked for, and an owner's shows that owner's vehicles alone", async ({ page, silo, expected }) => {
  expected.push(/status of 401/);
  await silo.post("datasets/vans/owners", ["owner_id,name", "1,Acme"]);
  await silo.post("datasets/vans/vehicles", ["vehicle,owner_id", "B,1"]);
  const { token } = await silo.post("tokens?role=read&dataset=vans&owner=Acme");
  await page.goto(silo.url);

  await page.getByLabel("Your token").fill("wrong");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toContainText("That token is unknown");
  await page.getByLabel("Your token").fill(token);
  await page.keyboard.press("Enter");

  await expect.poll(() => keysDrawn(page, "vehicles")).toEqual(["B"]);
  await expect(page.getByRole("navigation").getByRole("link")).toHaveText(["Fleet"]);
  expect(page.url()).not.toContain(token);
});
