const util = require("util");

function Shape(title) {
  this.title = title;
}
Shape.prototype.describe = function () {
  return "shape " + this.title;
};
Shape.prototype.kind = function () {
  return "shape";
};

function Circle(title) {
  Shape.call(this, title);
}
util.inherits(Circle, Shape);

function Square() {
  Shape.apply(this, arguments);
}
Square.prototype = Object.create(Shape.prototype);
Square.prototype.describe = function () {
  return Shape.prototype.kind.call(this);
};

var Box = function (content) {
  this.content = content;
};
Box.prototype = {
  open: function () {
    return this.content;
  },
};
Object.defineProperty(Box.prototype, "peek", {
  get: function () {
    return this.content;
  },
});

exports.run = function (user) {
  console.log(new Circle(user.email).describe()); // expect: pii-in-logs
  console.log(new Circle(user.email).kind());
  console.log(new Square(user.email).describe());
  console.log(new Square(user.email).title); // expect: pii-in-logs
  console.log(new Box(user.email).open()); // expect: pii-in-logs
  console.log(new Box(user.email).peek); // expect: pii-in-logs
  console.log(new Box(user.id).peek);
};
