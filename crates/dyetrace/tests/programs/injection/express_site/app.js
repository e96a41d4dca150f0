const express = require("express");
const kilns = require("./kilns");

const app = express();
const router = express.Router();

router.get("/kilns/:name", kilns.oddlyNamed);
app.get("/glazes", ({ query }, out) => {
  out.send("<p>" + query.glaze + "</p>"); // expect: xss
});
app.use(router);
