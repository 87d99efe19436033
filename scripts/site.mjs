// @ts-check
// Trunk's last step: shrinks the wasm, adds the static files, and moves all but the page and the
// service worker into a folder named by their hash.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const site = process.env.TRUNK_STAGING_DIR;
if (!site) throw new Error("run this through `trunk build`");
const assets = path.join(site, "RELEASE");

const built = fs.readdirSync(site).filter((name) => name !== "index.html");
fs.cpSync("static", assets, { recursive: true, filter: (source) => !/offline\.js$|tsconfig/.test(source) });
for (const name of built) fs.renameSync(path.join(site, name), path.join(assets, name));
for (const name of ["LICENSE-MIT", "LICENSE-APACHE", "CREDITS.md"]) fs.copyFileSync(name, path.join(site, name));

if (!process.env.PINCHPOINT_QUICK_BUILD) {
  const features = ["simd", "bulk-memory", "nontrapping-float-to-int"].map((feature) => `--enable-${feature}`);
  for (const [name, level] of [
    ["app_bg.wasm", "-Oz"],
    ["worker_bg.wasm", "-Os"],
  ]) {
    const file = path.join(assets, name);
    const passes = [level, level, "--zero-filled-memory", "--strip-debug", "--strip-producers"];
    execFileSync("node_modules/.bin/wasm-opt", [...passes, ...features, file, "-o", file]);
  }
}

const cargo = ["run", "--quiet", "--locked", "--example", "crs_table"];
const table = execFileSync("cargo", cargo, { maxBuffer: 1 << 26, stdio: ["ignore", "pipe", "inherit"] });
fs.writeFileSync(path.join(assets, "crs.txt"), table);

const files = fs
  .readdirSync(assets, { recursive: true, encoding: "utf8" })
  .filter((name) => fs.statSync(path.join(assets, name)).isFile())
  .sort();
const page = fs.readFileSync(path.join(site, "index.html"), "utf8").replace(/\s*(<!--.*?-->|<link data-trunk.*?>)/gs, "");
const worker = fs.readFileSync("static/offline.js", "utf8");
const hash = createHash("sha256").update(page).update(worker);
for (const name of files) hash.update(name).update(fs.readFileSync(path.join(assets, name)));
const release = `release-${hash.digest("hex").slice(0, 12)}`;

const onDemand = ["crs.txt", "three-regions.geojson"];
const firstLoad = [...files.filter((name) => !onDemand.includes(path.basename(name))), "page.txt"];
for (const copy of [path.join(site, "index.html"), path.join(assets, "page.txt")]) {
  fs.writeFileSync(copy, page.replaceAll("RELEASE/", `${release}/`));
}
fs.writeFileSync(
  path.join(site, "offline.js"),
  worker
    .replace('RELEASE = ""', `RELEASE = "${release}"`)
    .replace("FIRST_LOAD = []", `FIRST_LOAD = ${JSON.stringify(firstLoad)}`),
);
fs.renameSync(assets, path.join(site, release));
