exports = module.exports = function (line) {
  console.log(line); // expect: pii-in-logs
};

exports.attached = (line) => console.log(line); // expect: pii-in-logs
