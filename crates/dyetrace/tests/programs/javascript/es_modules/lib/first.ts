export default function (line) {
  console.log(line); // expect: pii-in-logs
}

function inner(line) {
  console.log(line); // expect: pii-in-logs
}
export { inner as original };

// Not exported, so the barrel's function of this name is another.
const viaBarrel = (line) => console.log(line);
export const unused = () => viaBarrel("");
