global.report = (line) => console.log(line); // expect: pii-in-logs
