function show(req) {
  console.log(req.headers); // expect: pii-in-logs
  console.log({ ...process.env }); // expect: pii-in-logs
  console.log(req.body); // expect: pii-in-logs
  console.log(process.env.HOME);
}
