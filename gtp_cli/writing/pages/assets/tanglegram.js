// Draws the tanglegram that tanglegram/layout.py has laid out, as large as fits in the window.

import { add, addNumber, addScaleBar, byId, data, widthOf } from "./trees.js";

const ROW = { least: 9, most: 24 }; // in pixels
const ABOVE_ROWS = 24;
const BELOW_ROWS = 22;
const FOR_CAPTION = 45;
const MIDDLE = 60; // the width in which the lines cross
const NUMBER = 17; // the width that is kept free beside each tree, for the number of a move

/** Draws one tree with its marks. `x(share)` and `y(row)` give pixels, and `sign` is -1 for the right tree. */
function drawSide(svg, side, x, y, sign, rowHeight) {
  const [xs, ys] = [side.x.map(x), side.y.map(y)];
  const firstLeaf = xs.length - data.tanglegram.rows.length;
  const endOf = (edge) => x(side.x[edge] + (side.fans[edge] ?? 0));
  const along = (edge) => `M${xs[side.parent[edge]]},${ys[edge]}H${xs[edge]}`;
  const joins = side.parent.map((above, edge) => `M${xs[above]},${ys[above]}V${ys[edge]}${along(edge)}`);
  const leaders = ys
    .slice(firstLeaf)
    .map((at, row) => `M${endOf(firstLeaf + row)},${at}H${x(1) + sign * NUMBER}`);
  add(svg, "path", { class: "leader", d: leaders.join("") });
  add(svg, "path", { class: "plain", d: joins.join("") });
  add(svg, "path", { class: "thick", d: side.thick.map(along).join("") });
  for (const edge of Object.keys(side.fans)) {
    const half = 0.36 * rowHeight;
    add(svg, "path", {
      class: "fan",
      d: `M${xs[edge]},${ys[edge]}L${endOf(edge)},${ys[edge] - half}v${2 * half}z`,
    });
  }
  for (const node of side.ownClades)
    add(svg, "circle", { class: "ring", cx: xs[node], cy: ys[node], r: 2.3 });
  const anchor = { "text-anchor": sign > 0 ? "start" : "end" };
  for (const [edge, label] of Object.entries(side.labels)) {
    add(
      svg,
      "text",
      { class: "share", x: xs[side.parent[edge]] + 3 * sign, y: ys[edge] - 6, ...anchor },
      label,
    );
  }
  for (const [edge, rank] of Object.entries(side.moved)) {
    addNumber(svg, edge >= firstLeaf ? endOf(edge) + 9 * sign : xs[edge], ys[edge], rank);
  }
  add(svg, "text", { class: "heading", x: x(0), y: 7, ...anchor }, side.name);
}

export function drawTanglegram() {
  const holder = byId("tanglegram");
  const { rows, sides, depth } = data.tanglegram;
  const top = byId("opening").getBoundingClientRect().top + scrollY;
  const room = innerHeight - top - ABOVE_ROWS - BELOW_ROWS - FOR_CAPTION;
  const rowHeight = Math.min(Math.max(room / rows.length, ROW.least), ROW.most);
  const widthsAt = (size) =>
    rows.map(({ label, move }) => widthOf(label, `${move >= 0 ? "bold " : ""}${size}px`));
  // Long names get smaller letters, so that they leave room for the trees.
  const fontSize = Math.min(rowHeight, Math.max(...widthsAt(12)) > holder.clientWidth / 5 ? 10 : 12);
  const widths = widthsAt(fontSize);
  const names = Math.max(...widths) + 8;
  const width = Math.max(holder.clientWidth, 2 * (names + NUMBER + 80) + MIDDLE);
  const treeWidth = (width - MIDDLE) / 2 - names - NUMBER - 2;
  const height = ABOVE_ROWS + rowHeight * (rows.length - 1) + BELOW_ROWS;
  // In a narrow window the whole drawing shrinks, so that no part of it is cut off.
  const svg = add(document.createDocumentFragment(), "svg", { viewBox: `0 0 ${width} ${height}` });
  const y = (row) => ABOVE_ROWS + row * rowHeight;
  const signs = [1, -1];
  const fromMiddle = (sign, pixels) => width / 2 - sign * pixels;
  sides.forEach((side, index) => {
    const x = (share) => fromMiddle(signs[index], width / 2 - 2 - share * treeWidth);
    drawSide(svg, side, x, y, signs[index], rowHeight);
  });
  rows.forEach(({ label, taxa, move }, row) => {
    const group = add(svg, "g", {
      class: move >= 0 ? `row moved move-${move}` : "row",
      "font-size": fontSize,
    });
    if (move >= 0) group.dataset.move = move;
    const ends = sides.map((side, index) => {
      const [sign, at] = [signs[index], y(side.y.at(row - rows.length))];
      const start = fromMiddle(sign, MIDDLE / 2 + names);
      add(group, "text", { x: start, y: at, "text-anchor": sign > 0 ? "start" : "end" }, label);
      return [`${start + sign * (widths[row] + 4)},${at}`, `${fromMiddle(sign, MIDDLE / 2)},${at}`];
    });
    add(group, "path", { d: `M${[...ends[0], ...ends[1].toReversed()].join("L")}` });
    const shown = taxa.slice(0, 40).map((taxon) => data.taxa[taxon]);
    add(group, "title", {}, shown.join(", ") + (taxa.length > shown.length ? ", …" : ""));
  });
  addScaleBar(svg, height - 7, treeWidth / depth);
  holder.replaceChildren(svg);
}

/** Lights the rows that hold any of these taxa, which are a Set, and no others. */
export function lightRows(taxa) {
  const groups = byId("tanglegram").querySelectorAll(".row");
  data.tanglegram.rows.forEach((row, index) => {
    groups[index].classList.toggle(
      "lit",
      row.taxa.some((taxon) => taxa.has(taxon)),
    );
  });
}
