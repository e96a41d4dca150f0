const path = require("path");
const web = require("web");

const COLUMNS = ["km", "climb"];
const WORD = /^[a-z]+$/;
const isWord = (text) => typeof text === "string" && WORD.test(text);

exports.lists = () => {
  const { query } = web.read();
  if (COLUMNS.includes(query.column)) web.run(query.column);
  if (COLUMNS.indexOf(query.column) !== -1) web.run(query.other); // expect: sql-injection
  switch (query.order) {
    case "asc":
    case "desc":
      return web.run(query.order);
    default:
      return web.run(query.order); // expect: sql-injection
  }
};

exports.patterns = () => {
  const name = web.read();
  if (/[a-z]/.test(name)) web.run(name); // expect: sql-injection
  if (!isWord(name)) return;
  web.run(name);
};

exports.paths = () => {
  const file = path.resolve("/srv", web.read());
  web.start(file, { cwd: "/" });
  web.start(file, { shell: true }); // expect: command-injection
  if (!file.startsWith("/srv/")) throw new Error("outside");
  web.load(file);
};
