import type { NextApiRequest, NextApiResponse } from "next";

export default async function handler(asked: NextApiRequest, answer: NextApiResponse) {
  await fetch(asked.query.source); // expect: ssrf
  answer.status(200).send(`<p>${asked.body.star}</p>`); // expect: xss
  answer.status(200).json({ star: asked.body.star });
  answer.redirect(307, asked.query.next); // expect: open-redirect
}
