"use strict";
var _asyncToGenerator2 = _interopRequireDefault(require("@babel/runtime/helpers/asyncToGenerator"));
var _createClass2 = _interopRequireDefault(require("@babel/runtime/helpers/createClass"));
var _regenerator = _interopRequireDefault(require("@babel/runtime/regenerator"));

var Store = (function () {
  function Store(value) {
    this.value = value;
  }
  return (0, _createClass2["default"])(Store, [
    {
      key: "read",
      value: function read() {
        return this.value;
      },
    },
    {
      key: "blank",
      get: function get() {
        return "";
      },
    },
  ]);
})();

exports.visit = (0, _asyncToGenerator2["default"])(
  _regenerator["default"].mark(function _callee(user) {
    var first, second;
    return _regenerator["default"].wrap(function _callee$(_context) {
      while (1)
        switch ((_context.prev = _context.next)) {
          case 0:
            _context.next = 2;
            return new Store(user.email).blank;
          case 2:
            first = _context.sent;
            _context.next = 5;
            return new Store(user.email).read();
          case 5:
            second = _context.sent;
            console.log(first);
            console.log(second); // expect: pii-in-logs
          case 8:
          case "end":
            return _context.stop();
        }
    }, _callee);
  }),
);
