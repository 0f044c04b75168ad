import Yoga, { Direction, Edge, FlexDirection, Wrap } from "yoga-layout";

const root = Yoga.Node.create(); // must be released
root.setFlexDirection(FlexDirection.Row);
root.setFlexWrap(Wrap.Wrap);

for (let index = 0; index < 200; index++) {
  const card = Yoga.Node.create();
  card.setWidth(40 + ((index * 37) % 90));
  card.setFlexGrow(index % 3);
  card.setPadding(Edge.All, 4);
  const label = Yoga.Node.create();
  label.setMeasureFunc((width) => ({ width, height: 12 * Math.ceil((index * 5) / width) }));
  card.insertChild(label, 0);
  root.insertChild(card, index);
}

for (const width of [320, 768, 1280]) {
  root.calculateLayout(width, undefined, Direction.LTR);
  const last = root.getChild(root.getChildCount() - 1);
  console.log(width, root.getComputedHeight(), JSON.stringify(last.getComputedLayout()));
  root.removeChild(last);
  last.freeRecursive();
}

if (process.argv[2] !== "forget") root.freeRecursive();
