const fs = require("fs");
const extra = require("fs-extra");
const path = require("path");

const ROOT = "/srv/recipes";

exports.unchecked = async (req) => {
  const { name } = req.params;
  fs.readFile(path.join(ROOT, name), () => {}); // expect: path-traversal
  await fs.promises.unlink(`${ROOT}/${name}`); // expect: path-traversal
  fs.renameSync("/tmp/draft", path.resolve(ROOT, name)); // expect: path-traversal
  extra.remove(path.normalize(name)); // expect: path-traversal

  fs.readFileSync(path.join(ROOT, path.basename(name)));
  fs.writeFileSync(path.join(ROOT, "latest"), name);
};

exports.withoutDots = (req) => {
  if (req.params.name.includes("..")) return;
  fs.readFileSync(path.join(ROOT, req.params.name));
};

exports.byPrefix = (req) => {
  const target = path.resolve(ROOT, req.params.name);
  if (!target.startsWith(ROOT + path.sep)) throw new Error("outside");
  fs.readFileSync(target);
};

exports.byRelation = (req) => {
  const target = path.resolve(ROOT, req.params.name);
  if (path.relative(ROOT, target).startsWith("..")) return;
  fs.readFileSync(target);
};
