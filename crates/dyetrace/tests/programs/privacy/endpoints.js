const express = require("express");
const { find, requireLogin } = require("rolls");

const app = express();
app.get("/members", (req, res) => res.json({ to: find().email })); // expect: unauthenticated-exposure
app.get("/private", requireLogin, (req, res) => res.json({ to: find().email }));
