function Badge({ label, hint }: { label: string; hint: string }) {
  console.log(hint);
  console.log(label); // expect: pii-in-logs
  return <b title={hint}>{label}</b>;
}

export function Profile({ user }) {
  const view = <Badge label={user.email} hint={user.id} />;
  console.log(view);
  return <button onClick={() => console.log(user.email)}>{view}</button>; // expect: pii-in-logs
}
