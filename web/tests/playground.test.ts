// Drives the built playground, opened from the disk.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { downloaded, follow, header, launch, PAGE, PROBLEMS, PROVE, SCREENS, settled, shoot } from "./driver.ts";

const [browser, scratch] = [await launch(), mkdtempSync(`${tmpdir()}/playground`)];
after(() => browser.close().then(() => rmSync(scratch, { recursive: true })));

const SOCRATES = { text: "Man(socrates).\n∀x (Man(x) → Mortal(x)).", query: "Mortal(socrates)" };
/** Its only models are infinite, and it does not saturate. */
const ENDLESS = { text: "L(x, y) & L(y, z) -> L(x, z).\n~L(x, x).\nL(x, f(x)).\nf(g(x, y)) = g(f(y), g(x, x)).\nL(x, y) -> L(g(x, z), g(y, z)) | L(g(z, y), g(z, x)).", query: "L(a, b)" };

/** Fails on a script error, on a breach of the page's policy, on any request, and on a page too wide. */
function onPlayground(name: string, act: (page: Page) => Promise<void>, screens: readonly (typeof SCREENS)[number][] = SCREENS.slice(0, 1)): void {
  test(name, async () => {
    for (const screen of screens) {
      const [context, faults] = [await browser.newContext(screen), [] as string[]];
      const page = await context.newPage();
      page.setDefaultTimeout(15_000);
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("request", (request) => !/^(blob|data):/.test(request.url()) && !request.url().startsWith(PAGE) && faults.push(request.url()));
      await page.goto(PAGE);
      await settled(page);
      await act(page);
      assert.deepEqual(faults, []);
      await context.close();
    }
  });
}

async function look(page: Page, name: string, expected: RegExp): Promise<void> {
  assert.match(await settled(page), expected);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} is too wide`);
  await shoot(page, `playground ${name}`);
}

async function open(page: Page, view: string): Promise<void> {
  await page.getByRole("radio", { name: view }).check();
}

function native(args: string[], files: Record<string, string>): { status: number | null; stdout: string } {
  for (const [name, text] of Object.entries(files)) writeFileSync(`${scratch}/${name}`, text);
  return spawnSync(PROVE, args, { cwd: scratch, encoding: "utf8" });
}

test("the file is under 2 MB compressed", () => assert.ok(gzipSync(readFileSync("dist/prove.html")).length < 2e6));

onPlayground("every problem has its expected result", async (page) => {
  type Result = { status: string; checked: boolean; answers: unknown[]; doubts: unknown[] };
  const gist = (json: string): unknown[] => (JSON.parse(json).results as Result[]).map((own) => [own.status, own.checked, own.doubts, own.answers.map((answer) => JSON.stringify(answer)).toSorted()]);
  for (const file of PROBLEMS) {
    await page.selectOption("#examples", file);
    await settled(page);
    assert.equal(await page.locator("#remarks li").count(), 0, file);
    const [json, options] = [await downloaded(page, "JSON"), header(file, "options").flatMap((line) => line.split(" "))];
    assert.equal(JSON.parse(json).results[0].status, header(file, "status")[0], file);
    assert.deepEqual(gist(json), gist(native([`${process.cwd()}/../problems/${file}`, "--format=json", "--threads=1", ...options], {}).stdout), file);
    // A browser drops downloads that come faster than ten a second.
    await page.waitForTimeout(120);
  }
});

onPlayground("every view", async (page) => {
  await look(page, "proof", /The query follows. checked[^]*x = mike/);
  await page.click('.node[data-step="7"]');
  assert.equal(await page.locator(".steps .parent").count(), 2);
  for (const [label, start] of [["DOT", /^digraph/], ["SVG", /^<svg/], ["LaTeX", /\\documentclass/]] as const) assert.match(await downloaded(page, label), start);
  const files = { "result.json": await downloaded(page, "JSON"), "kb.fol": await downloaded(page, "Save") };
  assert.equal(native(["check", "result.json", "kb.fol"], files).status, 0);
  await open(page, "Clauses");
  await look(page, "clauses", /Eliminate implications[^]*Clausify/);
  await open(page, "Unify");
  await page.fill("[name=proposal]", "{x/b}");
  await page.keyboard.press("Enter");
  await look(page, "unify", /is not a unifier[^]*Most general unifier: \{x = b, y = f\(a\)\}/);
  await open(page, "Compare");
  await look(page, "compare", /The first is stronger than the second/);
  await page.selectOption("#examples", "mathematics/groups-need-not-commute.fol");
  await look(page, "countermodel", /does not follow[^]*the query fails for x = e1, y = e2/);
  await page.selectOption("#examples", "horn/ancestor-down.pl");
  await open(page, "SLD tree");
  await look(page, "tree", /The SLD tree/);
  await follow(page, { text: "P -> Q", query: "~Q -> ~P", view: "models" });
  await look(page, "table", /3 of the 4 rows are models/);
  await follow(page, { text: "R(x, y) -> R(y, x).\n~R(x, x).", size: "3", view: "models" });
  await look(page, "models", /There are 4 models of size 3/);
  await follow(page, { text: "cat(x) => pet(x). pet(x) => fed(x). cat(Tom).", query: "fed(Tom)" });
  await look(page, "doubt", /as read/);
}, SCREENS);

onPlayground("a typing error shows in place, and the keys mend it", async (page) => {
  await page.selectOption("#examples", "blank");
  await page.click(".cm-content");
  await page.keyboard.type("Man(socrates).\nMan(x) § Mortal(x).");
  assert.equal(await page.locator(".cm-lintRange-error").innerText(), "§");
  assert.ok(await page.locator("#stale").isVisible());
  await page.keyboard.press("Control+Enter");
  await look(page, "error", /Line 2[^]*cannot be read/);
  await page.click("#diagnostics button");
  await page.getByRole("button", { name: "implies" }).click();
  await page.locator("#diagnostics li").waitFor({ state: "detached" });
  await page.fill("#query", "Mortal(x");
  await page.locator('#query[aria-invalid="true"]').waitFor();
  await page.keyboard.type(")\n");
  assert.match(await settled(page), /x = socrates/);
}, SCREENS);

onPlayground("practice by keyboard, with a wrong step and a reload", async (page) => {
  const pick = async (...numbers: number[]): Promise<void> => {
    for (const number of numbers) await page.press(`#clauses input[value="${number}"]`, "Space");
  };
  await follow(page, { ...SOCRATES, view: "practice" });
  await pick(1, 3);
  assert.match(await settled(page), /1 and 3 have no resolvent/);
  await pick(3, 2);
  await page.locator("#choices").getByRole("button", { name: "Mortal(x)", exact: true }).press("Enter");
  await look(page, "practice", /Not right: it says too much/);
  await page.locator("#resolvent").pressSequentially("Mortal(socrates)\n");
  assert.match(await settled(page), /4\.\s+Mortal\(socrates\)\s+from 1 and 2\s+Right/);
  await page.reload();
  await page.press("#hint:visible", "Enter");
  await page.locator("#choices").getByRole("button", { name: "□" }).press("Enter");
  await look(page, "refuted", /the refutation is complete/);
  const files = { "work.txt": await downloaded(page, "Save the refutation"), "kb.fol": SOCRATES.text };
  assert.equal(native(["grade", "kb.fol", "--query", SOCRATES.query, "--work", "work.txt"], files).status, 0);
  await page.press("#undo", "Enter");
  await settled(page);
  assert.equal(await page.locator("#clauses li").count(), 4);
  await page.getByRole("radio", { name: "Practice" }).press("ArrowRight");
  assert.match(await settled(page), /The query follows/);
}, SCREENS);

onPlayground("Stop and the limits end a search, and the page goes on", async (page) => {
  await follow(page, ENDLESS);
  await page.getByText(/Searching for 0\.[3-9]/).waitFor();
  await shoot(page, "playground searching");
  await page.click("#stop");
  assert.match(await settled(page), /stopped, so the result is unknown/);
  await page.click("summary >> text=Options");
  await page.fill("[name=seconds]", "0.3");
  await page.keyboard.press("Enter");
  await look(page, "options", /the time ran out/);
  await page.fill("[name=seconds]", "60");
  await page.fill("[name=megabytes]", "100");
  await follow(page, { text: "t(a).\nt(f(X, Y)) :- t(X), t(Y).\nq :- t(X), r(X, X).\nr(a, b).", query: "q", engine: "forward" });
  assert.match(await settled(page), /the memory ran out/);
  await follow(page, SOCRATES);
  assert.match(await settled(page), /The query follows/);
}, SCREENS);

onPlayground("deep input is refused, and what is not refused fits the stack", async (page) => {
  const nested = (depth: number): string[] => {
    const [term, negations] = [`${"f(".repeat(depth)}a${")".repeat(depth)}`, `${"~(".repeat(depth / 2)}p${")".repeat(depth / 2)}`];
    return [
      `p(${term}).\n?- p(x).`, `${negations}.\n?- p.`, `${"(".repeat(depth)}p${")".repeat(depth)}.`, `${"p -> ".repeat(depth)}q.\np.\n?- q.`,
      `${"~".repeat(depth)}p.`, `${"∀x ".repeat(depth)}p(x).`, `p(a${" * a".repeat(depth)}).`,
      `p(${term}).\nq(X) :- p(X), \\+ p(a).\n?- q(X).`, `p([a${",a".repeat(5 * depth)}]).\nq(X) :- p(X).\n?- q(X).`,
      `fof(a, axiom, p(${term})). fof(b, conjecture, ?[X]: p(X)).`, `fof(a, axiom, ${negations}).`, `fof(a, axiom, ${"~ ".repeat(depth)}p).`,
      `formulas(sos). p(${term}). ${negations.replaceAll("~", "-")}. end_of_list.`,
    ];
  };
  for (const text of nested(20_000)) {
    await follow(page, { text });
    assert.match(await settled(page), /than the limit of/, text.slice(0, 30));
  }
  for (const text of nested(190)) {
    await follow(page, { text });
    assert.match(await settled(page), /The query (follows|does not follow)|is consistent/, text.slice(0, 30));
  }
  await follow(page, { text: "n(0, z).\nn(N, s(T)) :- N > 0, M is N - 1, n(M, T).", query: "n(50000, T)" });
  assert.match(await settled(page), /The query follows|deeper than a browser allows/);
  await follow(page, SOCRATES);
  assert.match(await settled(page), /The query follows/);
});

onPlayground("work survives a reload, and a link carries it as text", async (page) => {
  const text = "% </script><img src=x onerror=alert(1)> & #+%20\n'<img src=x>'(𝔞).";
  await page.fill(".cm-content", text);
  await page.fill("#query", "∃x '<img src=x>'(x)");
  await page.reload();
  assert.match(await settled(page), /x = 𝔞/);
  await open(page, "Practice");
  await page.click("#share");
  await shoot(page, "playground link");
  const [link, other] = [await page.inputValue("#link"), await browser.newPage()];
  await other.goto(link.replace("#", "#engine=<b>&seconds=3000&steps=x&"));
  assert.match(await settled(other), /Prove ∃x '<img src=x>'\(x\)/);
  assert.deepEqual([await downloaded(other, "Save"), await other.locator("main img[src]").count(), await other.inputValue("[name=seconds]")], [text, 0, "10"]);
  await other.close();
  await page.keyboard.press("Escape");
  await follow(page, SOCRATES);
  await page.selectOption("#examples", "earlier:0");
  assert.equal(await downloaded(page, "Save"), text);
  await page.setInputFiles("#file", { name: "a.pl", mimeType: "text/plain", buffer: Buffer.from("\ufeffp(é).\r\n?- p(X).", "utf16le") });
  await page.getByText("X = é").first().waitFor();
}, SCREENS);
