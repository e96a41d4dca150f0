export function extname(file: string): string {
  return "txt";
}
