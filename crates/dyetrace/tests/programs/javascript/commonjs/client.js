class Client {
  send(line) {
    console.log(line); // expect: pii-in-logs
  }
}

module.exports = Client;
