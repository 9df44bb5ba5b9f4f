// Drives the proof page in headless Chromium. With SCREENSHOTS set to a folder, it leaves pictures there.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const prove = process.env.PROVE ?? "../../target/release/prove";
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
after(() => browser.close());

/**
 * Opens the page for a problem, lets `act` use it, and fails on any script error.
 * @param {string} name
 * @param {string[]} args
 * @param {string} input
 * @param {(page: import("playwright-core").Page) => Promise<void>} act
 */
function onPage(name, args, input, act) {
  for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
    test(`${name}, ${colorScheme}`, async () => {
      const page = await browser.newPage({ colorScheme, viewport: { width: 1400, height: 900 } });
      /** @type {Error[]} */
      const errors = [];
      page.on("pageerror", (error) => errors.push(error));
      await page.setContent(spawnSync(prove, [...args, "--format=html"], { input, encoding: "utf8", maxBuffer: 1 << 28 }).stdout);
      await act(page);
      assert.deepEqual(errors, []);
      if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}-${colorScheme}.png`, fullPage: name !== "long" });
    });
  }
}

onPage("alpine", ["../../problems/alpine-club/who.fol"], "", async (page) => {
  await page.click('.node[data-step="7"]');
  assert.equal(await page.locator(".steps .parent").count(), 2);
  assert.equal(await page.locator(".literal.lit").count(), 2);
  assert.match((await page.locator(".steps .chosen .bindings").textContent()) ?? "", /mike/);
  await page.keyboard.press("ArrowDown");
  assert.equal(await page.locator(".node.chosen").getAttribute("data-step"), "8");
  await page.click("summary >> nth=2");
  assert.equal(await page.locator("details[open] .stages li").count(), 8);
});

const chain = Array.from({ length: 250 }, (_, index) => `p${index + 1}(X) :- p${index}(X).`).join("\n");
onPage("long", ["-"], `p0(a).\n${chain}\n?- p250(X).`, async (page) => {
  assert.ok((await page.locator(".steps li").count()) >= 500);
  await page.keyboard.press("End");
  assert.equal(await page.locator(".node.chosen.conclusion").count(), 1);
});

onPage("model", ["../../problems/blocks/top-is-clear.fol"], "", async (page) => {
  assert.ok((await page.locator(".model table").count()) >= 4);
  assert.equal(await page.locator(".model circle").count(), 3);
});

onPage("awkward", ["-"], "'</script><img src=x onerror=alert(1)>'('<&\"').\n?- '</script><img src=x onerror=alert(1)>'(X).", async (page) => {
  assert.equal(await page.locator("img").count(), 0);
  assert.match((await page.locator("ul").textContent()) ?? "", /'<&"'/);
});
