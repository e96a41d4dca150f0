const express = require("express");
const { find, gate } = require("rolls");

const app = express();
app.use(gate);
app.get("/members", (req, res) => res.json({ to: find().email })); // expect-low: unauthenticated-exposure
console.log(find().email); // expect: pii-in-logs
