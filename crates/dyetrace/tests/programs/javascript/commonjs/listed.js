function listed(line) {
  console.log(line); // expect: pii-in-logs
}

module.exports = { listed, ...require("./spread") };
