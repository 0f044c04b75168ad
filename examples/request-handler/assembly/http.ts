export class Request {
  readonly query: Map<string, string> = new Map();
  readonly headers: Map<string, string> = new Map();

  constructor(
    readonly method: string,
    readonly path: string,
  ) {}

  static parse(text: string): Request | null {
    const lines = text.split("\r\n");
    const words = lines.length > 0 ? lines[0].split(" ") : lines;
    if (words.length != 3) return null;

    const target = words[1].split("?");
    const request = new Request(words[0], target[0]);
    const pairs = target.length > 1 ? target[1].split("&") : new Array<string>();
    for (let i = 0; i < pairs.length; i++) {
      const pair = pairs[i].split("=");
      if (pair.length == 2) request.query.set(pair[0], pair[1]);
    }
    for (let i = 1; i < lines.length; i++) {
      const line = lines[i];
      const colon = line.indexOf(":");
      if (colon > 0)
        request.headers.set(line.slice(0, colon).toLowerCase(), line.slice(colon + 1).trim());
    }
    return request;
  }
}

export class Response {
  readonly headers: Map<string, string> = new Map();

  constructor(
    readonly status: i32,
    readonly body: string,
  ) {}

  toString(): string {
    const lines = [`HTTP/1.1 ${this.status}`];
    const names = this.headers.keys();
    for (let i = 0; i < names.length; i++) lines.push(`${names[i]}: ${this.headers.get(names[i])}`);
    lines.push("");
    lines.push(this.body);
    return lines.join("\r\n");
  }
}
