// Links the points, the search box and the table to the two drawn trees.

import { byId, data, drawTree, fittingScale, listMoves, showChart } from "./trees.js";

const REACH = 12; // of a click, in pixels
const HIT = 4; // A click within so many pixels of a point means that very point.
const LEAST_HEIGHT = 320; // of the drawings
const part = await showChart();
const source = part("trees");
const rowOf = new Map(Array.from(source.data.tree, (tree, row) => [tree, row]));
const names = Array.from(source.data.tree, (_, tree) => source.data.name[rowOf.get(tree)]);
// Each chart of points has its own pair of columns in the source.
const chartKeys = Object.keys(source.data).flatMap((column) => column.match(/.*(?=_x$)/) ?? []);
// Along a track of adjacent trees, the partner of a tree is the earlier one, and so stands on the left.
const isTrack = data.areEstimates === false;
if (isTrack) document.querySelector(".panels").prepend(byId("centre").parentElement);
let shown = data.first;

/**
 * Gives each node's split as bits, or 0 if it is no interior edge.
 * `shared` has the bit of each taxon that counts.
 */
function splitsOf(tree, shared) {
  const nodes = tree.parent.length - tree.taxa.length;
  const clades = Array(nodes).fill(0n);
  tree.taxa.forEach((taxon, leaf) => {
    if (shared.has(taxon)) clades[tree.parent[nodes + leaf]] |= shared.get(taxon);
  });
  for (let node = nodes - 1; node > 0; node--) clades[tree.parent[node]] |= clades[node];
  const isSeveral = (taxa) => (taxa & (taxa - 1n)) !== 0n;
  return clades.map((clade) => {
    const rest = clades[0] ^ clade;
    if (!isSeveral(clade) || !(data.rooted ? rest : isSeveral(rest))) return 0n;
    return data.rooted || clade < rest ? clade : rest;
  });
}

/** Says why the trees of a pair differ, if the page is that of gtp compare. */
function showMoves({ why = "", moves = [], moreMoves = "" }) {
  const [before, after] = [why, moreMoves].map((textContent) =>
    Object.assign(document.createElement("p"), { textContent }),
  );
  const list = Object.assign(document.createElement("ol"), { className: "moves" });
  listMoves(list, moves);
  byId("moves").replaceChildren(before, list, after);
}

function drawPair() {
  const tree = data.trees?.[shown];
  showMoves(tree ?? {});
  if (!tree) {
    const reason = data.unscored?.[shown] ?? "This tree is not among those that the page can draw.";
    byId("tree").textContent = data.trees ? reason : "";
    byId("difference").textContent = byId("centre").textContent = byId("partner").textContent = "";
    return;
  }
  const partner = data.partners?.[shown];
  const centre = partner ? { ...partner, moveOf: tree.moveOf } : data.centres[byId("centres").selectedIndex];
  byId("partner").textContent = centre.caption ?? "";
  const inCentre = new Set(centre.taxa);
  // One misplaced taxon would else mark every edge between its two places.
  const compared = tree.taxa.filter((taxon) => inCentre.has(taxon) && !tree.odd[taxon]);
  const shared = new Map(compared.map((taxon, place) => [taxon, 1n << BigInt(place)]));
  // The keys are text, since a Set is slow with large BigInts that end alike.
  const keysOf = (each) => splitsOf(each, shared).map((split) => (split ? split.toString(32) : ""));
  const splits = [keysOf(tree), keysOf(centre)];
  const known = splits.map((keys) => new Set(["", ...keys]));
  const leafKind = (taxon) => {
    if (tree.odd[taxon]) return "odd";
    return shared.has(taxon) ? "" : "absent";
  };
  const holders = [byId("tree"), byId("centre")];
  const scales = [fittingScale(holders[0], tree), fittingScale(holders[1], centre)];
  // One scale shows a difference in rate, unless that would flatten one of them.
  const isOneScale = Math.max(...scales) < 2 * Math.min(...scales);
  [tree, centre].forEach((each, side) => {
    const edgeKind = (node) => !known[1 - side].has(splits[side][node]) && ["own", "other"][side ^ isTrack];
    drawTree(holders[side], each, isOneScale ? Math.min(...scales) : scales[side], edgeKind, leafKind);
  });
  const count = differenceInWords(known, Object.keys(tree.odd).length > 0);
  byId("difference").textContent = isOneScale ? count : `${count} The scales differ.`;
}

/** Says how many clades each tree alone has. `known` has the splits of the two, each with one empty key. */
function differenceInWords(known, hasOddTaxa) {
  const [left, right] = known.map((splits) => splits.size - 1);
  const onlyLeft = [...known[0]].filter((split) => !known[1].has(split)).length;
  const onlyRight = right - (left - onlyLeft);
  if (data.areEstimates) {
    const wrong = left
      ? `${onlyLeft} of the estimate's ${left} clades`
      : "none, as the estimate has no clade";
    const missed = right ? `${onlyRight} of the reference's ${right}` : "none, as the reference has no clade";
    return `False: ${wrong}. Missed: ${missed}.`;
  }
  const aside = hasOddTaxa ? ", with the marked taxa set aside" : "";
  if (!onlyLeft && !onlyRight) return `The two trees have the same topology${aside}.`;
  const other = isTrack ? "right" : "left";
  const lacks = left
    ? `It lacks ${onlyLeft} of the ${left} clades on the ${other}`
    : `The ${other} tree has no clade`;
  return `${lacks}${right ? `, and the ${other} lacks ${onlyRight} of its ${right}` : ""}${aside}.`;
}

/** Pans every chart that a zoom has moved away from this tree's point, so that it is in the middle. */
function bringIntoView(tree) {
  const centreOn = (range, value, isLogarithmic) => {
    if (!Number.isFinite(value) || (range.start <= value && value <= range.end)) return;
    const [scaled, back] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
    const half = (scaled(range.end) - scaled(range.start)) / 2;
    range.setv({ start: back(scaled(value) - half), end: back(scaled(value) + half) });
  };
  for (const key of chartKeys) {
    for (const axis of ["x", "y"]) {
      const value = source.data[`${key}_${axis}`][rowOf.get(tree)];
      centreOn(part(key)[`${axis}_range`], value, part(key)[`${axis}_scale`].type === "LogScale");
    }
  }
  if (data.order?.length) centreOn(part("track").x_range, data.order.indexOf(tree) + 1, false);
}

function show(tree) {
  shown = tree;
  byId("name").textContent = names[tree];
  byId("remark").textContent = source.data.remark[rowOf.get(tree)];
  if (data.centreOf?.length) byId("centres").selectedIndex = data.centreOf[tree];
  part("chosen").indices = [rowOf.get(tree)];
  if (data.order?.length) part("chosen on track").location = data.order.indexOf(tree) + 1;
  for (const row of document.querySelectorAll("tr.chosen")) row.classList.remove("chosen");
  for (const row of document.querySelectorAll(`tr[data-tree="${tree}"]`)) row.classList.add("chosen");
  drawPair();
}

/** Gives the points whose trees the page can draw, each with its offset from a click, in pixels. */
function offsetsFrom(event, key) {
  const chart = part(key);
  const along = (axis, pixels, row) => {
    const scaled = chart[`${axis}_scale`].type === "LogScale" ? Math.log : Number;
    const { start, end } = chart[`${axis}_range`];
    const gap = scaled(source.data[`${key}_${axis}`][row]) - scaled(event[axis]);
    return (pixels * gap) / (scaled(end) - scaled(start));
  };
  return Array.from(source.data.tree, (tree, row) => {
    const [across, up] = [along("x", chart.inner_width, row), along("y", chart.inner_height, row)];
    return { tree, across, up, away: Math.hypot(across, up), canDraw: !data.trees || !!data.trees[tree] };
  }).filter(({ away }) => !Number.isNaN(away));
}

function least(points, measure) {
  return points.reduce((best, point) => (measure(point) < measure(best) ? point : best), points[0]);
}

/** Chooses for a click on a track: the point that was hit, or else the largest change near that place. */
function chosenOnTrack(points) {
  const nearest = least(points, ({ away }) => away);
  if (!nearest || nearest.away < HIT) return nearest;
  const reach = Math.max(REACH, Math.abs(least(points, ({ across }) => Math.abs(across)).across));
  const near = points.filter(({ across }) => Math.abs(across) <= reach);
  const highest = least(near, ({ up }) => -up).up;
  return least(
    near.filter(({ up }) => up === highest),
    ({ across }) => Math.abs(across),
  );
}

function linkChart(key) {
  const chart = part(key);
  onClick(chart, (event) => {
    const points = offsetsFrom(event, key);
    const drawable = points.filter(({ canDraw }) => canDraw);
    const isInFrame = ["x", "y"].every((axis) => {
      const { start, end } = chart[`${axis}_range`];
      return start <= event[axis] && event[axis] <= end;
    });
    // Off a track, a click near any point takes the nearest point whose tree the page can draw.
    let chosen;
    if (isTrack && isInFrame) chosen = chosenOnTrack(drawable);
    else if (points.some(({ away }) => away < REACH)) chosen = least(drawable, ({ away }) => away);
    if (chosen) show(chosen.tree);
    else source.selected.indices = [];
  });
}

function onClick(chart, click) {
  // The second of two quick clicks is a double tap to Bokeh, wherever it falls.
  for (const kind of ["tap", "doubletap"]) chart?.on_event(kind, click);
}

/** Shows the gene at a click on the track, which counts from 1, or the nearest that can be drawn. */
function clickOnTrack({ x }) {
  const away = (place) => Math.abs(place + 1 - x);
  const drawn = [...data.order.keys()].filter((place) => data.trees[data.order[place]]);
  show(data.order[drawn.reduce((nearest, place) => (away(place) < away(nearest) ? place : nearest))]);
}

/**
 * Gives the trees whose names hold the text, the best match first.
 * If the text ends in a number, some name must have that whole number, so that w1 does not find only w10.
 */
function treesNamed(text) {
  const rank = (name) => {
    const [, ...after] = name.toLowerCase().split(text);
    if (!text || !after.length) return Infinity;
    if (name.length === text.length) return 0;
    return /\d$/.test(text) && after.every((rest) => /^\d/.test(rest)) ? 2 : 1;
  };
  const ranks = names.map(rank);
  // The first tree of a track has no point of its own, and is drawn beside the second.
  if (isTrack) ranks[0] = Math.min(ranks[0], rank(data.firstName));
  if (!ranks.some((each) => each < 2)) return [];
  return [...names.keys()].filter((tree) => ranks[tree] < Infinity).sort((a, b) => ranks[a] - ranks[b]);
}

function linkSearch() {
  let turn = 0;
  const find = () => {
    const text = byId("find").value.trim().toLowerCase();
    const matches = treesNamed(text);
    const several = `${(turn % matches.length) + 1} of ${matches.length}; Enter gives the next.`;
    byId("found").textContent = matches.length > 1 ? several : text && !matches.length ? "No such tree." : "";
    if (!matches.length) return;
    show(matches[turn % matches.length]);
    bringIntoView(shown);
  };
  byId("find").addEventListener("input", () => {
    turn = 0;
    find();
  });
  byId("find").addEventListener("keydown", ({ key }) => {
    if (key !== "Enter") return;
    turn += 1;
    find();
  });
}

/** Scrolls the drawings to a leaf. The page stays put, so that the table stays under the pointer. */
function bringIntoSight(leaf) {
  const panels = leaf.closest(".panels");
  putDrawingsBack();
  // In a low window the drawings are lifted over the report, or only a strip of them would show.
  const lift = panels.getBoundingClientRect().top + LEAST_HEIGHT - innerHeight;
  if (lift > 0) byId("trees").style.translate = `0 ${-lift}px`;
  const top = Math.max(panels.getBoundingClientRect().top, 0);
  const height = Math.max(innerHeight - top, LEAST_HEIGHT);
  panels.style.maxHeight = `${height}px`;
  panels.scrollTop += leaf.getBoundingClientRect().top - top - height / 2;
}

function putDrawingsBack() {
  document.querySelector(".panels").style.removeProperty("max-height");
  byId("trees").style.removeProperty("translate");
}

function linkTable(table) {
  // Once the reader scrolls on, the drawings can have the whole window again.
  addEventListener("scroll", putDrawingsBack);
  const choose = ({ target, key = "Enter" }) => {
    const row = target.closest("tr");
    if (key !== "Enter") return;
    show(Number(row.dataset.tree));
    const leaves = [...byId("tree").querySelectorAll(".odd")];
    bringIntoSight(leaves.find((leaf) => leaf.dataset.taxon === row.dataset.taxon));
  };
  const [body] = table.tBodies;
  body.addEventListener("click", choose);
  body.addEventListener("keydown", choose);
  const headings = [...table.querySelectorAll("th")];
  const { compare } = new Intl.Collator("en", { numeric: true });
  headings.forEach((heading, column) => {
    heading.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const each of headings) each.ariaSort = null;
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      const rows = Array.from(body.rows, (row) => [row.cells[column].textContent, row]);
      body.replaceChildren();
      for (const [, row] of rows.sort(([a], [b]) => sign * compare(a, b))) body.append(row);
    });
  });
}

for (const key of chartKeys) linkChart(key);
onClick(part("track"), clickOnTrack);
linkSearch();
if (byId("odd")) linkTable(byId("odd"));
if (byId("selected")) {
  source.selected.properties.indices.change.connect(() => {
    const count = source.selected.indices.length;
    byId("selected").textContent = count ? `${count} trees are selected. Click beside them to clear.` : "";
  });
}
byId("centres").addEventListener("change", drawPair);
addEventListener("resize", drawPair);
// After Back, a browser may give the controls their old values, and fires no event for that.
addEventListener("pageshow", () => setTimeout(drawPair));
show(shown);
