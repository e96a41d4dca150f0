module.exports.inFolder = (line) => console.log(line); // expect: pii-in-logs
