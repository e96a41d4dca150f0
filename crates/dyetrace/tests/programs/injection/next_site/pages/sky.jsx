export async function getServerSideProps({ query }) {
  await fetch(`https://sky.example/stars/${query.star}`);
  if (query.next) {
    return { redirect: { destination: query.next } }; // expect: open-redirect
  }
  return { props: { star: query.star } };
}
