module.exports = function (Shared) {
  Shared.added = function (line) {
    console.log(line); // expect: pii-in-logs
  };
};
