export const settings = { current: "", theme: "" };

export function show() {
  console.log(settings.theme);
  console.log(settings.current); // expect: pii-in-logs
}
