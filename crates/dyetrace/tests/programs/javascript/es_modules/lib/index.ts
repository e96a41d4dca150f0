export { default } from "./first";
export { original as renamed } from "./first";
export * from "./second";
export * from "./first";
export * as grouped from "./group";
