import Cookies from "js-cookie";

export function remember(user) {
  localStorage.setItem("theme", user.theme);
  localStorage.setItem("contact", user.email); // expect: unsanitized-storage
  window.sessionStorage.setItem("user", JSON.stringify({ to: user.email })); // expect: unsanitized-storage
  document.cookie = `theme=${user.theme}`;
  document.cookie = `contact=${user.email}`; // expect: unsanitized-storage
  Cookies.set("contact", user.email, { expires: 7 }); // expect: unsanitized-storage
  chrome.storage.sync.set({ contact: user.email }); // expect: unsanitized-storage
}

export function index(user, transaction) {
  transaction.objectStore("users").put({ id: user.id });
  transaction.objectStore("users").put({ to: user.email }); // expect: unsanitized-storage
}

export function recall() {
  console.log(localStorage.getItem("theme"));
  console.log(localStorage.getItem("accessToken")); // expect: pii-in-logs
}
