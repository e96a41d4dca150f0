class Note {
  static last = null;
  #hidden;
  label = "note";

  constructor(text) {
    this.#hidden = text;
  }
  get text() {
    return this.#hidden;
  }
  set text(next) {
    this.#hidden = next;
  }
  render() {
    return `${this.label}: ${this.#hidden}`;
  }
  static of(text) {
    return new this(text);
  }
}

class Loud extends Note {
  volume = 11;
  render() {
    return super.render().toUpperCase();
  }
}

class Quiet extends Note {
  render() {
    return this.label;
  }
}

export function accessors(user) {
  const note = new Note(user.email);
  console.log(note.label);
  console.log(note.text); // expect: pii-in-logs
  note.text = "gone";
  console.log(note.text);
}

export function overrides(user) {
  console.log(new Loud(user.email).render()); // expect: pii-in-logs
  console.log(new Loud(user.id).render());
  console.log(new Quiet(user.email).render());
  console.log(Note.of(user.email).text); // expect: pii-in-logs
}

class Button {
  constructor(value) {
    this.value = value;
  }
  click = () => {
    console.log(this.value); // expect: pii-in-logs
  };
}

export function arrowField(user) {
  const { click } = new Button(user.email);
  click();
}

class Masked {
  constructor(value) {
    this.value = value;
  }
  toJSON() {
    return { value: "hidden" };
  }
}

class Spelled {
  constructor(value) {
    this.value = value;
  }
  toString() {
    return this.value;
  }
}

export function wholeObjects(user) {
  console.log(JSON.stringify(new Masked(user.email)));
  console.log(`${new Masked(user.email)}`);
  console.log(`${new Spelled(user.email)}`); // expect: pii-in-logs
  console.log(new Spelled(user.email)); // expect: pii-in-logs
}

export function literalWithGetter(user) {
  const card = {
    first: user.email,
    get shown() {
      return this.first;
    },
    get blank() {
      return "";
    },
  };
  console.log(card.blank);
  console.log(card.shown); // expect: pii-in-logs
}
