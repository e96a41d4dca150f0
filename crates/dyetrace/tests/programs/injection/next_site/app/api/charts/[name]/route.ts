import { readFile } from "fs/promises";
import { cookies } from "next/headers";
import { NextRequest, NextResponse } from "next/server";

export async function GET(request: NextRequest, { params }) {
  await readFile(`charts/${params.name}`); // expect: path-traversal
  await readFile((await cookies()).get("chart").value); // expect: path-traversal
  const next = request.nextUrl.searchParams.get("next");
  NextResponse.redirect(new URL(next, request.url)); // expect: open-redirect
  return NextResponse.redirect(new URL("/login", request.url));
}

export async function POST(request: Request) {
  await fetch(new URL(request.url).searchParams.get("source")); // expect: ssrf
  const { star } = await request.json();
  new Response(`<p>${star}</p>`, { headers: { "Content-Type": "text/html" } }); // expect: xss
  new Response(star);
  return NextResponse.json({ star });
}
