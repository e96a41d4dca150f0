(function (root, factory) {
  if (typeof define === "function" && define.amd) define(["exports"], factory);
  else factory(exports);
})(this, function (exports) {
  function print(line) {
    console.log(line); // expect: pii-in-logs
  }
  exports.wrapped = function (line) {
    print(line);
  };
});
