export function fallsThrough(user) {
  let shown = "";
  switch (2) {
    case 1:
      console.log(user.email);
    case 2:
      shown = user.email;
    case 3:
      console.log(shown); // expect: pii-in-logs
      break;
    default:
      console.log(user.email);
  }
}

export function labels(user, rows) {
  let found = "";
  outer: for (const row of rows) {
    for (const cell of row) {
      found = user.email;
      if (cell) break outer;
      found = "";
    }
    console.log(found);
  }
  console.log(found); // expect: pii-in-logs
}

class Refusal extends Error {
  constructor(reason, detail) {
    super(`refused: ${reason}`);
    this.code = 403;
  }
}

export function exceptions(user) {
  let kept = user.email;
  try {
    throw new Error(`no such account: ${user.email}`);
  } catch (error) {
    console.log(error.message); // expect: pii-in-logs
  } finally {
    kept = "";
  }
  console.log(kept);
  console.log(new Refusal("closed", user.email));
  console.log(new Refusal(user.email)); // expect: pii-in-logs
}

export function keys(user) {
  const table = { first: user.email };
  for (const key in table) {
    console.log(key);
    console.log(table[key]); // expect: pii-in-logs
  }
}

export function hoisting(user, isWanted) {
  if (isWanted) {
    var ready = true;
  }
  if (!ready) console.log(late(user.email)); // expect: pii-in-logs

  function late(value) {
    return value;
  }
}

export function shadowing(user) {
  const value = user.email;
  {
    const value = user.id;
    setTimeout(() => console.log(value));
  }
  setTimeout(() => console.log(value)); // expect: pii-in-logs
}

function strictly(value, text) {
  if (value === undefined) return;
  console.log(text); // expect: pii-in-logs
}

export function nullIsNotUndefined(user) {
  strictly(null, user.email);
}
