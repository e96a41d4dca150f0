import express, { type Request, type Response } from "express";

export function signIn(incoming: Request, outgoing: Response) {
  console.log(incoming.method);
  console.log(incoming.body); // expect: pii-in-logs
  outgoing.cookie("theme", "dark");
  outgoing.status(200).cookie("contact", incoming.body.email, { signed: true }); // expect: unsanitized-storage
}

express().post("/sign-in", (req, res) => {
  console.log(req.query); // expect-low: pii-in-logs
  res.cookie("contact", req.body.email); // expect: unsanitized-storage
  res.status(200).cookie("contact", req.body.email).json({ to: req.body.email }); // expect: unsanitized-storage
  res.status(200).json({ to: req.body.email });
});
