// @ts-check
// Generates a town: a jittered street grid with gaps, faster main roads, some one-way streets, and a
// river with few bridges.   node bench/town.mjs LINKS [lines] > town.geojson

import { pathToFileURL } from "node:url";

/**
 * With `lines`, features are bare curved lines with OpenStreetMap tags; otherwise each has
 * `from`, `to` and `cost`. The same arguments give the same town.
 * @param {number} links about how many links
 * @param {{lines?: boolean}} [options]
 */
export function town(links, { lines = false } = {}) {
  let state = 20230106;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const side = Math.max(3, Math.round(Math.sqrt(links / 1.52) + 0.7));
  /** @param {number} cells */
  const degrees = (cells) => Number((cells * 0.001).toFixed(7));
  const places = Array.from({ length: side * side }, (_, node) => [
    (node % side) + 0.5 * random(),
    Math.floor(node / side) + 0.5 * random(),
  ]);
  /** @type {object[]} */
  const features = [];
  for (let from = 0; from < side * side; from++) {
    const [column, row] = [from % side, Math.floor(from / side)];
    for (const east of [true, false]) {
      const [line, along] = east ? [row, column] : [column, row];
      const main = line % 6 === 2;
      const bridge = east && column === Math.floor(side / 2);
      if (along === side - 1 || (!main && (bridge || random() < 0.27))) continue;
      const to = from + (east ? 1 : side);
      const [a, b] = [places[from], places[to]];
      const bend = 0.15 * (random() - 0.5);
      const coordinates = (lines ? [0, 0.25, 0.5, 0.75, 1] : [0, 1]).map((share) =>
        [0, 1].map((axis) => degrees(a[axis] * (1 - share) + b[axis] * share + 4 * bend * share * (1 - share))),
      );
      const oneway = !main && random() < 0.08;
      const cost = Math.round(Math.hypot(a[0] - b[0], a[1] - b[1]) * (main ? 70 : 111));
      const properties = {
        name: `${east ? "Street" : "Avenue"} ${line + 1}`,
        highway: main ? "primary" : "residential",
        ...(bridge && { bridge: "yes" }),
        ...(lines ? { oneway: oneway ? "yes" : "no" } : { id: `L${features.length}`, from, to, cost, oneway }),
      };
      features.push({ type: "Feature", properties, geometry: { type: "LineString", coordinates } });
    }
  }
  return { type: "FeatureCollection", features };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  console.log(JSON.stringify(town(Number(process.argv[2]), { lines: process.argv[3] === "lines" })));
}
