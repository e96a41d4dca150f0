function finish() {
  return 0;
}

class Shape {
  #size = 0;
  onResize = () => this.describe();

  constructor(size) {
    this.size = size;
  }
  static unit() {
    return new this(1);
  }
  get size() {
    return this.#size;
  }
  set size(value) {
    this.#size = this.#checked(value);
  }
  #checked(value) {
    return Math.abs(value);
  }
  describe() {
    return this.area();
  }
  area() {
    return 0;
  }
  toString() {
    return "shape";
  }
  toJSON() {
    return {};
  }
}

class Square extends Shape {
  constructor(size) {
    super(size + 1);
  }
  area() {
    return super.area() + this.size;
  }
  *[Symbol.iterator]() {
    yield finish;
  }
}

function withTwice(Base) {
  return class extends Base {
    twice() {
      return this.area() * 2;
    }
  };
}

function Animal(sound) {
  this.sound = sound;
}
Animal.prototype.speak = function () {
  return this.sound();
};
function Dog() {
  Animal.call(this, finish);
}
Dog.prototype = Object.create(Animal.prototype);
Dog.prototype.bark = function () {
  return this.speak();
};

class Visitor {
  visit(kind) {
    return this["visit" + kind]();
  }
  visitLeaf() {
    return 1;
  }
  visitBranch() {
    return this.visit("Leaf");
  }
}

const counter = {
  step: finish,
  get next() {
    return this.step;
  },
  set next(step) {
    this.step = step;
  },
  advance() {
    return this.next();
  },
};

function fail() {
  throw { retry: finish };
}

const square = Square.unit();
square.onResize();
square.label = `${square}`;
JSON.stringify(square);
for (const action of square) {
  action();
}
new (withTwice(Square))(2).twice();
new Dog().bark();
new Visitor().visit("Branch");
counter.next = () => 1;
counter.advance();
Object.assign({}, counter, { other: finish }).other();
try {
  fail();
} catch (failure) {
  failure.retry();
}
