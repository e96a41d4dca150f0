const { exec, execFile, execSync, spawn } = require("node:child_process");
const { promisify } = require("node:util");
const vm = require("node:vm");
const ejs = require("ejs");
const Handlebars = require("handlebars");
const { quote } = require("shell-quote");
const shell = require("shelljs");

const run = promisify(exec);

exports.commands = async (req) => {
  const { photo } = req.body;
  execSync(`identify ${photo}`); // expect: command-injection
  await run("identify " + photo); // expect: command-injection
  shell.exec("identify " + photo); // expect: command-injection
  spawn(photo); // expect: command-injection
  spawn("identify", [photo], { shell: true }); // expect: command-injection
  spawn("sh", ["-c", "identify " + photo]); // expect: command-injection

  spawn("identify", [photo]);
  execFile("identify", ["-verbose", photo], () => {});
  exec("identify " + quote([photo]));
};

exports.code = (req, res, photos) => {
  const { formula } = req.body;
  new Function("x", "return " + formula); // expect: code-injection
  vm.runInNewContext(formula); // expect: code-injection
  ejs.render(formula); // expect: code-injection
  Handlebars.compile(formula); // expect: code-injection
  photos.find({ $where: `this.size > ${formula}` }); // expect: code-injection

  JSON.parse(formula);
  vm.runInNewContext("formula + 1", { formula });
  res.send(ejs.render("<%= formula %>", { formula }));
  res.send(Handlebars.compile("{{formula}}")({ formula }));
};
