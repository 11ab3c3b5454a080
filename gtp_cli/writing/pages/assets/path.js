// Moves the middle tree along the geodesic.

import { byId, data, drawTree, fittingScale, showChart } from "./trees.js";

const part = await showChart();
const { frames, swaps } = data;
let shown = frames[0];
let scale = 1;

function draw(id, frame) {
  const edgeKind = (node) => ["", "own", "other"][frame.sides[node]];
  drawTree(byId(id), frame, scale, edgeKind, (taxon) => (data.isMoved[taxon] ? "moved" : ""));
}

function moveTo(fraction) {
  const away = (frame) => Math.abs(frame.at - fraction);
  shown = frames.reduce((best, frame) => (away(frame) < away(best) ? frame : best));
  const done = swaps.filter((swap) => swap <= shown.at).length;
  const stage = swaps.includes(shown.at) ? `at change ${done} of` : `after ${done} of`;
  byId("name").textContent = `λ = ${shown.at.toFixed(3)}`;
  byId("place").textContent = swaps.length ? `${stage} ${swaps.length}` : "";
  part("here").location = shown.at;
  draw("tree", shown);
}

function jump(to) {
  byId("slider").value = to.at;
  moveTo(to.at);
}

function drawAll() {
  const deepest = frames.reduce((most, frame) => (frame.depth > most.depth ? frame : most));
  scale = Math.min(...[frames[0], deepest, frames.at(-1)].map((frame) => fittingScale(byId("tree"), frame)));
  draw("start", frames[0]);
  draw("end", frames.at(-1));
  moveTo(shown.at);
}

const changes = frames.filter((frame) => swaps.includes(frame.at));
byId("slider").addEventListener("input", ({ target }) => moveTo(target.valueAsNumber));
byId("back").addEventListener("click", () => jump(changes.findLast(({ at }) => at < shown.at) ?? frames[0]));
byId("forward").addEventListener("click", () =>
  jump(changes.find(({ at }) => at > shown.at) ?? frames.at(-1)),
);
addEventListener("resize", drawAll);
drawAll();
