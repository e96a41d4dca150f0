const crypto = require("node:crypto");
const argon2 = require("argon2");
const bcrypt = require("bcrypt");
const jwt = require("jsonwebtoken");

exports.protect = async function (password, salt, secretKey, iv) {
  console.log(crypto.createHash("sha256").update(password).digest("hex"));
  console.log(crypto.createHmac("sha256", secretKey).update(password).digest("hex"));
  console.log(crypto.scryptSync(password, salt, 64).toString("hex"));
  crypto.pbkdf2(password, salt, 1000, 64, "sha512", (error, derived) => console.log(derived));
  console.log(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(password)));
  console.log(await bcrypt.hash(password, 10), await bcrypt.compare(password, salt));
  bcrypt.hash(password, 10, (error, result) => console.log(result));
  console.log(await argon2.verify(salt, password));

  const cipher = crypto.createCipheriv("aes-256-gcm", secretKey, iv);
  const sealed = cipher.update(password, "utf8", "hex") + cipher.final("hex");
  console.log(sealed);
  console.log(crypto.createDecipheriv("aes-256-gcm", secretKey, iv).update(iv));
  console.log(Buffer.from(password).toString("base64")); // expect: pii-in-logs
};

exports.issue = function (user, secretKey, signed) {
  console.log(jwt.sign({ id: user.id }, secretKey));
  console.log(jwt.sign({ to: user.email }, secretKey)); // expect: pii-in-logs
  console.log(jwt.verify(signed, secretKey));
};
