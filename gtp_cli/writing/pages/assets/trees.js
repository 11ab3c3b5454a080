// Draws the trees that drawings.py has laid out. A name only ever becomes a text node.

export const data = JSON.parse(document.getElementById("data").textContent);
export const byId = (id) => document.getElementById(id);

const STEPS_WIDE = 1000;
const STEPS_A_ROW = 4;
const LONGEST_NAME = 30;
const TOP = 30;
const LEFT = 4;
const NUMBER_RADIUS = 6;

/** Shows Bokeh's chart, and gives a function that finds its parts by name. */
export async function showChart() {
  await Bokeh.embed.embed_item(data.chart);
  return (name) => Bokeh.documents[0].get_model_by_name(name);
}

export function add(parent, tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const ruler = document.createElement("canvas").getContext("2d");

/** Measures a text in pixels. `font` is its size, with "bold" before that if it is. */
export function widthOf(text, font) {
  ruler.font = `${font} sans-serif`;
  return ruler.measureText(text).width;
}

/** Draws the number of the move that has this rank, from 0, on a disc of its colour. */
export function addNumber(svg, x, y, rank) {
  const disc = add(svg, "g", { class: `number move-${rank}`, "data-move": rank });
  add(disc, "circle", { cx: x, cy: y, r: NUMBER_RADIUS });
  add(disc, "text", { x, y }, Number(rank) + 1);
}

/** Draws a bar of a round length at the height `y`. A unit of length has `scale` pixels. */
export function addScaleBar(svg, y, scale) {
  const bar = 10 ** Math.floor(Math.log10(150 / scale));
  add(svg, "path", { class: "plain", d: `M${LEFT},${y - 3}v6m0,-3h${bar * scale}m0,-3v6` });
  add(svg, "text", { x: LEFT + 4 + bar * scale, y }, Number(bar.toPrecision(1)));
}

/** Fills a list with moves, each of which is its words, or its share and its words. */
export function listMoves(list, moves) {
  moves.forEach((parts, rank) => {
    const item = Object.assign(document.createElement("li"), { className: `move-${rank}`, tabIndex: 0 });
    item.dataset.move = rank;
    for (const part of parts) item.appendChild(document.createElement("span")).textContent = part;
    if (parts.length > 1) item.firstChild.className = "part";
    list.append(item);
  });
}

function clipped(name) {
  const letters = [...name];
  if (letters.length <= LONGEST_NAME) return name;
  return `${letters.slice(0, 16).join("")}…${letters.slice(-13).join("")}`;
}

/** The most pixels that a unit of length can have, so that the tree and its names fit in the holder. */
export function fittingScale(holder, tree) {
  const nodes = tree.parent.length - tree.taxa.length;
  return tree.taxa.reduce((least, taxon, leaf) => {
    const number = tree.moveOf?.[taxon] === undefined ? 0 : 2 * NUMBER_RADIUS + 2;
    const room = holder.clientWidth - 3 * LEFT - widthOfLabel(tree, taxon) - number;
    return Math.min(
      least,
      Math.max(room, 60) / ((Math.max(tree.x[nodes + leaf], 1) / STEPS_WIDE) * tree.depth),
    );
  }, Math.max(holder.clientWidth, 60) / tree.depth);
}

function labelOf(tree, taxon) {
  return clipped(data.taxa[taxon]) + (tree.odd?.[taxon] ? ` ◀ ${tree.odd[taxon]}` : "");
}

function widthOfLabel(tree, taxon) {
  const isBold = tree.odd?.[taxon] || tree.moveOf?.[taxon] !== undefined;
  return widthOf(labelOf(tree, taxon), isBold ? "bold 11px" : "11px");
}

/** Draws a tree into `holder`. `edgeKind(node)` and `leafKind(taxon)` give classes of page.css. */
export function drawTree(holder, tree, scale, edgeKind, leafKind = () => "") {
  const nodes = tree.parent.length - tree.taxa.length;
  const row = Math.min(Math.max(520 / tree.taxa.length, 11), 22);
  const x = (edge) => LEFT + (tree.x[edge] / STEPS_WIDE) * tree.depth * scale;
  const y = (edge) => TOP + (tree.y[edge] / STEPS_A_ROW) * row;
  const size = { width: "100%", height: TOP + row * tree.taxa.length };
  const svg = add(document.createDocumentFragment(), "svg", size);

  // The join below an edge has its colour too, since the edge may be too short to see.
  const paths = { plain: "", own: "", other: "" };
  const kindOf = (edge) => (edge < nodes && edgeKind(edge)) || "plain";
  tree.parent.forEach((above, edge) => {
    paths[kindOf(above)] += `M${x(above)},${y(above)}V${y(edge)}`;
    paths[kindOf(edge)] += `M${x(above)},${y(edge)}H${x(edge)}`;
  });
  for (const [kind, d] of Object.entries(paths)) add(svg, "path", { class: kind, d });
  tree.taxa.forEach((taxon, leaf) => {
    const place = { x: x(nodes + leaf) + 3, y: y(nodes + leaf) };
    const move = tree.moveOf?.[taxon];
    const kind = move === undefined ? leafKind(taxon) : `moved move-${move}`;
    const label = add(svg, "text", { class: `leaf ${kind}`, ...place }, labelOf(tree, taxon));
    if (move !== undefined)
      addNumber(svg, place.x + widthOfLabel(tree, taxon) + NUMBER_RADIUS + 2, place.y, move);
    label.dataset.taxon = data.taxa[taxon];
    if (clipped(data.taxa[taxon]) !== data.taxa[taxon]) add(label, "title", {}, data.taxa[taxon]);
  });
  for (const [edge, length] of Object.entries(tree.cuts)) {
    const middle = (x(edge) + x(tree.parent[edge])) / 2;
    add(svg, "text", { class: "cut", x: middle, y: y(edge) }, `// ${length} //`);
  }
  if (tree.lacksLengths)
    add(svg, "text", { x: LEFT, y: 8 }, "It lacks lengths, so all edges are drawn alike.");
  else addScaleBar(svg, 8, scale);
  holder.replaceChildren(svg);
}
