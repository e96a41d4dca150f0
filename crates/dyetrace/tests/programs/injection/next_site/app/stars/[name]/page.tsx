import { redirect } from "next/navigation";

export default async function Star({ params, searchParams }: {
  params: Promise<{ name: string }>;
  searchParams: Promise<{ next?: string }>;
}) {
  const { name } = await params;
  const { next } = await searchParams;
  if (next) redirect(next); // expect: open-redirect
  return (
    <main>
      <h1>{name}</h1>
      <p dangerouslySetInnerHTML={{ __html: name }} /> {/* expect: xss
      */}
    </main>
  );
}
