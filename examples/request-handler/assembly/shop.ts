export class Product {
  constructor(
    readonly name: string,
    readonly cents: i32,
  ) {}

  toJson(): string {
    return `{"name":"${this.name}","cents":${this.cents}}`;
  }
}

const PRODUCTS = [
  new Product("green tea", 450),
  new Product("black tea", 400),
  new Product("tea pot", 2900),
  new Product("coffee beans", 1100),
  new Product("coffee grinder", 5400),
  new Product("milk jug", 1500),
];

/** The products that have this word in their name, the cheapest first. */
export function search(word: string): Product[] {
  const found = new Array<Product>();
  for (let i = 0; i < PRODUCTS.length; i++) {
    if (PRODUCTS[i].name.split(" ").includes(word)) found.push(PRODUCTS[i]);
  }
  return found.sort((a, b) => a.cents - b.cents);
}
