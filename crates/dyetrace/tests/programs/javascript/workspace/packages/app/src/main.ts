import { byAlias } from "@app/aliased";
import { byImports } from "#inner";
import { byName, type Visitor } from "@shop/kit";
import { bySubpath } from "@shop/kit/tools/print";

export function run(user, visitor: Visitor) {
  byAlias(user.email);
  byImports(user.email);
  byName(user.email);
  bySubpath(user.email);
  console.log(visitor); // expect: pii-in-logs
}
