import assert from "node:assert/strict";
import axe from "axe-core";
import { PAPER, file, town, visit } from "./support.mjs";

const apart = async (user) => {
  const [a, b] = [await user.node(1), await user.node(8)];
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
};
const near = (value, expected, slack) => assert.ok(Math.abs(value - expected) <= slack, `${value} is not ${expected}`);
const rest = (page) =>
  page.waitForFunction(() => new DOMMatrix(document.querySelector(".sheet").style.transform).isIdentity);

const looks = {
  "light, on a desktop": { colorScheme: "light" },
  "dark, on a phone": { colorScheme: "dark", viewport: { width: 375, height: 740 }, hasTouch: true },
};
for (const [look, context] of Object.entries(looks)) {
  visit(
    `axe finds nothing serious and nothing overflows: ${look}`,
    async (user, page) => {
      await user.open(PAPER);
      await page.evaluate(axe.source);
      await user.press("Chart damage against q");
      await user.run(0);
      for (const [tab, ready] of [
        ["Worst sets", "explanation"],
        ["What if", "closed"],
        ["Every link", "links"],
        ["Method", "step"],
      ]) {
        await user.press(tab);
        await user.hook(ready).waitFor();
        await page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
        const { violations } = await page.evaluate(() => window.axe.run());
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        assert.deepEqual(
          serious.map(({ id, nodes }) => `${tab}: ${id} at ${nodes[0].html}`),
          [],
        );
        assert.ok(
          await page
            .locator(".panel")
            .evaluate((panel) => panel.scrollWidth <= panel.clientWidth && document.body.scrollWidth <= innerWidth),
          tab,
        );
      }
    },
    { context },
  );
}

visit("the main path works by keyboard", async (user, page) => {
  await user.open(PAPER);
  const tabTo = async (selector) => {
    for (
      let presses = 0;
      !(await page.evaluate((wanted) => document.activeElement.matches(wanted), selector));
      presses++
    ) {
      assert.ok(presses < 60, `Tab never reaches ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("[data-testid=q]");
  await page.keyboard.type("1");
  await page.keyboard.press("Enter");
  await user.sees("status", "Proven: the worst of all 16 single links");
  await tabTo("[data-testid=result][aria-pressed=false]");
  await page.keyboard.press("Enter");
  assert.equal(await user.hook("result").nth(1).getAttribute("aria-pressed"), "true");
  await tabTo(".frame");
  const [start, size] = [await user.node(1), await apart(user)];
  await page.keyboard.press("ArrowRight");
  near((await user.node(1))[0], start[0] - 80, 1);
  await page.keyboard.press("+");
  await rest(page);
  near(await apart(user), 1.5 * size, 3);
  await page.keyboard.press("Enter");
  await user.hook("closed").waitFor();
});

visit("the map pans, zooms, fits and shows details", async (user, page) => {
  await user.open(PAPER);
  const [start, size] = [await user.node(1), await apart(user)];
  await page.mouse.move(...(await user.link("4-7")));
  await user.sees("hover", "Link 4-7");
  await page.mouse.move(700, 850);
  await page.mouse.down();
  await page.mouse.move(760, 800, { steps: 4 });
  await page.mouse.up();
  await rest(page);
  near((await user.node(1))[0], start[0] + 60, 1);
  await page.mouse.wheel(0, 200);
  await page.waitForTimeout(300);
  assert.ok((await apart(user)) < 0.8 * size);
  await user.press("Fit the network");
  near(await apart(user), size, 1);

  await user.open(file("one-way.geojson", town(2500, { lines: true })));
  const [arrows, scale] = [page.locator('.sheet path[stroke-width="1.3"]'), () => page.locator(".scale").innerText()];
  const whole = await scale();
  assert.equal(await arrows.count(), 0);
  await user.press("Fit the selection");
  assert.notEqual(await scale(), whole);
  assert.equal(await arrows.count(), 1);
});

visit(
  "the map takes a pinch and a tap",
  async (user, page) => {
    await user.open(PAPER);
    const size = await apart(user);
    const touch = await page.context().newCDPSession(page);
    for (const [type, gap] of [["touchStart", 80], ["touchMove", 60], ["touchMove", 40], ["touchEnd"]]) {
      const touchPoints = gap ? [-gap, gap].map((offset, id) => ({ x: 850 + offset, y: 450, id })) : [];
      await touch.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await page.waitForTimeout(300);
    near(await apart(user), size / 2, 3);
    await page.touchscreen.tap(...(await user.link("4-7")));
    await user.sees("closed", "Link 4-7");
  },
  { context: { hasTouch: true } },
);
