// The HTML report and the data map, as a browser shows them. `check` runs this.
"use strict";

const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const MARKUP = "<img src=x onerror=alert(1)>";
const FILES = {
  "shop.py": `import logging, requests
def register(db, user):
    api_key = "hunter2"
    contact = user.email
    db.execute("INSERT INTO users VALUES (?)", (contact,))
    requests.post("http://mail.example.org/list", json={"to": contact})
`,
  [`${MARKUP}.py`]: `def audit(user):
    print("</pre></script><script>alert(2)</script>", user.ssn)
`,
};

const project = fs.mkdtempSync(path.join(os.tmpdir(), "dyetrace-pages-"));
/** @type {import("playwright-core").Browser} */
let browser;

before(async () => {
  for (const [name, text] of Object.entries(FILES)) {
    fs.writeFileSync(path.join(project, name), text);
  }
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
});

after(async () => {
  await browser?.close();
  fs.rmSync(project, { recursive: true });
});

/**
 * Opens a command's page. It must load nothing else, raise no error and open no dialog.
 * @param {string} command
 * @param {import("playwright-core").BrowserContextOptions} options
 * @param {(page: import("playwright-core").Page) => Promise<void>} inspect
 */
async function withPage(command, options, inspect) {
  const file = path.join(project, `${command}.html`);
  const flags = [command, "--format", "html", "--output", file];
  const run = spawnSync(process.env.DYETRACE ?? "dyetrace", flags, { cwd: project });
  assert.equal(String(run.stderr), "");

  const page = await browser.newPage({ offline: true, ...options });
  const url = pathToFileURL(file).href;
  /** @type {string[]} */
  const incidents = [];
  page.on("request", (request) => request.url() === url || incidents.push(request.url()));
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on("console", (message) => incidents.push(message.text()));
  page.on("dialog", (dialog) => {
    incidents.push(`dialog ${dialog.message()}`);
    return dialog.dismiss();
  });
  await page.goto(url);
  await inspect(page);
  assert.deepEqual(incidents, []);
  await page.close();
}

test("the report's filters narrow it", () =>
  withPage("scan", {}, async (page) => {
    const shown = () => page.locator("article:visible .badge").allTextContents();
    assert.deepEqual(await shown(), ["error", "warning"]);
    await page.selectOption("[name=Rule]", "unencrypted-transmission");
    assert.deepEqual(await shown(), ["warning"]);
    await page.selectOption("[name=Data]", "ssn");
    assert.equal(await page.textContent("output"), "0 of 2 shown");
    await page.selectOption("[name=Rule]", "");
    assert.deepEqual(await shown(), ["error"]);
    await page.selectOption("[name=Data]", "");
    await page.getByLabel("Search").fill("SHOP.py");
    assert.deepEqual(await shown(), ["warning"]);
  }));

test("a trace opens in its code, without the secret beside it, and needs no script", () =>
  withPage("scan", { javaScriptEnabled: false }, async (page) => {
    await page.getByText("How the email data gets there").click();
    const marks = await page.locator("details[open] mark").allInnerTexts();
    assert.equal(marks[0], "user.email");
    assert.match(marks.at(-1) ?? "", /^requests\.post\(/);
    assert.match(await page.innerText("details[open]"), /api_key = "\*{7}"/);
    assert.equal(await page.isVisible("nav"), false);
  }));

test("the map draws lawful flows too, and its nodes set the filters", () =>
  withPage("map", {}, async (page) => {
    const routes = () => page.locator(".route:visible b").allTextContents();
    assert.deepEqual(await routes(), ["logs", "database", "mail.example.org"]);
    assert.equal(await page.locator("path.violation").count(), 2);
    await page.click("[data-value=email]");
    assert.deepEqual(await routes(), ["database", "mail.example.org"]);
    await page.selectOption("[name=Status]", "within the policy");
    assert.deepEqual(await routes(), ["database"]);
    assert.equal(await page.locator("path.violation.dimmed").count(), 2);
    assert.equal(await page.locator("path.lawful:not(.dimmed)").count(), 1);
    await page.selectOption("[name=Status]", "");
    await page.press("[data-value=email]", "Enter");
    assert.equal((await routes()).length, 3);
  }));

for (const command of ["scan", "map"]) {
  test(`${command}: scanned text stays text, and the page fits a phone`, () =>
    withPage(command, { viewport: { width: 375, height: 700 } }, async (page) => {
      assert.ok((await page.innerText("main")).includes(MARKUP));
      assert.equal(await page.locator("img, main script").count(), 0);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
    }));
}
