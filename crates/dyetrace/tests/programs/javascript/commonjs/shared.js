const Shared = module.exports;

Shared.own = function (line) {
  Shared.added(line);
};
