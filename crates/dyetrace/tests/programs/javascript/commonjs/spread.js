exports.spread = (line) => console.log(line); // expect: pii-in-logs
