import Redis from "ioredis";
import { createClient } from "redis";

const cache = new Redis();

export async function keep(email: string, password: string, typed: Redis) {
  await cache.set("last", email);
  await cache.setex("last", 60, password); // expect: unsanitized-storage
  await cache.multi().del("last").hset("user", { password }).exec(); // expect: unsanitized-storage
  await typed.lpush("seen", password); // expect: unsanitized-storage
  const other = await createClient().connect();
  await other.hSet("user", "password", password); // expect: unsanitized-storage
  console.log(await other.get(`visits:${email}`));
}

export function keepIn(redisClient, options, password: string) {
  redisClient.set("last", password); // expect: unsanitized-storage
  options.set("last", password);
}
