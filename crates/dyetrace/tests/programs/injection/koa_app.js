const Router = require("@koa/router");
const { exec } = require("child_process");

const router = new Router();

router.get("/looms/:name", async (c) => {
  exec("weave " + c.params.name); // expect: command-injection
});

exports.page = async (ctx) => {
  ctx.body = { loom: ctx.query.loom };
  ctx.body = `<p>${ctx.query.loom}</p>`; // expect: xss
  ctx.type = "text/plain";
  ctx.body = ctx.query.loom;
};

exports.others = async (ctx) => {
  exec("weave " + ctx.request.body.pattern); // expect: command-injection
  exec("weave " + ctx.state.pattern);
  ctx.redirect(ctx.get("Referer")); // expect: open-redirect
  ctx.redirect("/looms/" + ctx.params.name);
  ctx.set("X-Loom", ctx.cookies.get("loom")); // expect: header-injection
  ctx.session.loom = ctx.query.loom; // expect: trust-boundary
};
