// Shows the tanglegram and the moves, and moves the middle tree along the geodesic.

import { drawTanglegram, lightRows } from "./tanglegram.js";
import { byId, data, drawTree, fittingScale, listMoves, showChart } from "./trees.js";

listMoves(byId("moves"), data.moves);
drawTanglegram();
const part = await showChart();
const { swaps, moveOf } = data;
const frames = data.frames.map((frame) => ({ ...frame, moveOf }));
let shown = frames[0];
let scale = 1;

function draw(id, frame) {
  const edgeKind = (node) => ["", "own", "other"][frame.sides[node]];
  drawTree(byId(id), frame, scale, edgeKind);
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

/** Lights the move that an event has reached, in the list and in the tanglegram, and no other. */
function lightMove({ target }) {
  const rank = target.closest("[data-move]")?.dataset.move;
  lightRows(new Set(data.movedTaxa[rank]));
  byId("moves").querySelector(".lit")?.classList.remove("lit");
  byId("moves").children[rank]?.classList.add("lit");
}

for (const kind of ["pointerover", "focusin"]) document.body.addEventListener(kind, lightMove);
addEventListener("resize", drawTanglegram);
const changes = frames.filter((frame) => swaps.includes(frame.at));
byId("slider").addEventListener("input", ({ target }) => moveTo(target.valueAsNumber));
byId("back").addEventListener("click", () => jump(changes.findLast(({ at }) => at < shown.at) ?? frames[0]));
byId("forward").addEventListener("click", () =>
  jump(changes.find(({ at }) => at > shown.at) ?? frames.at(-1)),
);
addEventListener("resize", drawAll);
drawAll();
