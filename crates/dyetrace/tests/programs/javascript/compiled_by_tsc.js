"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.visit = void 0;
var tslib_1 = require("tslib");
var pino_1 = tslib_1.__importDefault(require("pino"));
var output = (0, pino_1.default)();

var Base = (function () {
  function Base(value) {
    this.value = value;
  }
  Base.prototype.read = function () {
    return this.value;
  };
  return Base;
})();

var Derived = (function (_super) {
  tslib_1.__extends(Derived, _super);
  function Derived(value) {
    return _super.call(this, value) || this;
  }
  Derived.prototype.fetch = function () {
    return tslib_1.__awaiter(this, void 0, void 0, function* () {
      return yield this.read();
    });
  };
  return Derived;
})(Base);

function visit(user) {
  return tslib_1.__awaiter(this, void 0, void 0, function () {
    var first, second, error_1, copy;
    return tslib_1.__generator(this, function (_a) {
      switch (_a.label) {
        case 0:
          return [4, new Derived(user.id).fetch()];
        case 1:
          first = _a.sent();
          _a.label = 2;
        case 2:
          _a.trys.push([2, 4, , 5]);
          return [4, new Derived(user.email).fetch()];
        case 3:
          second = _a.sent();
          throw new Error(second);
        case 4:
          error_1 = _a.sent();
          output.warn(error_1.message); // expect: pii-in-logs
          return [3, 5];
        case 5:
          output.info(first);
          copy = tslib_1.__assign({ contact: user.email }, { id: first });
          output.info(tslib_1.__rest(copy, ["contact"]));
          output.info(copy); // expect: pii-in-logs
          return [2];
      }
    });
  });
}
exports.visit = visit;
