import assert from "node:assert/strict";
import { PAPER, command, file, linksOf, settled, solved, town, visit } from "./support.mjs";

const cells = (rows) => rows.evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent)));

visit("a closure is explained: traffic, who is hit, and a trip's two routes", async (user) => {
  await user.open(PAPER);
  const expected = command("evaluate", PAPER, "--close", "1-3,1-4");
  const alone = expected.alone[0].added_cost + expected.alone[1].added_cost;
  assert.match(await user.sees("explanation", "adds 212"), new RegExp(`add ${alone} cost units in sum`));
  assert.match(await user.legend("more modelled trips"), /Closed.*fewer modelled trips/s);
  await user.press("Who is hit");
  await user.legend("Added per trip");
  await user.unfold("Hardest-hit trips");
  const { cost_before, cost_after } = expected.hardest_hit[0];
  assert.match(await user.hook("trip").first().innerText(), new RegExp(`${cost_before} becomes ${cost_after}`));
  await user.hook("trip").first().click();
  assert.match(await user.legend("Route before"), /Route after/);
  await user.press("Cut-offs");
  await user.sees("explanation", "strands 16 modelled trips");
  await user.legend("Trips from here stranded");
});

visit("sets that differ by links in series are one entry", async (user) => {
  await user.open(
    file("chain.csv", "id,from,to,cost\na,1,2,1\nb,2,3,1\nc,1,3,5\nd,1,3,9\n"),
    file("od.csv", "origin,destination,trips\n1,3,1\n"),
  );
  await user.listEverySet();
  await user.sees("result", "1 equal set");
  assert.deepEqual(await user.results(), ["a,c", "a"]);
  assert.match(await user.hook("equivalents").innerText(), /a \+ c\s+b \+ c/);
});

visit("every link alone: a map, a sortable table and exposure", async (user) => {
  await user.open(PAPER);
  await user.press("Every link");
  await user.legend("weighted by demand");
  const first = () => user.hook("links").locator("tbody tr").first().getAttribute("data-link");
  assert.equal(await first(), "1-2");
  const byFlow = command("links", PAPER).links.sort((a, b) => b.flow - a.flow);
  await user.press("Trips");
  assert.equal(await first(), byFlow[0].link);
  await user.page.locator("th[aria-sort] button").click();
  assert.equal(await first(), byFlow.at(-1).link);
  await user.field("The map shows").selectOption("Added cost, all pairs equal");
  await user.legend("all pairs equal");
  await user.field("The map shows").selectOption("Each origin's worst case");
  await user.legend("Worst added cost per trip");
  assert.deepEqual((await cells(user.hook("origins").locator("tbody tr")))[0].slice(0, 3), [
    "Node 2",
    "6.38",
    "Link 1-2",
  ]);
});

visit("what if: close, protect and keep closed by clicking", async (user) => {
  await user.open(PAPER);
  await user.clickLink("1-2");
  await user.sees("explanation", "strands");
  await user.hook("closed").getByRole("button", { name: "Clear" }).click();
  await user.clickLink("1-2");
  await user.sees("explanation", "adds 102");
  await user.press("Protect");
  await user.clickLink("1-3");
  await user.legend("Protected");
  // The map is drawn again as the search goes, and a click must not land between two drawings.
  await settled(user.page);
  await user.sees("explanation", "adds 102");
  await user.press("Keep closed");
  await user.clickLink("8-9");
  assert.match(await user.legend("Kept closed"), /Protected/);
  await user.press("Worst sets");
  await settled(user.page);
  assert.deepEqual(
    await user.results(),
    linksOf(solved(PAPER, "--protect", "1-3", "--keep-closed", "8-9").detour),
  );
});

visit("candidates are limited by class, property and hazard area", async (user) => {
  const network = file("limits.geojson", town(400));
  const ring = [
    [-1, -1],
    [0.007, -1],
    [0.007, 0.008],
    [-1, 0.008],
    [-1, -1],
  ];
  const area = file("flood.geojson", { type: "Polygon", coordinates: [ring] });
  await user.open(network);
  const limit = async (change, ...flags) => {
    await user.press("What if");
    await user.unfold("Limit which links");
    await change();
    await user.press("Worst sets");
    await settled(user.page);
    assert.deepEqual(await user.results(), linksOf(solved(network, ...flags).detour));
  };
  await limit(() => user.field("Only where").selectOption("bridge = yes"), "--only-where", "bridge=yes");
  await limit(() => user.field("Only where").selectOption("Any"));
  await limit(() => user.field("residential").click(), "--only-class", "residential");
  const flood = () => user.drop(area).then(() => user.legend("Hazard area"));
  await limit(flood, "--only-class", "residential", "--hazard", area);
});

visit("a road is found by name", async (user) => {
  await user.open(file("named.geojson", town(400)));
  await user.press("What if");
  await user.field("Find a road").fill("aVENue 12");
  await user.hook("match").click();
  await user.legend("Selected");
  await user.page
    .getByRole("button", { name: /^Close L/ })
    .first()
    .click();
  await user.sees("closed", "Avenue 12");
});

visit("damage against q shows what the shortcuts miss", async (user) => {
  await user.open(PAPER);
  await user.solve(3);
  await user.press("Chart damage against q");
  await user.hook("curve").locator("tbody tr").nth(2).waitFor();
  const rows = await cells(user.hook("curve").locator("tbody tr"));
  const share = (added) => (added === null ? "cuts off" : `+${Number(((100 * added) / 266).toPrecision(3))}%`);
  const expected = command("curve", PAPER, "-q", 3).detour;
  assert.deepEqual(
    rows,
    expected.map((point) => [String(point.q), ...[point.worst, point.greedy, point.top_singles].map(share)]),
  );
  assert.equal(await user.hook("curve").locator("svg circle").count(), 3);
});

visit("the method view grows a set, shows its matrices and compares the methods", async (user, page) => {
  await user.open(PAPER);
  await user.press("Method");
  await user.sees("choice", "predicted gain");
    await user.sees("step", "Interior 1, boundary 2. The set is closed.");
  assert.equal(await user.field("Seeds").inputValue(), "8");
  assert.match(await user.legend("Interior"), /Boundary.*Outside/s);
  await user.unfold("Matrices");
  assert.deepEqual(await cells(page.locator("[data-symbol=C_Z] tbody tr")), [
    ["6", "0", "2", "1"],
    ["9", "2", "0", "1"],
    ["8", "1", "1", "0"],
  ]);
  await user.field("Show the reduced graph, as in Figure 5").click();
  await user.legend("Boundary clique");
  await page.mouse.click(...(await user.link("2-7", 0.1)));
  await user.sees("step", "Step 2 of 2: the shortest route");
  await page.getByRole("slider").press("ArrowLeft");
  await user.sees("step", "Step 1 of 2");
  await user.field("Seeds").fill("8, 3");
  await user.field("Seeds").press("Enter");
  await user.sees("step", /Interior [2-9].*closed/);

  await user.press("Compare");
  await user.sees("gain", /predicted, [\d.]+× measured/);
  const answers = Object.fromEntries(await cells(user.hook("comparison").locator("tbody tr")));
  for (const method of ["auto", "closed-region", "exhaustive"])
    assert.equal(answers[method], "1-3, 1-4: +79.7%, proven");
  assert.match(answers.greedy, /not proven/);

  for (const [label, value] of [
    ["n", 200],
    ["q", 10],
    ["ξ", 1.5],
  ]) {
    await user.field(label).fill(String(value));
    await user.field(label).press("Enter");
  }
  await user.sees("best-interior", "= 17.");
  assert.equal(await user.hook("cost-model").locator("figure svg").count(), 6);
});

visit("closing every link can be stopped, and started again", async (user) => {
  await user.open(file("large.geojson", town(4000)));
  await user.press("Every link");
  await user.press("Stop closing links");
  await user.button("Close each link").waitFor();
  assert.equal(await user.hook("links").count(), 0);
  await user.press("Close each link");
  await user.hook("links").waitFor();
});
