const whole = require("./whole");
const { listed, spread } = require("./listed");
const Client = require("./client");
const shared = require("./shared");
const universal = require("./universal");
require("./extension")(shared);
require("./globals");

module.exports = function (user) {
  whole(user.email);
  whole.attached(user.email);
  listed(user.email);
  spread(user.email);
  new Client().send(user.email);
  require("./folder").inFolder(user.email);
  universal.wrapped(user.email);
  shared.own(user.email);
  report(user.email);
};
