"use strict";

const js = require("@eslint/js");

// The type checker knows the globals of the browser and of Node, and reports any other name.
module.exports = [js.configs.recommended, { rules: { "no-undef": "off" } }];
