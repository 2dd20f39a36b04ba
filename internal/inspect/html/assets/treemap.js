// Draws the tree as a squarified treemap.

const DEEPEST = 5;
const HUES = [214, 28, 152, 338, 262, 48, 186, 6, 96, 296];
const hueAt = (index) => HUES[index % HUES.length];

const formatMeasure = (value, measure) => (measure === "bytes" ? formatSize(value) : formatNumber(value));

// Gives each cell, the largest first, a box whose area is in proportion to its value.
// Cells are laid in strips along the shorter side, for as long as that makes them squarer.
function squarify(cells, { x, y, width, height }) {
  let left = cells.reduce((sum, cell) => sum + cell.value, 0);
  for (let start = 0; start < cells.length; ) {
    const side = Math.min(width, height);
    const scale = (width * height) / left;
    let end = start, sum = 0, best = Infinity;
    for (; end < cells.length; end++) {
      const square = (((sum + cells[end].value) * scale) / side) ** 2;
      const worst = Math.max((cells[start].value * scale) / square, square / (cells[end].value * scale));
      if (worst > best) break;
      best = worst;
      sum += cells[end].value;
    }
    const thickness = (sum * scale) / side;
    const upright = width >= height;
    let along = 0;
    for (const cell of cells.slice(start, end)) {
      const length = (side * cell.value) / sum;
      cell.box = upright ? { x, y: y + along, width: thickness, height: length } : { x: x + along, y, width: length, height: thickness };
      along += length;
    }
    if (upright) [x, width] = [x + thickness, width - thickness];
    else [y, height] = [y + thickness, height - thickness];
    [left, start] = [left - sum, end];
  }
  return cells;
}

// Lays out the children of node. Those too small to see share one cell, so a map has a bounded number of tiles.
function layOut(node, measure, box) {
  const smallest = (node[measure] * 260) / (box.width * box.height);
  const children = largestFirst(node, measure).filter((child) => child[measure] > 0);
  const cells = children.map((child, index) => ({ node: child, index, value: child[measure] }));
  const cut = cells.findIndex((cell) => cell.value < smallest);
  if (cut >= 0 && cut < cells.length - 1) {
    const rest = cells.splice(cut);
    cells.push({ node, index: cut, rest: rest.length, value: rest.reduce((sum, cell) => sum + cell.value, 0) });
  }
  return squarify(cells.sort((a, b) => b.value - a.value), box);
}

function makeTile(cell, measure, gap) {
  const { x, y, width, height } = cell.box;
  const tile = element("div", cell.rest ? "tile rest" : cell.node.item >= 0 ? "tile leaf" : "tile");
  const [left, top] = [Math.round(x), Math.round(y)];
  Object.assign(tile.style, {
    left: `${left}px`, top: `${top}px`,
    width: `${Math.max(0, Math.round(x + width) - left - gap)}px`, height: `${Math.max(0, Math.round(y + height) - top - gap)}px`,
  });
  tile.node = cell.node;
  if (width < 40 || height < 21) {
    tile.classList.add("bare");
    return tile;
  }
  const name = cell.rest ? `+${formatNumber(cell.rest)}${width >= 90 ? " more" : ""}` : labelOf(cell.node);
  tile.append(element("div", "", element("span", "clip", name)));
  if (height >= 38 && width >= 60) tile.firstChild.append(element("span", "amount", formatMeasure(cell.value, measure)));
  return tile;
}

// Adds the tiles of node's children, and of theirs for as long as there is room for a heading and several tiles below it.
function addTiles(tiles, node, measure, box, depth, hue) {
  const gap = depth === 0 ? 3 : 1;
  for (const cell of layOut(node, measure, { ...box, width: box.width + gap, height: box.height + gap })) {
    const tile = makeTile(cell, measure, gap);
    tile.style.setProperty("--hue", hue ?? hueAt(cell.index));
    tile.style.setProperty("--depth", depth);
    tile.classList.toggle("top", depth === 0);
    tiles.append(tile);
    const { x, y, width, height } = cell.box;
    const room = depth === 0 ? width >= 90 && height >= 64 : width >= 130 && height >= 100;
    if (room && depth < DEEPEST && !cell.rest && cell.node.item < 0) {
      tile.classList.add("framed");
      const inside = { x: x + 2, y: y + 19, width: width - gap - 4, height: height - gap - 21 };
      addTiles(tiles, cell.node, measure, inside, depth + 1, hue ?? hueAt(cell.index));
    }
  }
}

function drawTreemap(map, node, measure) {
  const tiles = document.createDocumentFragment();
  addTiles(tiles, node, measure, { x: 0, y: 0, width: map.clientWidth, height: map.clientHeight }, 0);
  map.replaceChildren(tiles);
}

