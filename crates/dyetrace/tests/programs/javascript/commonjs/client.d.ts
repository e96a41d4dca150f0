export default class Client {
  send(line: string): void;
}
