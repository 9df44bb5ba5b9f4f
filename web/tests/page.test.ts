// Drives the proof page that the command line writes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import { header, launch, PROBLEMS, PROVE, SCREENS, shoot } from "./driver.ts";

const browser = await launch();
after(() => browser.close());
// A new tab starts a process, which takes longer than most tests do. So all tests share one tab for each screen.
const pages = await Promise.all(SCREENS.map((screen) => browser.newPage(screen)));

/** Runs in the page: what is wrong with its pictures, and with its width. */
function flaws(): string[] {
  for (const details of document.querySelectorAll("details")) details.open = true;
  const found = document.documentElement.scrollWidth > innerWidth ? ["the page is wider than the window"] : [];
  for (const svg of document.querySelectorAll("svg")) {
    const [whole, frame] = [svg.viewBox.baseVal, svg.getBoundingClientRect()];
    const shapes = [...svg.querySelectorAll<SVGGeometryElement>("rect, circle")];
    const boxes = shapes.map((shape) => shape.getBBox());
    const overlap = (a: DOMRect, b: DOMRect): boolean => a.x + 1 < b.x + b.width && b.x + 1 < a.x + a.width && a.y + 2 < b.y + b.height && b.y + 2 < a.y + a.height;
    const within = (a: DOMRect, b: DOMRect): boolean => a.x >= b.x - 1 && a.y >= b.y - 1 && a.x + a.width <= b.x + b.width + 1 && a.y + a.height <= b.y + b.height + 1;
    if (frame.height > innerHeight || frame.right > innerWidth) found.push("a picture does not fit the window");
    for (const part of svg.querySelectorAll(".node, .edge, text")) {
      if (!within(part.getBoundingClientRect(), frame)) found.push(`clipped: ${part.textContent}`);
    }
    // Glyphs are measured at full size: a browser rounds their widths where they are tiny.
    svg.style.cssText = `width: ${whole.width}px; height: ${whole.height}px; max-width: none; max-height: none`;
    const texts = [...svg.querySelectorAll("text")].map((text) => ({ text, box: text.getBoundingClientRect() }));
    for (const [index, { text, box }] of texts.entries()) {
      const own = text.closest(".node")?.firstElementChild;
      if (own && !within(box, own.getBoundingClientRect())) found.push(`outside its node: ${text.textContent}`);
      if (texts.slice(0, index).some((other) => overlap(box, other.box))) found.push(`overlapping: ${text.textContent}`);
    }
    svg.style.cssText = "";
    if (boxes.some((box, index) => shapes[index].tagName === "rect" && boxes.slice(0, index).some((other) => overlap(box, other)))) found.push("nodes overlap");
    for (const edge of svg.querySelectorAll<SVGPathElement>(".edge")) {
      for (let at = 3, end = edge.getTotalLength() - 3; at < end; at += 6) {
        const point = edge.getPointAtLength(at);
        const spot = new DOMRect(point.x, point.y, 0, 0);
        if (boxes.some((box, index) => overlap(spot, box) && shapes[index].isPointInFill(point))) found.push(`an edge through a node: ${edge.getAttribute("d")}`);
      }
    }
  }
  return [...new Set(found)];
}

/** Opens the page for a problem on a laptop and on a phone, lets `act` use it, and fails on any flaw or script error. */
function onPage(name: string, args: string[], input: string, act?: (page: Page) => Promise<void>): void {
  test(name, async () => {
    const html = spawnSync(PROVE, [...args, "--format=html"], { input, cwd: "..", encoding: "utf8", maxBuffer: 1 << 28 }).stdout;
    for (const page of pages) {
      const errors: Error[] = [];
      await page.goto("about:blank");
      page.removeAllListeners("pageerror").on("pageerror", (error) => errors.push(error));
      await page.setContent(html);
      assert.ok((await page.locator(".verdict").count()) > 0);
      await shoot(page, name);
      await act?.(page);
      await page.setContent(html.replace(/<script.*<\/script>/s, ""));
      assert.deepEqual([...errors, ...(await page.evaluate(flaws))], []);
    }
  });
}

for (const file of PROBLEMS) onPage(file, [`problems/${file}`, ...header(file, "options").flatMap((line) => line.split(" "))], "");

onPage("choosing a step", ["problems/alpine-club/who.fol"], "", async (page) => {
  await page.click('.node[data-step="7"]');
  assert.equal(await page.locator(".steps .parent").count(), 2);
  assert.equal(await page.locator(".literal.lit").count(), 2);
  assert.match((await page.locator(".steps .chosen .bindings").textContent()) ?? "", /mike/);
  await page.keyboard.press("ArrowDown");
  assert.equal(await page.locator(".node.chosen").getAttribute("data-step"), "8");
  await page.click("summary >> nth=2");
  assert.equal(await page.locator("details[open] .stages li").count(), 8);
});

onPage("zooming and unfolding", ["problems/puzzles/steamroller.fol"], "", async (page) => {
  const [picture, node] = [page.locator(".graph svg"), page.locator(".node.conclusion")];
  await picture.scrollIntoViewIfNeeded();
  const fitted = await picture.getAttribute("viewBox");
  const small = await node.boundingBox();
  for (const _ of [1, 2, 3]) await page.click('[data-zoom="in"]');
  const [zoomed, large, frame] = [await picture.getAttribute("viewBox"), await node.boundingBox(), await picture.boundingBox()];
  assert.ok(small && large && frame && large.width > 3 * small.width);
  await page.mouse.move(frame.x + 150, frame.y + 150);
  await page.mouse.down();
  await page.mouse.move(frame.x + 100, frame.y + 100);
  await page.mouse.up();
  assert.notEqual(await picture.getAttribute("viewBox"), zoomed);
  await page.click('[data-zoom="fit"]');
  assert.equal(await picture.getAttribute("viewBox"), fitted);
  await page.click(".steps summary >> nth=0");
  assert.ok((await page.locator(".steps details[open] div:visible").count()) > 1);
});

onPage("sld", ["problems/horn/ancestor-down.pl", "--query=ancestor(jane, A)", "--engine=sld"], "", async (page) => {
  const tree = page.locator(".graph").first();
  assert.deepEqual([await tree.locator(".conclusion").count(), await tree.locator(".failure").count()], [1, 2]);
});

onPage("endless sld", ["-", "--engine=sld", "--time-limit=0.3", "--depth=4"], "a(X, Y) :- a(X, Z), p(Z, Y).\na(X, Y) :- p(X, Y).\np(m, n). p(n, o).\n?- a(m, W).", async (page) => {
  assert.ok((await page.locator(".node.cut").count()) > 0 && (await page.locator(".node.conclusion").count()) === 2);
});

const chain = Array.from({ length: 120 }, (_, index) => `P${index}(x) -> P${index + 1}(x)`).join("\n");
onPage("long", ["-"], `P0(a).\n${chain}\n?- P120(x).`, async (page) => {
  assert.ok((await page.locator(".steps li").count()) >= 240);
  await page.keyboard.press("End");
  const [end, frame] = [await page.locator(".node.chosen.conclusion").boundingBox(), await page.locator(".graph svg").boundingBox()];
  assert.ok(end && frame && end.height > 20 && end.y >= frame.y && end.y + end.height <= frame.y + frame.height);
});

onPage("model", ["problems/blocks/top-is-clear.fol"], "", async (page) => {
  assert.ok((await page.locator(".model table").count()) >= 2);
  assert.equal(await page.locator(".model svg").first().locator("circle").count(), 3);
});

onPage("awkward", ["-"], "'</script><img src=x onerror=alert(1)>'('<&\"').\n?- '</script><img src=x onerror=alert(1)>'(X).", async (page) => {
  assert.equal(await page.locator("img").count(), 0);
  assert.match((await page.locator("ul").first().textContent()) ?? "", /'<&"'/);
});
