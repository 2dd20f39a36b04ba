// The entries as a tree of inputs, packages or folders, and files.

const newNode = (name, parent, joint) =>
  ({ name, parent, joint, children: [], folders: null, entries: 0, methods: 0, fields: 0, types: 0, bytes: 0, item: -1 });

// The joint is what stands between a folder's name and its child's: "." in a package, "/" in a path, "" after an input.
function folderIn(node, name, joint) {
  node.folders ??= new Map();
  let folder = node.folders.get(joint + name);
  if (!folder) {
    node.folders.set(joint + name, (folder = newNode(name, node, joint)));
    node.children.push(folder);
  }
  return folder;
}

const jointOf = (items, i) => (items.words[items.kind[i]] === "class" ? "." : "/");

function fullName(items, i) {
  const folder = items.words[items.folder[i]];
  const path = folder ? `${folder}/${items.name[i]}` : items.name[i];
  return jointOf(items, i) === "." ? path.replaceAll("/", ".") : path;
}

function matchingItems(items, terms) {
  const all = items.name.map((_, i) => i);
  if (terms.length === 0) return all;
  items.text ??= all.map((i) => {
    const extension = jointOf(items, i) === "." ? ".class" : "";
    return searchable(`${items.words[items.input[i]]} ${fullName(items, i)}${extension}`);
  });
  return all.filter((i) => hasTerms(items.text[i], terms));
}

function buildTree(items, chosen, byInput) {
  const root = newNode("All", null, "");
  const homes = new Map();
  for (const i of chosen) {
    const joint = jointOf(items, i);
    const key = `${byInput ? items.input[i] : ""}${joint}${items.folder[i]}`;
    let home = homes.get(key);
    if (!home) {
      home = byInput ? folderIn(root, items.words[items.input[i]], "") : root;
      for (const part of items.words[items.folder[i]].split("/")) {
        if (part) home = folderIn(home, part, joint);
      }
      homes.set(key, home);
    }
    const leaf = newNode(items.name[i], home, "");
    leaf.item = i;
    home.children.push(leaf);
    for (let node = leaf; node; node = node.parent) {
      node.entries++;
      node.methods += items.methods[i];
      node.fields += items.fields[i];
      node.types += items.types[i];
      node.bytes += items.bytes[i];
    }
  }
  joinChains(root);
  return root;
}

// Makes one node of a folder that holds nothing but another: com.google.common.
function joinChains(node) {
  while (node.joint && node.children.length === 1 && node.children[0].item < 0) {
    const only = node.children[0];
    node.name += node.joint + only.name;
    node.children = only.children;
  }
  for (const child of node.children) {
    child.parent = node;
    if (child.item < 0) joinChains(child);
  }
}

// A slash tells a folder from a package of the same name.
const labelOf = (node) => (node.joint === "/" ? `${node.name}/` : node.name);

// Returns the nodes from the root down to node.
const lineage = (node) => (node ? [...lineage(node.parent), node] : []);

const pathOf = (node) => lineage(node).slice(1).map((n) => n.name + (n === node ? "" : n.joint || " › ")).join("");

const largestFirst = (node, measure) =>
  [...node.children].sort((a, b) => b[measure] - a[measure] || b.bytes - a.bytes);

// Passes down through the nodes that have only one thing to show.
function firstFork(node, measure) {
  const shown = node.children.filter((child) => child[measure] > 0);
  return shown.length === 1 && shown[0].item < 0 ? firstFork(shown[0], measure) : node;
}

