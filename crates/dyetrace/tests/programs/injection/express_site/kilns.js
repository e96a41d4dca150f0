const path = require("path");
const escapeHtml = require("escape-html");

const PARTNERS = ["clay.example", "glaze.example"];

exports.oddlyNamed = (incoming, outgoing) => {
  outgoing.send(`<h1>${incoming.params.name}</h1>`); // expect: xss
};

exports.pages = (req, res) => {
  const { cone } = req.query;
  res.status(404).send(`<p>No ${cone}</p>`); // expect: xss
  res.write(req.get("User-Agent")); // expect: xss
  res.send(`<p>Nothing at ${req.originalUrl}</p>`); // expect: xss
  res.send(`<p>${escapeHtml(cone)} ${Number(cone)}</p>`);
  res.send(cone.replace("<", "&lt;")); // expect: xss
  res.send(cone.replace(/</g, "&lt;").replace(/>/g, "&gt;"));
  res.send(cone.replace(/[^a-z0-9]/gi, ""));
  res.send({ cone });
  res.json(cone);
  res.render("kiln", { cone });
  res.type("text/plain").send(cone);
};

exports.plain = (req, res) => {
  res.set("Content-Type", "text/plain");
  res.send(req.body.note);
};

exports.leave = (req, res) => {
  const target = req.query.next;
  res.redirect(target); // expect: open-redirect
  res.redirect(301, target); // expect: open-redirect
  res.set("Location", target); // expect: open-redirect
  res.redirect("/kilns/" + target);
  res.redirect(`/login?next=${encodeURIComponent(target)}`);
  if (target.startsWith("/") && !target.startsWith("//")) res.redirect(target);
  if (PARTNERS.includes(new URL(target).hostname)) res.redirect(target);
};

exports.headers = (req, res) => {
  res.setHeader("X-Kiln", req.query.kiln); // expect: header-injection
  res.set({ "X-Kiln": req.query.kiln }); // expect: header-injection
  res.setHeader("X-Kiln", encodeURIComponent(req.query.kiln));
  res.cookie("kiln", req.query.kiln);
};

exports.files = (req, res) => {
  res.sendFile(path.join(__dirname, req.params.chart)); // expect: path-traversal
  res.download("charts/" + req.params.chart); // expect: path-traversal
  res.sendFile(req.params.chart, { root: __dirname });
  res.sendFile(path.join(__dirname, path.basename(req.params.chart)));
  res.sendFile(req.file.originalname); // expect: path-traversal
  res.sendFile(req.file.path);
};

exports.remember = (req, res) => {
  req.session.role = req.body.role; // expect: trust-boundary
  req.session.potter = { role: req.body.role }; // expect: trust-boundary
  req.session.page = parseInt(req.body.page, 10);
  res.send(`<p>${req.user.id}</p>`);
};

const isLocal = (target) => target.startsWith("/") && !target.startsWith("//");

exports.back = (req, res) => {
  res.redirect(isLocal(req.query.next) ? req.query.next : "/");
};
