// @ts-check
// One measurement in Chromium, for main.py:   node bench/page.mjs drop|search|run|map JOB_AS_JSON

import { launch, serve, settled } from "./browser.mjs";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{files: string[], q: number, workers?: number}} Job */

/** Seconds from the drop until the new map has been painted.
 * @param {Page} page @param {Job} job */
async function drop(page, job) {
  await page.getByTestId("q").fill(String(job.q));
  const timer = await page.evaluateHandle(() => {
    const map = /** @type {Element} */ (document.querySelector("[data-testid=map]"));
    let start = 0;
    addEventListener("change", () => (start = performance.now()), true);
    const seconds = new Promise((resolve) => {
      const painted = () => setTimeout(() => resolve((performance.now() - start) / 1000));
      new MutationObserver(() => requestAnimationFrame(painted)).observe(map, { attributeFilter: ["data-links"] });
    });
    return { seconds };
  });
  await page.getByTestId("file").setInputFiles(job.files);
  return /** @type {number} */ (await timer.evaluate((timer) => timer.seconds));
}

/** The most memory that any worker has had. They are kept from ending so that they can be asked.
 * @param {Page} page */
async function workerBytes(page) {
  const sizes = page.workers().map((worker) => worker.evaluate("wasm_bindgen.initSync().memory.buffer.byteLength"));
  return Math.max(...(await Promise.all(sizes)).map(Number));
}

/** @param {Page} page @param {Job} job */
async function search(page, job) {
  await page.evaluate(() => (Worker.prototype.terminate = () => {}));
  const toMap = await drop(page, job);
  const dropped = Date.now();
  await proven(page);
  return { to_map: toMap, to_proof: toMap + (Date.now() - dropped) / 1000, ...(await outcome(page)) };
}

/** A search from a press of Run, once the page has nothing else to do.
 * @param {Page} page @param {Job} job */
async function run(page, job) {
  await page.evaluate(() => (Worker.prototype.terminate = () => {}));
  await drop(page, { ...job, q: 1 });
  await settled(page);
  await page.getByTestId("storage").filter({ hasText: "Saved" }).waitFor({ state: "attached" });
  await page.waitForTimeout(2000);
  await page.getByTestId("q").fill(String(job.q));
  const status = page.getByTestId("status");
  const before = await status.getAttribute("data-seconds");
  await page.getByTestId("run").click();
  await page.locator(`[data-testid=status]:not([data-seconds="${before}"])`).waitFor();
  await proven(page);
  return outcome(page);
}

/** @param {Page} page */
function proven(page) {
  return page.getByTestId("status").filter({ hasText: /Proven/ }).waitFor({ timeout: 900_000 });
}

/** @param {Page} page */
async function outcome(page) {
  return {
    seconds: Number(await page.getByTestId("status").getAttribute("data-seconds")),
    worst: await page.getByTestId("result").first().getAttribute("data-links"),
    bytes: await workerBytes(page),
  };
}

/** The longest main-thread task while a search runs, and the frames while the map is dragged.
 * @param {Page} page @param {Job} job */
async function map(page, job) {
  const toMap = await drop(page, { ...job, q: 1 });
  await settled(page);
  await page.getByTestId("explanation").waitFor();
  await page.mouse.move(900, 400);
  await page.mouse.down();
  const recording = await page.evaluateHandle(() => {
    const record = { frames: /** @type {number[]} */ ([]), tasks: [0] };
    const tick = (/** @type {number} */ time) => record.frames.push(time) && requestAnimationFrame(tick);
    requestAnimationFrame(tick);
    new PerformanceObserver((list) => record.tasks.push(...list.getEntries().map((task) => task.duration))).observe({
      type: "longtask",
    });
    return record;
  });
  for (let step = 0; step < 180; step++) {
    await page.mouse.move(900 + 200 * Math.sin(step / 15), 400 + 150 * Math.sin(step / 23));
  }
  const times = await recording.evaluate((record) => record.frames);
  const frames = times
    .slice(1)
    .map((time, place) => time - times[place])
    .sort((a, b) => a - b);
  await page.mouse.up();
  await page.getByTestId("q").fill(String(job.q));
  await page.waitForTimeout(1500);
  await recording.evaluate((record) => (record.tasks.length = 1));
  await page.getByTestId("run").click();
  await page.waitForTimeout(10_000);
  return {
    to_map: toMap,
    median_frame: frames[frames.length >> 1],
    slow_frame: frames[Math.floor(frames.length * 0.95)],
    longest_task: await recording.evaluate((record) => Math.max(...record.tasks)),
  };
}

const job = /** @type {Job} */ (JSON.parse(process.argv[3]));
const [site, browser] = [await serve(), await launch()];
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
  if (job.workers) {
    await page.addInitScript(
      (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }),
      job.workers,
    );
  }
  await page.goto(site.url);
  await settled(page);
  const measure = { search, run, map }[process.argv[2]];
  console.log(JSON.stringify(measure ? await measure(page, job) : { to_map: await drop(page, job) }));
} finally {
  await browser.close();
  site.close();
}
